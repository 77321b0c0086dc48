package migrate_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/migrate"
)

const format2 = "../testdata/format2"

var makeFormat2 = flag.Bool("make-format2", false, "write the files of "+format2+", which must have been deleted")

// The graphs below are made up. They use no generator of the test kit, which may change.

var (
	taxonomyOptions = build.Options{Tables: 1 << 20, Algorithm: build.Sweep}
	herdOptions     = build.Options{Tables: 4 << 20}
	thinnedOptions  = build.Options{Tables: build.Off}
	walkOptions     = build.Options{Tables: build.Off, Closure: build.Off}
)

// describedFamily is the family with attributes, links and a shared label.
func describedFamily() dbtest.Model {
	m := family()
	for _, r := range []index.Record{
		{
			Name:       "ada",
			Attributes: []index.Attribute{{Key: "born", Value: "about 1801"}, {Key: "died", Value: "1870"}},
			Links:      []index.NamedLink{{Kind: "spouse", To: "ben"}, {Kind: "partner", To: "gone"}},
		},
		{Name: "cleo", Label: "Jo Example", Links: []index.NamedLink{{Kind: "adoptive parent", To: "ben"}}},
		{Name: "w", Label: "JO EXAMPLE"},
		{Name: "l1", Attributes: []index.Attribute{{Key: "rank", Value: "leaf"}}},
		{Name: "l2", Attributes: []index.Attribute{{Key: "rank", Value: "leaf"}}},
	} {
		m.Put(r)
	}
	return m
}

// bulkyAdditions are too many bytes for the tail, so their commit writes chunks.
func bulkyAdditions() dbtest.Model {
	m := maps.Clone(additions)
	for i := range 8 {
		name := fmt.Sprint("note", i)
		m[name] = index.Record{Name: name, Parents: links(fmt.Sprint("m", 30+i)), Label: strings.Repeat(name+" ", 500) + "end"}
	}
	return m
}

var lastAdditions = dbtest.Model{"gus": {
	Name: "gus", Parents: links("fay", "eve"), Label: "Gus Example",
	Attributes: []index.Attribute{{Key: "born", Value: "1900"}}, Links: []index.NamedLink{{Kind: "step parent", To: "dan"}},
}}

// familyAt returns the described family as it is at a generation from 1 to 4.
func familyAt(t *testing.T, generation int) dbtest.Model {
	t.Helper()
	m := describedFamily()
	if generation >= 2 {
		putAll(m, bulkyAdditions())
	}
	if generation >= 3 {
		dbtest.Must(t, edit(m))
	}
	if generation >= 4 {
		putAll(m, lastAdditions)
	}
	return m
}

func putAll(m, more dbtest.Model) {
	for _, name := range more.Names() {
		m.Put(more[name])
	}
}

// herd has generations of mixed matings, so that its ancestor sets are scattered and
// its tables have many different cells. A chain with shortcuts hangs below it. An
// unrelated chain of diamonds gives tiles whose cells are all alike.
func herd() dbtest.Model {
	const size, generations = 24, 7
	m := dbtest.Model{}
	state := uint32(1)
	pick := func(generation int) string {
		state = state*1664525 + 1013904223
		return fmt.Sprint("h", generation*size+int(state>>16)%size)
	}
	for i := size; i < size*generations; i++ {
		m.Put(index.Record{Name: fmt.Sprint("h", i), Parents: links(pick(i/size-1), pick(i/size-1))})
	}
	m.Put(index.Record{Name: "h150", Aliases: []string{objectID}, Links: []index.NamedLink{{Kind: "identical twin", To: "h151"}}})
	m.Put(index.Record{Name: "c0", Parents: links("h150")})
	m.Put(index.Record{Name: "c1", Parents: links("c0")})
	for i := 2; i < 40; i++ {
		m.Put(index.Record{Name: fmt.Sprint("c", i), Parents: links(fmt.Sprint("c", i-1), fmt.Sprint("c", i-2))})
	}
	for i := range 16 {
		top, left, right := fmt.Sprint("d", i), fmt.Sprint("dl", i), fmt.Sprint("dr", i)
		m.Put(index.Record{Name: left, Parents: links(top)})
		m.Put(index.Record{Name: right, Parents: links(top)})
		m.Put(index.Record{Name: fmt.Sprint("d", i+1), Parents: links(left, right)})
	}
	return m
}

