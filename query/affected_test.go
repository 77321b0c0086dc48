package query_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

func affectedNames(tb testing.TB, d *db.DB, depth int, changes ...string) (names, unmatched []string) {
	tb.Helper()
	dbtest.View(tb, d, func(v *query.View) (err error) {
		var set query.Set
		set, unmatched, err = v.Affected(changes, depth)
		if err != nil {
			return err
		}
		names, err = collectNames(v, set.ParentsFirst())
		return err
	})
	return names, unmatched
}

func TestWhatAChangeTouches(t *testing.T) {
	const graph = `{"name":"root","attributes":{"path":"."}}
{"name":"net@1","label":"net","aliases":["network"],"attributes":{"path":"pkg/net"}}
{"name":"net-test","attributes":{"path":"./pkg/net/"}}
{"name":"tls","attributes":{"path":"pkg/net/tls"}}
{"name":"café","attributes":{"path":"pkg/café au lait"}}
{"name":"chart.js@4","label":"chart.js"}
{"name":"license@1","label":"license"}
{"name":"stdio","attributes":{"path":"/usr/include/stdio.h"}}
{"name":"src/a.c"}
{"name":"//:top.cc"}
{"name":"//core:ext/a (1).cc"}
{"name":"@@//core:b.cc (null)"}
{"name":"//core/sub:lib (a1b2c3d)"}
{"name":"//core/sub:lib (f6e5d4c)"}
{"name":"@other//core:b.cc"}
`
	d := dbtest.Build(t, source.Stream("g.jsonl", strings.NewReader(graph), nil), build.Options{})
	for change, want := range map[string]string{
		"network":                       "net@1",
		"net":                           "net@1",
		"pkg/net":                       "net-test,net@1",
		"./pkg//net/x/y.js":             "net-test,net@1",
		`pkg\net\tls\x.js`:              "tls",
		"pkg/net/BUILD":                 "net-test,net@1",
		"pkg/network/x.js":              "root",
		`"pkg/caf\303\251 au lait/\"x"`: "café",
		"pkg/cafe\u0301 au lait/x":      "café",
		`"pkg\\net"`:                    "root",
		"./tls":                         "root",
		"LICENSE":                       "root",
		"chart.js":                      "chart.js@4,root",
		"/usr/include/stdio.h":          "stdio",
		"./src/a.c":                     "src/a.c",
		"top.cc":                        "//:top.cc",
		"BUILD":                         "//:top.cc",
		"core/ext/a (1).cc":             "//core:ext/a (1).cc",
		"core/b.cc":                     "@@//core:b.cc (null)",
		"core/BUILD.bazel":              "//core:ext/a (1).cc,@@//core:b.cc (null)",
		"core/sub/BUILD":                "//core/sub:lib (a1b2c3d),//core/sub:lib (f6e5d4c)",
		"pkg/net/" + strings.Repeat("a/", index.MaxName): "net-test,net@1",
		"": "", "../pkg/net/x": "", "/pkg/net/x": "", `C:\pkg\net`: "", "//core:typo": "",
	} {
		names, unmatched := affectedNames(t, d, 0, change)
		if strings.Join(names, ",") != want || (want == "") != slices.Equal(unmatched, []string{change}) {
			t.Errorf("%.50q touches %q and leaves %.50q; want %q", change, names, unmatched, want)
		}
	}
}

// A workspace is the oracle: its answers come from the definitions.
type workspace map[string]index.Record

