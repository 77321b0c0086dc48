package db_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// A liveDB is a database that began empty, and is open for writing.
type liveDB struct {
	*db.DB
	t    *testing.T
	path string
}

func newLiveDB(t *testing.T, opts build.Options) *liveDB {
	t.Helper()
	path := filepath.Join(t.TempDir(), "live.lcadb")
	return &liveDB{dbtest.Open(t, path, &db.Options{Index: opts}), t, path}
}

func (d *liveDB) must(err error) {
	d.t.Helper()
	dbtest.Must(d.t, err)
}

// A storedState is what tells the ways of storing a commit apart.
type storedState struct {
	layout.Manifest
	file           os.FileInfo
	count, covered layout.Pos
	core           []layout.Pos
	names          int64
	orders         layout.Digest     // of the order of each vertex's parents, which the model does not keep
	log            []layout.LogEntry // with the changes of the last alone
}

func (d *liveDB) storedState() (f storedState) {
	d.t.Helper()
	dbtest.Inspect(d.t, d.DB, d.path, func(r *layout.Reader) {
		f = storedState{Manifest: r.Manifest, count: r.Count(), covered: r.Covered(), names: r.Bytes(layout.Names)}
		for l := range r.CoreSize() {
			f.core = append(f.core, r.Core(layout.Row(l)))
		}
		for p := range r.Live {
			order := index.Record{Name: string(r.Name(p))}
			for parent := range r.Parents(p).All {
				order.Aliases = append(order.Aliases, string(r.Name(parent)))
			}
			f.orders.Add(order.Digest())
		}
		var changes []byte
		for e := range r.Log(r.Bytes(layout.Log)) {
			changes, e.Changes = e.Changes, nil
			f.log = append(f.log, e)
		}
		if len(f.log) > 0 {
			f.log[len(f.log)-1].Changes = slices.Clone(changes)
		}
	})
	// Only the Stat of an open file fixes its identity on every system.
	file, err := os.Open(d.path)
	d.must(err)
	defer file.Close()
	f.file, err = file.Stat()
	d.must(err)
	return f
}

// pathsTaken says what an update did to get from a to b.
func pathsTaken(a, b storedState) map[string]bool {
	inPlace, sameTier := os.SameFile(a.file, b.file), a.HasTable == b.HasTable && a.HasClosure == b.HasClosure
	promoted := inPlace && len(a.core) > 0 &&
		slices.ContainsFunc(b.core[len(a.core):], func(p layout.Pos) bool { return p < a.covered })
	return map[string]bool{
		"retirement":  inPlace && b.count-a.count > layout.Pos(max(b.Vertices-a.Vertices, 0)),
		"fold":        inPlace && len(b.Tail) < len(a.Tail)/2,
		"key growth":  inPlace && a.RecentKeys > 0 && b.names > a.names,
		"compaction":  !inPlace && sameTier,
		"promotion":   promoted,
		"uncovered":   b.HasTable && 0 < b.covered && b.covered < b.count,
		"table end":   a.HasTable && !b.HasTable,
		"closure end": a.HasClosure && !b.HasClosure,
	}
}

// A trial takes a database and its model through one random run.
type trial struct {
	*liveDB
	model dbtest.Model
	last  storedState
	seen  map[string]bool
}

// step makes one move, and returns what it was.
func (tr *trial) step(rng *rand.Rand) (string, error) {
	what, before := "reopening", tr.model
	move := rng.IntN(40)
	switch {
	case move < 3:
		tr.must(tr.Close())
		tr.DB = dbtest.Open(tr.t, tr.path, nil)
	// Sooner, it would keep waste from piling up, or end the table in an update's place.
	case move < 6 && tr.seen["compaction"] && (!isTight(tr.last.Tables) || tr.seen["table end"]):
		what = "compaction"
		tr.seen["Compact"] = true
		tr.must(tr.Compact(tr.t.Context(), nil))
	default:
		batch := dbtest.RandomBatch(rng, tr.model)
		what = batch.String()
		err := tr.Update(batch.Apply)
		switch {
		case batch.Cyclic && !tr.last.Condense:
			if cycle := new(build.CycleError); !errors.As(err, &cycle) {
				return what, errors.Join(errors.New("the cycle was not reported"), err)
			}
			tr.seen["refusal"] = true
		case err != nil:
			return what, err
		default:
			tr.model = batch.After
		}
	}
	return what, errors.Join(tr.model.Check(tr.t, tr.DB), tr.checkCommit(before))
}

