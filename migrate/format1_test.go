package migrate_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/migrate"
)

// The files of testdata/format1 stand for those that users have. If one of these
// tests fails, mend the reader and leave the files alone.

var familyOptions = build.Options{Condense: true, Tables: 1 << 20, Closure: 2 << 20, Chains: 3}

// A golden is what one state of the files must say.
type golden struct {
	graph      dbtest.Model
	options    build.Options
	generation uint64
	digest     string
	lcas       map[[2]string]string
}

func goldenSnapshot() golden {
	return golden{family(), familyOptions, 1, "cc18c763225d6a3f5968934924257fcd0b6bf391a9ec567f1cf34b095d12f7c7", map[[2]string]string{
		{"cleo", "dan"}: "[ada ben]", {"gone", "dan"}: "[dan]", {"w", "pea"}: "[cleo]",
	}}
}

func goldenDatabases(t *testing.T) map[string]golden {
	t.Helper()
	return map[string]golden{
		"family": {editedFamily(t), familyOptions, 3, "57d4df5cee46de15ad6a63add861909dbe0fb67aba7b8c96399b7cb741f53635", map[[2]string]string{
			{"cleo", "dan"}: "[ada]", {"latest", "fay"}: "[cleo]", {"founder", "eve"}: "[ada]", {"w", "z"}: "[x]",
			{"ben", "dan"}: "[]", {"l4", "l5"}: "[m2]", {"l39", "l79"}: "[m39]",
		}},
		"taxonomy": {taxonomy(), build.Options{}, 1, "db94e0d6638ecce724807fa7f54a3abb049b862c42db31f1437367efdb36f5dd", map[[2]string]string{
			{"t57", "t15"}: "[t2]", {"t57", "t9"}: "[t1]", {"t211", "t36"}: "[t5]", {"t399", "t57"}: "[t0]",
		}},
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	dbtest.Must(t, err)
	return content
}

// unpack returns the path of a copy of a golden database of format 1.
func unpack(t *testing.T, name string) string {
	t.Helper()
	return unpackFrom(t, format1, name)
}

func unpackFrom(t *testing.T, folder, name string) string {
	t.Helper()
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		t.Skip("bbolt's pages are in the byte order of the machine that wrote them")
	}
	z, err := gzip.NewReader(bytes.NewReader(read(t, filepath.Join(folder, name+".lcadb.gz"))))
	dbtest.Must(t, err)
	content, err := io.ReadAll(z)
	dbtest.Must(t, err)
	path := filepath.Join(t.TempDir(), name+".lcadb")
	dbtest.Must(t, os.WriteFile(path, content, 0o600))
	return path
}

func (g golden) check(t *testing.T, path string) {
	t.Helper()
	d := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	defer d.Close()
	if info := dbtest.Info(t, d); info.Digest != g.digest || info.Generation != g.generation || info.Index != g.options {
		t.Errorf("digest %s, generation %d, settings %+v", info.Digest, info.Generation, info.Index)
	}
	for pair, want := range g.lcas {
		if got, err := d.LCAs(pair[:]...); err != nil || fmt.Sprint(got) != want {
			t.Errorf("LCAs%v = %v, %v; want %s", pair, got, err, want)
		}
	}
	dbtest.Must(t, g.graph.Check(t, d))
	_, err := d.Check(t.Context())
	dbtest.Must(t, err)
}

func TestFormat1Opens(t *testing.T) {
	for name, g := range goldenDatabases(t) {
		t.Run(name, func(t *testing.T) { g.check(t, unpack(t, name)) })
	}
}

func TestFormat1UsesEverything(t *testing.T) {
	const columns = 23
	used := map[string]bool{}
	for name := range goldenDatabases(t) {
		path := unpack(t, name)
		dbtest.Inspect(t, dbtest.Open(t, path, &db.Options{ReadOnly: true}), path, func(r *layout.Reader) {
			var stored layout.Manifest // the reader hides the tables of format 1
			dbtest.Must(t, msgpack.Unmarshal(r.Tx().Head(), &stored))
			has := map[string]bool{
				"format 1": r.Tx().Version() == 1, "a tail": len(r.Tail) > 0, "a top set": len(stored.TopSet) > 0, "recent keys": r.RecentKeys > 0,
				"retired positions": int64(r.Count()) > r.Vertices, "numbers": r.Numbers > 0, "dates": r.Dates > 0,
			}
			for i := range columns {
				has[fmt.Sprint("column ", i)] = i < len(stored.Extents) && stored.Extents[i].Size > 0
			}
			for what, is := range has {
				used[what] = used[what] || is
			}
		})
	}
	for what, is := range used {
		if !is {
			t.Errorf("no file has %s", what)
		}
	}
}

