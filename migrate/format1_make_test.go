package migrate_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

const format1 = "../testdata/format1"

var makeFormat1 = flag.Bool("make-format1", false, "write the files of "+format1+", which must have been deleted")

func links(parents ...string) (ls []index.Link) {
	for _, p := range parents {
		ls = append(ls, index.Link{Parent: p})
	}
	return ls
}

// family is made up: records of every kind, a cycle, and a ladder of merges
// under enough leaves to take columns past one chunk.
func family() dbtest.Model {
	m := dbtest.Model{}
	for _, r := range []index.Record{
		{Name: "ada", Label: "Ada Example", Sex: index.Female, Aliases: []string{"founder", "A1"}},
		{Name: "ben", Sex: index.Male},
		{Name: "cleo", Parents: []index.Link{{Parent: "ada", Weight: "2.5"}, {Parent: "ada", Weight: "4"}, {Parent: "ben"}}},
		{Name: "dan", Parents: links("ada", "ben")},
		{Name: "pea", Parents: links("cleo"), Selfed: true},
		{Name: "old", ReplacedBy: []string{"dan"}},
		{Name: "odd \xff\n", Parents: links("dan")},
		{Name: "gone", Parents: links("dan")},
		{Name: "x", Parents: links("z", "cleo")}, {Name: "y", Parents: links("x")}, {Name: "z", Parents: links("y")},
		{Name: "w", Parents: links("y")},
	} {
		m.Put(r)
	}
	for i := 1; i < 40; i++ {
		m.Put(index.Record{Name: fmt.Sprint("m", i), Parents: links(fmt.Sprint("m", i/2), fmt.Sprint("m", i*2/3))})
	}
	for i := range 900 {
		m.Put(index.Record{Name: fmt.Sprint("l", i), Parents: links(fmt.Sprint("m", i%40))})
	}
	return m
}

// An editor is a batch, or a model of one.
type editor interface {
	Remove(name string) error
	Unlink(parent, child string) error
	SetLabel(name, label string) error
	AddAlias(name, alias string) error
}

var additions = dbtest.Model{"eve": {Name: "eve", Parents: links("dan", "w")}, "fay": {Name: "fay", Parents: links("pea")}}

func edit(e editor) error {
	return errors.Join(e.Remove("gone"), e.Unlink("ben", "dan"), e.SetLabel("ben", "Ben Example"), e.AddAlias("eve", "latest"))
}

// editedFamily is the family after the additions and the edits.
func editedFamily(t *testing.T) dbtest.Model {
	t.Helper()
	m := family()
	for _, r := range additions {
		m.Put(r)
	}
	dbtest.Must(t, edit(m))
	return m
}

// taxonomy is made up: a tree with a few merges near its top, which earn a top set.
func taxonomy() dbtest.Model {
	m := dbtest.Model{}
	for i := 1; i < 400; i++ {
		m.Put(index.Record{Name: fmt.Sprint("t", i), Parents: links(fmt.Sprint("t", (i-1)/7))})
	}
	m.Put(index.Record{Name: "t8", Parents: []index.Link{{Parent: "t2", Weight: "2024-01-31"}}})
	m.Put(index.Record{Name: "t30", Parents: links("t5")})
	return m
}

func put(t *testing.T, d *db.DB, m dbtest.Model) {
	t.Helper()
	dbtest.Must(t, d.Update(func(b *db.Batch) (err error) {
		for _, name := range m.Names() {
			err = errors.Join(err, b.Put(m[name]))
		}
		return err
	}))
}

// fresh returns a database of m that was written whole, and has no log.
func fresh(t *testing.T, m dbtest.Model, opts build.Options) (*db.DB, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "made.lcadb")
	d := dbtest.Open(t, path, &db.Options{Index: opts})
	put(t, d, m)
	dbtest.Must(t, d.Compact(t.Context(), &db.CompactOptions{Forget: true}))
	return d, path
}

func gzipped(t *testing.T, d *db.DB, path string) []byte {
	t.Helper()
	size := dbtest.Info(t, d).Bytes
	dbtest.Must(t, d.Close())
	content, err := os.ReadFile(path)
	dbtest.Must(t, err)
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	_, err = z.Write(content[:size])
	dbtest.Must(t, errors.Join(err, z.Close()))
	return b.Bytes()
}

func TestMakeFormat1(t *testing.T) {
	if !*makeFormat1 {
		t.Skip("needs -make-format1")
	}
	var snapshot, delta bytes.Buffer
	d, path := fresh(t, family(), familyOptions)
	if format := dbtest.Info(t, d).Format; format != 1 {
		t.Fatalf("this release writes format %d", format)
	}
	dbtest.Must(t, d.Snapshot(t.Context(), &snapshot))
	put(t, d, additions)
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return edit(b) }))
	dbtest.Must(t, d.Delta(t.Context(), &delta, 1))
	tree, treePath := fresh(t, taxonomy(), build.Options{})

	files := map[string][]byte{
		"family.lcadb.gz": gzipped(t, d, path), "family.snapshot": snapshot.Bytes(), "family.delta": delta.Bytes(),
		"taxonomy.lcadb.gz": gzipped(t, tree, treePath),
	}
	for name := range files {
		if _, err := os.Stat(filepath.Join(format1, name)); !errors.Is(err, fs.ErrNotExist) {
			t.Fatalf("%s stands for files that users have, and is not overwritten; delete it first", name)
		}
	}
	dbtest.Must(t, os.MkdirAll(format1, 0o750))
	for name, content := range files {
		dbtest.Must(t, os.WriteFile(filepath.Join(format1, name), content, 0o600))
	}
}
