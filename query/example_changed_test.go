package query_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/lcadb/lcadb/query"
)

// commitsSince returns the commits of branch after its merge bases with trunk.
// They are its ancestors less those of trunk, however many bases there are.
func commitsSince(history *query.View, trunk, branch string) ([]string, error) {
	t, errT := history.Resolve(trunk)
	b, errB := history.Resolve(branch)
	if err := errors.Join(errT, errB); err != nil {
		return nil, err
	}
	merged, errT := history.AncestorSet(t)
	commits, errB := history.AncestorSet(b)
	if err := errors.Join(errT, errB); err != nil {
		return nil, err
	}
	commits.AndNot(merged)
	return collectNames(history, history.Members(commits))
}

// affected returns the files and all that depends on them, in an order to build in.
func affected(deps *query.View, files []string) ([]string, error) {
	const anyDepth = -1
	targets, _, err := deps.Affected(files, anyDepth)
	if err != nil {
		return nil, err
	}
	return collectNames(deps, targets.ParentsFirst())
}

// A build system rebuilds only what a branch has changed since its merge base.
// The project is made up. A real one would give source.File its repository and
// its build tool's graph, and ask git what each commit touched.
func Example_changedSinceMergeBase() {
	// start → base → main
	//           └→ fix → topic
	const history = "start base\nbase main\nbase fix\nfix topic\n"
	const deps = "rpc.cc librpc\nlibrpc server\nlibrpc client\ndisk.cc libdisk\nlibdisk server\nserver.cc server\n"
	touched := map[string][]string{"main": {"rpc.cc"}, "fix": {"disk.cc"}, "topic": {"server.cc"}}

	var changed []string
	err := withGraph(history, func(v *query.View) error {
		commits, err := commitsSince(v, "main", "topic")
		for _, commit := range commits {
			changed = append(changed, touched[commit]...)
		}
		fmt.Println("commits:", commits)
		fmt.Println("changed:", changed)
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	err = withGraph(deps, func(v *query.View) error {
		targets, err := affected(v, changed)
		fmt.Println("rebuild:", targets)
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// commits: [topic fix]
	// changed: [server.cc disk.cc]
	// rebuild: [disk.cc server.cc libdisk server]
}