const objectID = "0123456789abcdef0123456789abcdef01234567"

var foals = dbtest.Model{"foal": {Name: "foal", Parents: links("h160", "h161")}, "filly": {Name: "filly", Parents: links("foal", "c20")}}

func herdWithFoals() dbtest.Model {
	m := herd()
	putAll(m, foals)
	return m
}

// makeFiles returns the content of each golden file, as this release writes it. The
// databases are not compressed.
func makeFiles(t *testing.T) map[string][]byte {
	t.Helper()
	files := map[string][]byte{}
	keep := func(name, path string) { files[name+".lcadb"] = read(t, path)[:infoAt(t, path).Bytes] }
	var snapshot, steps, single bytes.Buffer

	d, path := fresh(t, describedFamily(), familyOptions)
	dbtest.Must(t, d.Snapshot(t.Context(), &snapshot))
	put(t, d, bulkyAdditions())
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return edit(b) }))
	dbtest.Must(t, d.Delta(t.Context(), &steps, 1))
	put(t, d, lastAdditions)
	dbtest.Must(t, errors.Join(d.Delta(t.Context(), &single, 3), d.Close()))
	dbtest.Forge(t, path, func(w *layout.Writer) { w.CompactionError = compactionError })
	keep("family", path)
	files["family.snapshot"] = snapshot.Bytes()
	files["family-steps.delta"] = steps.Bytes()
	files["family-single.delta"] = single.Bytes()

	d, path = fresh(t, taxonomy(), taxonomyOptions)
	dbtest.Must(t, d.Close())
	keep("taxonomy", path)

	for name, opts := range map[string]build.Options{"herd": herdOptions, "walk": walkOptions, "thinned": thinnedOptions} {
		d, path = fresh(t, herd(), opts)
		if name == "thinned" {
			dbtest.Must(t, d.Close())
			dbtest.Forge(t, path, omitSetsOfLeaves)
			d = dbtest.Open(t, path, nil)
		}
		put(t, d, foals)
		dbtest.Must(t, d.Close())
		keep(name, path)
	}

	// A delta of format 1 does not tell its generations apart, so its entry skips one.
	path = filepath.Join(t.TempDir(), "replica.lcadb")
	restore(t, path, read(t, filepath.Join(format1, "family.snapshot")))
	restore(t, path, read(t, filepath.Join(format1, "family.delta")))
	keep("replica", path)
	return files
}

// omitSetsOfLeaves thins a closure, which a build does only to one far too large to keep here.
func omitSetsOfLeaves(w *layout.Writer) {
	for p := range w.Live {
		if parents := w.Parents(p); parents.Len() == 2 && len(slices.Collect(w.Children(p))) == 0 {
			w.OmitSet(p, [2]layout.Pos{parents.At(0), parents.At(1)})
		}
	}
}

const compactionError = "a made-up failure"

func TestMakeFormat2(t *testing.T) {
	if !*makeFormat2 {
		t.Skip("needs -make-format2")
	}
	if migrate.Current != 2 {
		t.Fatalf("this release writes format %d", migrate.Current)
	}
	if _, err := os.Stat(format2); !errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("%s stands for files that users have, and is not overwritten; delete it first", format2)
	}
	files := makeFiles(t)
	dbtest.Must(t, os.MkdirAll(format2, 0o750))
	for name, content := range files {
		if strings.HasSuffix(name, ".lcadb") {
			var b bytes.Buffer
			z := gzip.NewWriter(&b)
			_, err := z.Write(content)
			dbtest.Must(t, errors.Join(err, z.Close()))
			name += ".gz"
			content = b.Bytes()
		}
		dbtest.Must(t, os.WriteFile(filepath.Join(format2, name), content, 0o600))
	}
}

func infoAt(t *testing.T, path string) db.Info {
	t.Helper()
	d := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	defer d.Close()
	return dbtest.Info(t, d)
}

// wantSound checks a file of the current format.
func wantSound(t *testing.T, path, digest string, generation uint64) {
	t.Helper()
	_, err := db.Check(t.Context(), path)
	dbtest.Must(t, err)
	if info := infoAt(t, path); info.Format != migrate.Current || info.Digest != digest || info.Generation != generation {
		t.Fatalf("format %d, digest %s, generation %d", info.Format, info.Digest, info.Generation)
	}
}
