package query_test

import (
	"errors"
	"iter"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// A goroutine repeats a query while its view ends, later commits reuse the pages,
// and a rewrite replaces the file.
func TestQueriesOutliveTheirView(t *testing.T) {
	corpus.SkipIfShort(t)
	g := gen.RandomMating(1, unlessShort(2100, 1100), 100)
	queries := map[string]func(v *query.View, a, b query.ID) (any, error){
		"LCA":              func(v *query.View, a, b query.ID) (any, error) { return v.LCA(a, b) },
		"IsAncestor":       func(v *query.View, a, b query.ID) (any, error) { return v.IsAncestor(a, b) },
		"NearestJunction":  func(v *query.View, a, b query.ID) (any, error) { return v.NearestJunction(a, b) },
		"Name":             func(v *query.View, a, _ query.ID) (any, error) { return v.Name(a) },
		"CountDescendants": func(v *query.View, a, _ query.ID) (any, error) { return v.CountDescendants(a) },
		"Kinship":          func(v *query.View, a, b query.ID) (any, error) { return v.Kinship(a, b) },
		"Resolve":          func(v *query.View, _, _ query.ID) (any, error) { return unknownName(v) },
	}
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, tier dbtest.Config) {
		d := dbtest.Open(t, dbtest.File(t, dbtest.Source(g), tier.Options), nil)
		var started, running sync.WaitGroup
		defer running.Wait()
		inView(t, d, func(v *query.View) {
			ids := idsNamed(t, v, g.Name(150), g.Name(gen.Vertex(g.Len()-1)))
			for name, ask := range queries {
				want, err := ask(v, ids[0], ids[1])
				dbtest.Must(t, err)
				started.Add(1)
				running.Go(func() {
					started.Done()
					got, err := want, error(nil)
					for got == want && err == nil {
						got, err = ask(v, ids[0], ids[1])
					}
					if !errors.Is(err, query.ErrClosed) {
						t.Errorf("%s = %v, %v; want %v or ErrClosed", name, got, err, want)
					}
				})
			}
			started.Wait()
		})
		for i := range 3 {
			dbtest.Must(t, d.Update(dbtest.Entry(i)))
		}
		dbtest.Must(t, d.Compact(t.Context(), nil))
	})
}

// unknownName resolves a name that takes a pass over the vertices to refuse.
func unknownName(v *query.View) (unknown bool, err error) {
	_, err = v.Resolve("no such name")
	if errors.Is(err, db.ErrUnknownVertex) {
		return true, nil
	}
	return false, err
}

// A progress callback keeps a query in mid-course until its file is replaced and
// closed.
func TestPausedQueryOutlivesItsFile(t *testing.T) {
	// With cycles condensed, Decompose reads the graph again after its last report.
	// The graph fills a chunk, so that those reads are from the map.
	d := dbtest.Open(t, dbtest.File(t, dbtest.Source(gen.Pedigree(1, 2100)), build.Options{Condense: true}), nil)
	paused, resume := make(chan struct{}), make(chan struct{})
	pause := sync.OnceFunc(func() {
		close(paused)
		<-resume
	})
	ctx := db.WithProgress(t.Context(), func(string, int64, int64) { pause() })
	result := make(chan error)
	inView(t, d, func(v *query.View) {
		go func() {
			_, err := v.Decompose(ctx, nil)
			result <- err
		}()
		<-paused
	})
	err := d.Compact(t.Context(), nil)
	if err != nil && !errors.Is(err, db.ErrLocked) { // Windows replaces no file that is being read
		t.Error(err)
	}
	dbtest.Must(t, d.Close())
	close(resume)
	if err := <-result; !errors.Is(err, query.ErrClosed) {
		t.Errorf("got %v", err)
	}
}

// The iterator is neither stopped nor read on, so its workers are running or
// waiting for it when the view ends. The handle is closed before that, so that the
// file goes at once.
func TestAbandonedIteratorLetsGoOfTheFile(t *testing.T) {
	path := dbtest.File(t, dbtest.Source(gen.RandomMating(1, 3000, 100)), dbtest.Closure.Options)
	for range unlessShort(6, 2) {
		d := dbtest.Open(t, path, nil)
		var next func() (query.Subset, error, bool)
		inView(t, d, func(v *query.View) {
			closed := make(chan error)
			go func() { closed <- d.Close() }()
			dbtest.Must(t, <-closed)
			var stop func()
			next, stop = iter.Pull2(v.SubsetLCAs(t.Context(), nil, 3))
			t.Cleanup(stop)
			for range 10_000 { // enough to set waiting workers going again
				_, err, _ := next()
				dbtest.Must(t, err)
			}
		})
		waitForWorkers(t)
		if _, err, _ := next(); !errors.Is(err, query.ErrClosed) {
			t.Errorf("got %v", err)
		}
	}
}

// waitForWorkers fails unless all workers exit by themselves.
func waitForWorkers(t *testing.T) {
	t.Helper()
	stacks := make([]byte, 1<<20)
	deadline := time.Now().Add(10 * time.Second)
	for time.Now().Before(deadline) && strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), "parallel.Job[...].Drain.func") {
		time.Sleep(time.Millisecond)
	}
	wantNoWorkers(t)
}
