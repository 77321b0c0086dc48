package migrate_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/migrate"
	"github.com/lcadb/lcadb/query"
)

// The files of testdata/format2 stand for those that users have. If one of these
// tests fails, mend the reader and leave the files alone.

func goldenFamily(t *testing.T, generation int) golden {
	t.Helper()
	digests := map[int]string{
		1: "5525d76437c1271c0114b1cff83697cc3a84fd6fc7525468d17d310743046a2b",
		3: "3fdde3c80d869781e92c567488da06f0d4e3c26e3acdd796f181671986dcddc5",
		4: "8944ed0ac389aa2a483b6b84e385ca168dae2151fd25803582b2ce7fde96794f",
	}
	lcas := map[[2]string]string{{"w", "pea"}: "[cleo]", {"Ada Example", "dan"}: "[ada]", {"l4", "l5"}: "[m2]"}
	return golden{familyAt(t, generation), familyOptions, uint64(generation), digests[generation], lcas}
}

func goldenFormat2(t *testing.T) map[string]golden {
	t.Helper()
	older := goldenDatabases(t)
	tree := older["taxonomy"]
	tree.options = taxonomyOptions
	const herdDigest = "d3ee594a0d5157b08ffe5f7951c2f8b6d91a58b2aa7d7cc8c2324ca9db706af9"
	herdLCAs := map[[2]string]string{{"filly", "c39"}: "[c20]", {"foal", "h160"}: "[h160]", {objectID[:7], "c1"}: "[h150]"}
	return map[string]golden{
		"family":   goldenFamily(t, 4),
		"replica":  older["family"],
		"taxonomy": tree,
		"herd":     {herdWithFoals(), herdOptions, 2, herdDigest, herdLCAs},
		"thinned":  {herdWithFoals(), thinnedOptions, 2, herdDigest, herdLCAs},
		"walk":     {herdWithFoals(), walkOptions, 2, herdDigest, herdLCAs},
	}
}

func TestFormat2Opens(t *testing.T) {
	corpus.SkipIfShort(t)
	for name, g := range goldenFormat2(t) {
		t.Run(name, func(t *testing.T) { g.check(t, unpackFrom(t, format2, name)) })
	}
}

// Labels and links are found through tables of their own.
func TestFormat2FindsLabelsAndLinks(t *testing.T) {
	d := dbtest.Open(t, unpackFrom(t, format2, "family"), &db.Options{ReadOnly: true})
	if got := dbtest.Info(t, d).CompactionError; got != compactionError {
		t.Errorf("the compaction error is %q", got)
	}
	dbtest.View(t, d, func(v *query.View) error {
		var ambiguous *query.AmbiguousError
		if _, err := v.Resolve("jo example"); !errors.As(err, &ambiguous) || fmt.Sprint(ambiguous.Candidates) != "[w cleo]" {
			t.Errorf("a shared label gives %v", err)
		}
		for label, want := range map[string]string{"Ben Example": "[adoptive parent cleo spouse ada]", "dan": "[step parent gus]", "gus example": "[]"} {
			id, err := v.Resolve(label)
			dbtest.Must(t, err)
			found, err := v.LinksTo(id)
			dbtest.Must(t, err)
			var got []string
			for _, l := range found {
				name, err := v.Name(l.Vertex)
				dbtest.Must(t, err)
				got = append(got, l.Kind, name)
			}
			if fmt.Sprint(got) != want {
				t.Errorf("the links to %s are %v", label, got)
			}
		}
		return nil
	})
}

