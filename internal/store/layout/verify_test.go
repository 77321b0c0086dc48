package layout_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// A forger makes copies of a database whose checksums are right and whose
// content is not.
type forger struct {
	*testing.T
	sound []byte
	info  db.Info
}

func (f *forger) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

// newForger builds a taxonomy with a few merges, which gets a top set, and gives
// it appends, details and a log. With cycles condensed it also gets a cycle.
func newForger(t *testing.T, opts build.Options) *forger {
	var g gen.Graph
	g.Add("v0")
	for v := gen.Vertex(1); v < 300; v++ {
		if parents := []gen.Vertex{(v - 1) / 5}; v%23 == 0 {
			g.Add(fmt.Sprint("v", v), append(parents, v/5+1)...)
		} else {
			g.Add(fmt.Sprint("v", v), parents...)
		}
	}
	f, path := &forger{T: t}, dbtest.File(t, dbtest.Source(&g), opts)
	d := dbtest.Open(t, path, nil)
	f.must(d.Update(func(b *db.Batch) error {
		return errors.Join(
			b.Put(index.Record{Name: "new", Label: "New", Aliases: []string{"alias"}, Parents: []index.Link{{Parent: "v9", Weight: "2"}}}),
			b.SetAttribute("new", "rank", "genus"), b.AddLink("new", "likes", "v3"), b.AddLink("v5", "likes", "v4"), b.AddLink("v6", "cites", "v3"))
	}))
	f.must(d.Update(func(b *db.Batch) error {
		if opts.Condense {
			return errors.Join(b.Add("x", "y", "v7"), b.Add("y", "x"))
		}
		return b.Add("x", "v7")
	}))
	f.info = dbtest.Info(t, d)
	f.must(d.Close())
	var err error
	f.sound, err = os.ReadFile(path)
	f.must(err)
	return f
}

// forge commits a change to a copy, and returns its path.
func (f *forger) forge(change func(*layout.Writer)) string {
	path := filepath.Join(f.TempDir(), "forged.lcadb")
	f.must(os.WriteFile(path, f.sound, 0o600))
	dbtest.Forge(f, path, change)
	return path
}

func (f *forger) wantDamage(what, path string, sections ...layout.Section) {
	f.Helper()
	report, err := db.Check(f.Context(), path)
	if !errors.Is(err, db.ErrCorrupt) || !slices.EqualFunc(report.Damage, sections, func(d db.Damage, s layout.Section) bool { return d.Section == string(s) }) {
		f.Errorf("%s: check found %v (%v), want damage in just %v", what, report.Damage, err, sections)
	}
}

// wantRepair repairs damage to one section, or is refused if that is vital.
func (f *forger) wantRepair(path string, s layout.Section) {
	f.Helper()
	before, err := os.ReadFile(path)
	f.must(err)
	report, err := db.Repair(f.Context(), path)
	if s == layout.Graph || s == "manifest" {
		if after, _ := os.ReadFile(path); !errors.Is(err, db.ErrCorrupt) || report.Repaired || !bytes.Equal(before, after) {
			f.Errorf("%s: repair gave %+v, %v, and should have changed nothing", s, report, err)
		}
		return
	}
	f.must(err)
	kept, _ := os.ReadFile(report.Original)
	if lost := s == layout.Log; !report.Repaired || report.LogDropped != lost || bytes.Equal(kept, before) != lost {
		f.Errorf("%s: repair gave %+v", s, report)
	}
	d := dbtest.Open(f, path, &db.Options{ReadOnly: true})
	_, err = d.Check(f.Context())
	f.must(err)
	got, want := dbtest.Info(f, d), f.info
	log := func(i db.Info) int64 { return i.Sections[len(i.Sections)-1].Bytes }
	if got.Digest != want.Digest || got.Generation != want.Generation || got.Index != want.Index || (log(got) == log(want)) == report.LogDropped {
		f.Errorf("%s: repaired to %+v, from %+v", s, got, want)
	}
}

// telling returns an offset of a column at which any change makes it wrong.
func telling(rng *rand.Rand, name string, c *chunk.Column) int64 {
	for {
		at := rng.Int64N(c.Len())
		switch {
		case name == "log/entries":
			return at % 8 // the first generation
		case name == "graph/vertices":
			return at/16*16 + 5 // the length of a name
		case name == "graph/detail-refs", name == "graph/extra-refs":
			return c.Len() - 3 // the length of the last details
		case name == "clusters/crests":
			return at/16*16 + at%8 // a mask
		case name == "closure/sets":
			return at/16*16 + at%8 // not the offset of an empty bitmap
		case !strings.HasSuffix(name, "keys") || !bytes.Equal(c.Bytes(at/8*8, 8, nil), make([]byte, 8)):
			return at
		}
	}
}