func restore(t *testing.T, path string, content []byte) {
	t.Helper()
	_, err := db.Restore(t.Context(), path, bytes.NewReader(content), nil)
	dbtest.Must(t, err)
}

func TestFormat1Restores(t *testing.T) {
	corpus.SkipIfShort(t)
	path := filepath.Join(t.TempDir(), "replica.lcadb")
	restore(t, path, read(t, filepath.Join(format1, "family.snapshot")))
	goldenSnapshot().check(t, path)
	restore(t, path, read(t, filepath.Join(format1, "family.delta")))
	goldenDatabases(t)["family"].check(t, path)
}

func rewrite(t *testing.T, path string) {
	t.Helper()
	m, err := db.Migrate(t.Context(), path, &db.MigrateOptions{Rewrite: true})
	if err != nil || m.To != migrate.Current || len(m.Steps) == 0 {
		t.Fatalf("got %+v, %v", m, err)
	}
}

func TestFormat1Migrates(t *testing.T) {
	corpus.SkipIfShort(t)
	for name, g := range goldenDatabases(t) {
		t.Run(name, func(t *testing.T) {
			path := unpack(t, name)
			before := read(t, path)
			rewrite(t, path)
			g.check(t, path)
			if name == "family" && bytes.Equal(before, read(t, path)) {
				t.Error("a file with retired positions was not rewritten")
			}
		})
	}
}

func TestFormat1TakesAppends(t *testing.T) {
	for name, g := range goldenDatabases(t) {
		t.Run(name, func(t *testing.T) {
			path := unpack(t, name)
			_, err := db.Migrate(t.Context(), path, nil)
			dbtest.Must(t, err)
			d, names := dbtest.Open(t, path, nil), g.graph.Names()
			added := dbtest.Model{"new": {Name: "new", Parents: links(names[0], names[len(names)-1])}}
			put(t, d, added)
			g.graph.Put(added["new"])
			dbtest.Must(t, g.graph.Check(t, d))
			_, err = d.Check(t.Context())
			dbtest.Must(t, err)
		})
	}
}

// A migrated writer still has its log, and a migrated replica still takes a delta.
func TestMigrationKeepsDeltasFlowing(t *testing.T) {
	writer, replica := unpack(t, "family"), filepath.Join(t.TempDir(), "replica.lcadb")
	restore(t, replica, read(t, filepath.Join(format1, "family.snapshot")))
	rewrite(t, writer)
	rewrite(t, replica)
	var delta bytes.Buffer
	dbtest.Must(t, dbtest.Open(t, writer, nil).Delta(t.Context(), &delta, 1))
	restore(t, replica, delta.Bytes())
	goldenDatabases(t)["family"].check(t, replica)
}

func TestMigrationThatDoesNotHappenTouchesNothing(t *testing.T) {
	path := unpack(t, "family")
	sound := read(t, path)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		content []byte
		dryRun  bool
		want    error
	}{
		"dry run":   {sound, true, nil},
		"cancelled": {sound, false, context.Canceled},
		"damaged":   {bytes.ReplaceAll(sound, []byte("Ada Example"), []byte("Ada Exampel")), false, db.ErrCorrupt},
	} {
		ctx := t.Context()
		if errors.Is(c.want, context.Canceled) {
			ctx = cancelled
		}
		dbtest.Must(t, os.WriteFile(path, c.content, 0o600))
		if _, err := db.Migrate(ctx, path, &db.MigrateOptions{DryRun: c.dryRun, Rewrite: true}); !errors.Is(err, c.want) {
			t.Errorf("%s: %v, want %v", name, err, c.want)
		}
		if files, err := os.ReadDir(filepath.Dir(path)); err != nil || len(files) != 1 || !bytes.Equal(read(t, path), c.content) {
			t.Errorf("%s: the file changed, or has others beside it: %v, %v", name, files, err)
		}
	}
}