func TestFormat2UsesEverything(t *testing.T) {
	const columns = 32
	used := map[string]bool{}
	note := func(what string, is bool) { used[what] = used[what] || is }
	for name := range goldenFormat2(t) {
		path := unpackFrom(t, format2, name)
		dbtest.Inspect(t, dbtest.Open(t, path, &db.Options{ReadOnly: true}), path, func(r *layout.Reader) {
			if r.Tx().Version() != 2 {
				t.Errorf("%s has format %d", name, r.Tx().Version())
			}
			for i := range columns {
				note(fmt.Sprint("column ", i), r.Extents[i].Size > 0 || slices.Contains(formerColumns, i))
			}
			for p := range r.Count() {
				sex, selfed := r.Traits(p)
				note("an omitted set", r.HasClosure && r.AncestorSet(p).Omitted())
				note("a male", sex == index.Male)
				note("a female", sex == index.Female)
				note("a selfed vertex", selfed)
				note("a retired position", r.Retired(p))
			}
			note("an entry that skips", slices.ContainsFunc(slices.Collect(r.Log(r.LogBudget())), func(e layout.LogEntry) bool { return e.Skipped > 0 }))
			if migrate.Current > 2 {
				return // the rest is what this release writes
			}
			if extents := columnsNow(t, r); extents != columns {
				t.Errorf("this release has %d columns, and needs a new format", extents)
			}
			for _, field := range reflect.VisibleFields(reflect.TypeOf(r.Manifest)) {
				if key := field.Tag.Get("msgpack"); key != "" {
					note("the key "+key, !reflect.ValueOf(r.Manifest).FieldByIndex(field.Index).IsZero())
				}
			}
		})
	}
	for what, is := range used {
		if !is {
			t.Errorf("no file has %s", what)
		}
	}
}

// columnsNow returns the number of columns that a commit on top of r would list.
func columnsNow(t *testing.T, r *layout.Reader) int {
	t.Helper()
	w := r.Edit()
	_, _, err := w.Finish()
	dbtest.Must(t, err)
	return len(w.Extents)
}

func TestFormat2Restores(t *testing.T) {
	corpus.SkipIfShort(t)
	const versionAt, kindAt = 8, 16
	path := filepath.Join(t.TempDir(), "replica.lcadb")
	for _, c := range []struct {
		file       string
		kind       byte
		generation int
	}{{"family.snapshot", 0, 1}, {"family-steps.delta", 2, 3}, {"family-single.delta", 1, 4}} {
		content := read(t, filepath.Join(format2, c.file))
		z, err := zstd.NewReader(bytes.NewReader(content))
		dbtest.Must(t, err)
		plain, err := io.ReadAll(z)
		z.Close()
		if err != nil || plain[versionAt] != 2 || plain[kindAt] != c.kind {
			t.Fatalf("%s begins %q, %v", c.file, plain[:min(len(plain), kindAt+1)], err)
		}
		restore(t, path, content)
		goldenFamily(t, c.generation).check(t, path)
	}
}

// The logs of a writer and of a replica lead from the golden snapshots to their graphs.
func TestFormat2LogsGiveDeltas(t *testing.T) {
	for name, folder := range map[string]string{"family": format2, "replica": format1} {
		d := dbtest.Open(t, unpackFrom(t, format2, name), &db.Options{ReadOnly: true})
		var delta bytes.Buffer
		dbtest.Must(t, d.Delta(t.Context(), &delta, 1))
		path := filepath.Join(t.TempDir(), "fed.lcadb")
		restore(t, path, read(t, filepath.Join(folder, "family.snapshot")))
		restore(t, path, delta.Bytes())
		g := goldenFormat2(t)[name]
		wantSound(t, path, g.digest, g.generation)
		if err := d.Delta(t.Context(), io.Discard, 2); errors.Is(err, db.ErrNeedsFull) != (name == "replica") {
			t.Errorf("%s, from generation 2: %v", name, err)
		}
	}
}

func TestFormat2TakesAppendsAndMigrates(t *testing.T) {
	corpus.SkipIfShort(t)
	for name, g := range goldenFormat2(t) {
		t.Run(name, func(t *testing.T) {
			path := unpackFrom(t, format2, name)
			rewrite(t, path)
			wantSound(t, path, g.digest, g.generation)

			d := dbtest.Open(t, unpackFrom(t, format2, name), nil)
			names := g.graph.Names()
			added := dbtest.Model{"new": {Name: "new", Label: "New", Parents: links(names[0], names[len(names)-1])}}
			put(t, d, added)
			putAll(g.graph, added)
			dbtest.Must(t, g.graph.Check(t, d))
			_, err := d.Check(t.Context())
			dbtest.Must(t, err)
		})
	}
}