// checkCommit holds the generation and the log to the change from before.
func (tr *trial) checkCommit(before dbtest.Model) error {
	a, b := tr.last, tr.storedState()
	tr.last = b
	if tr.model.Equal(before) && a.orders == b.orders {
		if b.Generation != a.Generation || len(b.log) != len(a.log) {
			return fmt.Errorf("no change, but generation %d became %d, and %d log entries %d", a.Generation, b.Generation, len(a.log), len(b.log))
		}
		return nil
	}
	for path, taken := range pathsTaken(a, b) {
		tr.seen[path] = tr.seen[path] || taken
	}
	e := b.log[len(b.log)-1]
	if b.Generation != a.Generation+1 || e.Generation != b.Generation || e.Before != a.Digest {
		return fmt.Errorf("generation %d became %d, logged as %d after %v, want after %v", a.Generation, b.Generation, e.Generation, e.Before, a.Digest)
	}
	replayed := maps.Clone(before)
	for changes := record.NewDecoder(e.Changes); changes.More(); {
		var c record.Change
		changes.Change(&c)
		if c.Removed {
			tr.must(replayed.Remove(c.Name))
		} else {
			replayed.Set(c.Record)
		}
	}
	if !replayed.Equal(tr.model) {
		return errors.New("the log entry does not lead to the new graph")
	}
	return nil
}

// isTight reports whether a trial outgrows a budget for the tables.
func isTight(budget int64) bool { return 0 < budget && budget < 1<<20 }

// pathsExpected lists what the trials of a configuration must reach.
func pathsExpected(o build.Options) []string {
	paths := []string{"retirement", "fold", "key growth", "compaction", "Compact"}
	if !o.Condense {
		paths = append(paths, "refusal")
	}
	if o.Tables != build.Off {
		paths = append(paths, "promotion", "uncovered")
	}
	if isTight(int64(o.Tables)) {
		paths = append(paths, "table end")
	}
	if o.Closure > 0 {
		return append(paths, "closure end")
	}
	return paths
}

func TestRandomChangesMatchAFreshBuild(t *testing.T) {
	runs, steps := corpus.Sized(1, 3), corpus.Sized(24, 200)
	configs := append(dbtest.Configs(),
		dbtest.Config{Name: "small-table", Options: build.Options{Tables: 1500}},
		dbtest.Config{Name: "small-budgets", Options: build.Options{Tables: 1500, Closure: 1600}},
		dbtest.Config{Name: "condensed", Options: build.Options{Condense: true}},
	)
	for i, c := range configs {
		// Under -short, take the two that between them reach every path.
		if testing.Short() && c.Name != "small-budgets" && c.Name != "condensed" {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			seen := map[string]bool{}
			missing := func() []string {
				return slices.DeleteFunc(pathsExpected(c.Options), func(path string) bool { return seen[path] })
			}
			for run := range runs {
				tr := &trial{liveDB: newLiveDB(t, c.Options), model: dbtest.Model{}, seen: seen}
				tr.last = tr.storedState()
				rng := rand.New(rand.NewPCG(uint64(i), uint64(run)))
				// A run goes on, within reason, until it has taken every path.
				for step := 0; step < steps || step < 500 && len(missing()) > 0; step++ {
					what, err := tr.step(rng)
					if err != nil {
						t.Fatalf("run %d, step %d: %.2000v\nafter %s", run, step, err, what)
					}
				}
				if !isTight(int64(c.Options.Tables)) {
					c.Serves(t, tr.DB)
				}
			}
			if paths := missing(); len(paths) > 0 {
				t.Errorf("no update reached %q", paths)
			}
		})
	}
}
