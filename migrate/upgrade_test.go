package migrate_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/migrate"
)

// handles has each way of opening a file that can write it.
var handles = map[string]*db.Options{"plain": nil, "shared": {Shared: true}}

func wantUntouched(t *testing.T, path string, content []byte) {
	t.Helper()
	files, err := os.ReadDir(filepath.Dir(path))
	dbtest.Must(t, err)
	if len(files) != 1 || !bytes.Equal(read(t, path), content) {
		t.Errorf("the file changed, or has others beside it: %v", files)
	}
}

func TestFormat1IsUntouchedUntilItIsWritten(t *testing.T) {
	path := unpack(t, "family")
	content := read(t, path)
	for _, opts := range []db.Options{{ReadOnly: true}, {ReadOnly: true, Shared: true}, {}, {Shared: true}} {
		d := dbtest.Open(t, path, &opts)
		if format := dbtest.Info(t, d).Format; format != 1 {
			t.Errorf("%+v: format %d", opts, format)
		}
		_, err := d.Check(t.Context())
		dbtest.Must(t, errors.Join(err, d.Snapshot(t.Context(), io.Discard), d.Delta(t.Context(), io.Discard, 1)))
		if !opts.ReadOnly {
			dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Add("dan", "ada") })) // stored already
			err := d.Update(func(b *db.Batch) error { return b.Add("t", "u", "") })
			if !errors.Is(err, db.ErrInvalid) {
				t.Errorf("%+v: an empty name gives %v", opts, err)
			}
		}
		dbtest.Must(t, d.Close())
		wantUntouched(t, path, content)
	}
}

// wantUpgraded checks a file that began as the golden family. Its log must still
// lead from the golden snapshot to the graph.
func wantUpgraded(t *testing.T, path string, graph dbtest.Model, generation uint64) {
	t.Helper()
	d := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	info := dbtest.Info(t, d)
	if info.Format != migrate.Current || info.Generation != generation || info.Index != familyOptions {
		t.Errorf("format %d, generation %d, settings %+v", info.Format, info.Generation, info.Index)
	}
	dbtest.Must(t, graph.Check(t, d))
	_, err := d.Check(t.Context())
	dbtest.Must(t, err)

	var delta bytes.Buffer
	dbtest.Must(t, d.Delta(t.Context(), &delta, goldenSnapshot().generation))
	replica := filepath.Join(t.TempDir(), "replica.lcadb")
	restore(t, replica, read(t, filepath.Join(format1, "family.snapshot")))
	restore(t, replica, delta.Bytes())
	if got := dbtest.Info(t, dbtest.Open(t, replica, nil)); got.Digest != info.Digest || got.Generation != generation {
		t.Errorf("the log leads to generation %d, digest %s", got.Generation, got.Digest)
	}
}

func TestFirstUpdateUpgrades(t *testing.T) {
	corpus.SkipIfShort(t)
	changes := map[string]func(editor) error{
		"remove": func(e editor) error { return e.Remove("cleo") },
		"unlink": func(e editor) error { return e.Unlink("ada", "dan") },
		"label":  func(e editor) error { return e.SetLabel("dan", "Dan Example") },
		"alias":  func(e editor) error { return e.AddAlias("dan", "D1") },
	}
	for handle, opts := range handles {
		for name, change := range changes {
			t.Run(handle+" "+name, func(t *testing.T) {
				g := goldenDatabases(t)["family"]
				path := unpack(t, "family")
				d := dbtest.Open(t, path, opts)
				dbtest.Must(t, d.Update(func(b *db.Batch) error { return change(b) }))
				dbtest.Must(t, errors.Join(d.Close(), change(g.graph)))
				wantUpgraded(t, path, g.graph, g.generation+1)
			})
		}
		t.Run(handle+" add", func(t *testing.T) {
			g := goldenDatabases(t)["family"]
			path := unpack(t, "family")
			d := dbtest.Open(t, path, opts)
			for _, name := range []string{"upgrades", "goes in place"} {
				added := dbtest.Model{name: {Name: name, Parents: links("dan", "l7")}}
				put(t, d, added)
				g.graph.Put(added[name])
			}
			dbtest.Must(t, d.Close())
			wantUpgraded(t, path, g.graph, g.generation+2)
		})
	}
}

func TestUpgradeWithoutAChangeKeepsGenerationAndDigest(t *testing.T) {
	corpus.SkipIfShort(t)
	ctx := t.Context()
	for name, write := range map[string]func(path string) error{
		"Migrate": func(path string) error {
			_, err := db.Migrate(ctx, path, nil)
			return err
		},
		"Compact": func(path string) error {
			_, err := db.Compact(ctx, path, nil)
			return err
		},
		"DB.Compact": func(path string) error {
			d := dbtest.Open(t, path, nil)
			return errors.Join(d.Compact(ctx, nil), d.Close())
		},
	} {
		t.Run(name, func(t *testing.T) {
			g := goldenDatabases(t)["family"]
			path := unpack(t, "family")
			dbtest.Must(t, write(path))
			g.check(t, path)
			wantUpgraded(t, path, g.graph, g.generation)
		})
	}
}

func TestDeltaUpgradesItsReplica(t *testing.T) {
	g := goldenDatabases(t)["family"]
	d := dbtest.Open(t, unpack(t, "family"), nil)
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Remove("cleo") }))
	var delta bytes.Buffer
	dbtest.Must(t, d.Delta(t.Context(), &delta, g.generation))

	info, err := db.Restore(t.Context(), unpack(t, "family"), &delta, &db.RestoreOptions{Force: true})
	dbtest.Must(t, err)
	if info.Format != migrate.Current || info.Generation != g.generation+1 || info.Digest != dbtest.Info(t, d).Digest {
		t.Errorf("got %+v", info)
	}
}