func TestCheckFindsAWrongBitInEveryColumn(t *testing.T) {
	corpus.SkipIfShort(t)
	rounds, tried := 2, map[string]bool{}
	if corpus.Long() {
		rounds = 100
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for _, opts := range []build.Options{{}, {Condense: true}} {
		f, sections := newForger(t, opts), map[string]layout.Section{}
		var names []string
		f.forge(func(w *layout.Writer) {
			w.Columns(func(name string, s layout.Section, _ *chunk.Column) { names, sections[name] = append(names, name), s })
		})
		for _, target := range names {
			for round := range rounds {
				var at int64
				path := f.forge(func(w *layout.Writer) {
					w.Columns(func(name string, _ layout.Section, c *chunk.Column) {
						if name == target {
							at = telling(rng, name, c)
							c.Edit(at, 1)[0] ^= 1 << rng.IntN(8)
						}
					})
				})
				f.wantDamage(fmt.Sprintf("byte %d of %s", at, target), path, sections[target])
				if round == 0 && !tried[target] {
					f.wantRepair(path, sections[target])
				}
			}
			tried[target] = true
		}
	}
	if len(tried) != layout.ColumnCount {
		t.Errorf("only %v were tried", tried)
	}
}

// logged replaces the log with one change.
func logged(c record.Change) func(*layout.Writer) {
	return func(w *layout.Writer) {
		w.Drop(layout.Log)
		w.AddLog(layout.LogEntry{Generation: w.Generation, Changes: record.AppendChange(nil, &c)})
	}
}

func TestCheckFindsAWrongManifestOrLog(t *testing.T) {
	corpus.SkipIfShort(t)
	f := newForger(t, build.Options{})
	for _, c := range []struct {
		name    string
		section layout.Section
		change  func(*layout.Writer)
	}{
		{"digest", layout.Graph, func(w *layout.Writer) { w.Digest[0]++ }},
		{"edges", layout.Graph, func(w *layout.Writer) { w.Edges++ }},
		{"weights", layout.Graph, func(w *layout.Writer) { w.Numbers, w.Dates = 0, 1 }},
		{"retired parent", layout.Graph, func(w *layout.Writer) { w.Retire(0) }},
		{"vertices", "manifest", func(w *layout.Writer) { w.Vertices += 9 }},
		{"top set outside", "manifest", func(w *layout.Writer) { w.TopSet = []layout.Pos{w.Count()} }},
		{"vast column", "manifest", func(w *layout.Writer) {
			w.Columns(func(name string, _ layout.Section, c *chunk.Column) {
				if name == "lca_table/tiles" {
					c.Grow(1 << 30)
				}
			})
		}},
		{"recent keys", layout.Names, func(w *layout.Writer) { w.RecentKeys-- }},
		{"top set reversed", layout.Clusters, func(w *layout.Writer) { w.TopSet = slices.Clone(w.TopSet); slices.Reverse(w.TopSet) }},
		{"closure denied", layout.Closure, func(w *layout.Writer) { w.HasClosure = false }},
		{"closure missing", layout.Closure, func(w *layout.Writer) { w.Drop(layout.Closure) }},
		{"junctions denied", layout.JunctionTable, func(w *layout.Writer) { w.HasJunctions = false }},
		{"log ahead", layout.Log, func(w *layout.Writer) { w.AddLog(layout.LogEntry{Generation: w.Generation + 1}) }},
		{"log of another record", layout.Log, logged(record.Change{Record: index.Record{Name: "v9"}})},
		{"log of no vertex", layout.Log, logged(record.Change{Record: index.Record{Name: "nobody"}})},
		{"log of no removal", layout.Log, logged(record.Change{Record: index.Record{Name: "v9"}, Removed: true})},
		{"log repeated", layout.Log, func(w *layout.Writer) { w.AddLog(layout.LogEntry{Generation: w.Generation}) }},
		{"log skips what it has", layout.Log, func(w *layout.Writer) {
			w.Drop(layout.Log)
			w.AddLog(layout.LogEntry{Generation: w.Generation - 1})
			w.AddLog(layout.LogEntry{Generation: w.Generation, Skipped: 1})
		}},
		{"log from before the start", layout.Log, func(w *layout.Writer) {
			w.Drop(layout.Log)
			w.AddLog(layout.LogEntry{Generation: w.Generation, Skipped: w.Generation})
		}},
		{"log unreadable", layout.Log, func(w *layout.Writer) {
			w.Drop(layout.Log)
			w.AddLog(layout.LogEntry{Generation: w.Generation, Changes: []byte{9}})
		}},
	} {
		path := f.forge(c.change)
		f.wantDamage(c.name, path, c.section)
		f.wantRepair(path, c.section)
	}
	f.wantDamage("several", f.forge(func(w *layout.Writer) {
		w.Drop(layout.Children)
		w.Drop(layout.Order)
		w.Drop(layout.JunctionTable)
	}), layout.Children, layout.Order, layout.JunctionTable)
}