func (w workspace) affected(files []string, depth int) []string {
	reached := map[string]bool{}
	for _, file := range files {
		longest := ""
		for _, r := range w {
			if path := r.Attribute("path"); strings.HasPrefix(file, path+"/") && len(path) > len(longest) {
				longest = path
			}
		}
		for name, r := range w {
			if r.Attribute("path") == longest {
				reached[name] = true
			}
		}
	}
	if depth < 0 {
		depth = len(w)
	}
	for range depth {
		before := maps.Clone(reached)
		for name, r := range w {
			if slices.ContainsFunc(r.Parents, func(l index.Link) bool { return before[l.Parent] }) {
				reached[name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(reached))
}

// wantBuildOrder fails unless names are shallowest first, and then by name.
func wantBuildOrder(t *testing.T, d *db.DB, names []string) {
	t.Helper()
	inView(t, d, func(v *query.View) {
		depths := map[string]int{}
		for i, id := range idsNamed(t, v, names...) {
			depth, err := v.Depth(id)
			dbtest.Must(t, err)
			depths[names[i]] = depth
		}
		if !slices.IsSortedFunc(names, func(a, b string) int { return cmp.Or(depths[a]-depths[b], cmp.Compare(a, b)) }) {
			t.Errorf("%q have the depths %v", names, depths)
		}
	})
}

func TestAffectedFollowsAppendsAndEdits(t *testing.T) {
	corpus.SkipIfShort(t)
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		for _, cyclic := range []bool{false, true} {
			random := rand.New(rand.NewPCG(5, 6))
			folder := func() string {
				return fmt.Sprintf("d%d/d%d/d%d", random.IntN(5), random.IntN(3), random.IntN(2))[:2+3*random.IntN(3)]
			}
			opts := c.Options
			opts.Condense = cyclic
			d := dbtest.Open(t, t.TempDir()+"/g.lcadb", &db.Options{Index: opts})
			w := workspace{}
			for round := range 8 {
				dbtest.Must(t, d.Update(func(b *db.Batch) error { return w.grow(b, random, folder, cyclic) }))
				if round == 4 {
					dbtest.Must(t, d.Compact(t.Context(), nil))
				}
				for _, depth := range []int{-1, -1, 0, 1, 2} {
					if cyclic && depth >= 0 {
						continue // Set's own tests say how a cycle counts
					}
					files := []string{folder() + "/x", folder() + "/y"}
					got, _ := affectedNames(t, d, depth, files...)
					wantBuildOrder(t, d, got)
					slices.Sort(got)
					if want := w.affected(files, depth); !slices.Equal(got, want) {
						t.Fatalf("round %d: %q affect %q within %d, want %q", round, files, got, depth, want)
					}
				}
			}
		}
	})
}

// grow adds some projects, and gives an old one a new dependency.
func (w workspace) grow(b *db.Batch, random *rand.Rand, folder func() string, cyclic bool) error {
	name := func(i int) string { return fmt.Sprint("p", i) }
	for range 6 {
		r := index.Record{Name: name(len(w)), Attributes: []index.Attribute{{Key: "path", Value: folder()}}}
		for range min(len(w), random.IntN(3)) {
			r.Parents = append(r.Parents, index.Link{Parent: name(random.IntN(len(w)))})
		}
		w[r.Name] = r
		if err := b.Put(r); err != nil {
			return err
		}
	}
	child := 1 + random.IntN(len(w)-1)
	parent := random.IntN(child)
	if cyclic {
		child, parent = parent, child
	}
	r := w[name(child)]
	r.Parents = append(r.Parents, index.Link{Parent: name(parent)})
	w[r.Name] = r
	return b.Put(r)
}

// BenchmarkAffected changes a file in a graph of separate binary trees. The time
// should follow the size of a tree, which is the answer, and not that of the graph.
func BenchmarkAffected(b *testing.B) {
	for _, c := range []struct{ graph, answer int }{{20_000, 100}, {200_000, 100}, {200_000, 1000}, {200_000, 10_000}} {
		b.Run(fmt.Sprintf("graph=%d/answer=%d", c.graph, c.answer), func(b *testing.B) {
			var text strings.Builder
			for i := range c.graph {
				parents := ""
				if within := i % c.answer; within > 0 {
					parents = fmt.Sprintf(`"p%d"`, i-within+(within-1)/2)
				}
				fmt.Fprintf(&text, `{"name":"p%d","parents":[%s],"attributes":{"path":"pkg/%[1]d"}}`+"\n", i, parents)
			}
			d := dbtest.Build(b, source.Stream("g.jsonl", strings.NewReader(text.String()), nil), build.Options{})
			change := fmt.Sprintf("pkg/%d/src/x.js", c.graph/2)
			affectedNames(b, d, -1, change) // indexes the paths
			for b.Loop() {
				if names, _ := affectedNames(b, d, -1, change); len(names) != c.answer {
					b.Fatalf("%d are affected", len(names))
				}
			}
		})
	}
}
