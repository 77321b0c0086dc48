package export_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/textfmt/export"
	"github.com/lcadb/lcadb/query"
)

var writers = map[source.Format]func(io.Writer, export.Graph) error{
	source.JSONL:   export.JSONL,
	source.Edges:   export.Edges,
	source.Parents: export.Parents,
	source.DOT:     export.DOT,
}

var bare = build.Options{Tables: build.Off, Closure: build.Off, Condense: true}

// awkward names fit every format, and unfit ones need JSON Lines.
var (
	awkward = []string{
		"a", "a b", `"`, `""`, `"a"`, `a"b`, `\`, `\\`, `\n`, `\N`, `a\"`, ",", "a,b", ";", "|", "a;b|c", "#", "#a", "a #b", "%", "% a", "%%",
		"//", "// a", "//a:b", "/*", "*/", "```", "parent", "child", "Parent", "CHILD", "weight", "parents", "source", "target", "id", "sire",
		"dam", "id,sire,dam", "parent child", "sep=;", "0", "1", "007", "-1", "1.5", "1,5", "2024-01-31", "NA", "-", "?", "HEAD", "head", "_x",
		"TRLR", "[Term]", "format-version:1.2", `{"name":"a"}`, "{", "}", "{}", "[", "<html>", "digraph", "node", "->", "--", "&", "&amp;",
		"&#65;", "=1+1", "+a", "-a", "@a//b", "a@v1.0.0", "é", "日本", "\U0001F600", "a\u200bb", "\ufffd", strings.Repeat("ab", 20),
	}
	unfit = []string{" ", " a", "a ", "\t", "a\nb", "\r", "\x00", "\x1a", "\x7f", "\xff", "e\u0301", "\u0301", "\u00a0", "\ufeff", "\u200b", "\u2028", "\u0085"}

	weights = [][]string{{""}, {"", "1", "-2.5", "+3", "1e9", "1.234"}, {"", "2024-01-31", "January 31, 2024", "2024-01-31 13:45"}}
)

func pick(rng *rand.Rand, from []string) string { return from[rng.IntN(len(from))] }

// madeUp returns a graph, perhaps cyclic, whose texts are one or two pieces.
func madeUp(rng *rand.Rand, pieces []string) dbtest.Model {
	text := func() string { return pick(rng, pieces) + pick(rng, []string{"", "", pick(rng, pieces)}) }
	names := make([]string, 1+rng.IntN(6))
	for i := range names {
		names[i] = text()
	}
	m, kind := dbtest.Model{}, weights[rng.IntN(len(weights))]
	for _, name := range names {
		r := index.Record{Name: name, Label: pick(rng, []string{"", "", name, text()}), Sex: index.Sex(rng.IntN(3))}
		for range rng.IntN(4) {
			r.Parents = append(r.Parents, index.Link{Parent: pick(rng, names), Weight: pick(rng, kind)})
		}
		if rng.IntN(4) == 0 {
			r.Aliases, r.ReplacedBy, r.Selfed = []string{text(), pick(rng, names)}, []string{text()}, len(r.Parents) > 0
		}
		m.Put(r)
	}
	return m
}

func graphOf(m dbtest.Model) export.Graph {
	return func(visit func(*index.Record) error) error {
		for _, name := range m.Names() {
			r := m[name]
			if err := visit(&r); err != nil {
				return err
			}
		}
		return nil
	}
}

// held returns what a format keeps of a graph.
func held(m dbtest.Model, format source.Format) dbtest.Model {
	if format == source.JSONL {
		return m
	}
	kept := dbtest.Model{}
	for _, r := range m {
		k := index.Record{Name: r.Name, Parents: slices.Clone(r.Parents)}
		if format == source.DOT {
			k.Label = r.Label
		}
		for i := range k.Parents {
			if format == source.Parents {
				k.Parents[i].Weight = ""
			}
		}
		kept.Put(k)
	}
	return kept
}

// readBack holds text, read with no options and no extension, to a graph.
func readBack(t *testing.T, text []byte, m dbtest.Model, format source.Format) {
	t.Helper()
	got, src := dbtest.Model{}, source.Stream("stdin", bytes.NewReader(text), nil)
	err := src.Read(t.Context(), func(e *source.Entry) error {
		r := e.Record
		r.Parents, r.Aliases, r.ReplacedBy = slices.Clone(r.Parents), slices.Clone(r.Aliases), slices.Clone(r.ReplacedBy)
		got.Put(r)
		return nil
	})
	if err != nil || src.Format() != format || !got.Equal(held(m, format)) {
		t.Fatalf("%s reads back differently, as %q, with error %v:\n%.2000s", format, src.Format(), err, text)
	}
}

func roundTrip(t *testing.T, m dbtest.Model, mayRefuse bool) {
	t.Helper()
	for format, write := range writers {
		var b bytes.Buffer
		err := write(&b, graphOf(m))
		if err == nil {
			readBack(t, b.Bytes(), m, format)
		} else if !mayRefuse || format == source.JSONL || !errors.Is(err, db.ErrInvalid) || b.Len() > 0 {
			t.Fatalf("%s, after %d bytes: %v", format, b.Len(), err)
		}
	}
}

func TestHostileNames(t *testing.T) {
	rounds := corpus.Sized(120, 20000)
	rng := rand.New(rand.NewPCG(1, 2))
	for range rounds {
		roundTrip(t, madeUp(rng, awkward), false)
		roundTrip(t, madeUp(rng, slices.Concat(awkward, unfit)), true)
	}
}

func edges(pairs ...string) dbtest.Model {
	m := dbtest.Model{}
	for pair := range slices.Chunk(pairs, 2) {
		m.Put(index.Record{Name: pair[1], Parents: []index.Link{{Parent: pair[0]}}})
	}
	return m
}

func TestRowsThatLookLikeSomethingElse(t *testing.T) {
	for _, name := range awkward {
		roundTrip(t, dbtest.Model{name: {Name: name}}, false)
	}
	for _, pairs := range [][]string{
		{"parent", "child"}, {"child", "parent"}, {"PARENT", "Child", "a", "b"}, {"parents", "child"}, {"target", "source", "a", "b"},
		{"sire", "id", "dam", "id"}, {"2", "1", "3", "1"}, {"HEAD", "0", "_x", "1"}, {"0", "HEAD", "1", "_x"},
	} {
		roundTrip(t, edges(pairs...), false)
	}
}

func TestManyLongParents(t *testing.T) {
	r := index.Record{Name: "!"}
	for i := range 100 {
		r.Parents = append(r.Parents, index.Link{Parent: fmt.Sprintf("%0*d", index.MaxName, i)})
	}
	m := dbtest.Model{}
	m.Put(r)
	roundTrip(t, m, false)
}

func TestRefusalNamesTheName(t *testing.T) {
	for _, format := range []source.Format{source.Edges, source.Parents, source.DOT} {
		for _, name := range []string{"a\nb", "a\tb", "\xff", "e\u0301", "a\u00a0b"} {
			err := writers[format](new(bytes.Buffer), graphOf(edges("x", name)))
			if err == nil || !strings.Contains(err.Error(), strconv.QuoteToASCII(name)) || !strings.Contains(err.Error(), "jsonl") {
				t.Errorf("%s of %q: %v", format, name, err)
			}
		}
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	var b bytes.Buffer
	if err := export.Edges(&b, graphOf(edges("=A1", "+x", "=A1", "-1", "=A1", "-1+2", "=A1", "@f(1,2)"))); err != nil {
		t.Fatal(err)
	}
	const want = "parent\tchild\n_=A1\t_+x\n_=A1\t-1\n_=A1\t_-1+2\n_=A1\n_=A1\t\"_@f(1,2)\"\n"
	if got := strings.ReplaceAll(b.String(), "\u200b", "_"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func exported(t *testing.T, d *db.DB, format source.Format) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := d.Export(t.Context(), &b, format); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// rebuilt builds the JSON Lines of d, and makes sure of the digest.
func rebuilt(t *testing.T, d *db.DB) *db.DB {
	t.Helper()
	again := dbtest.Build(t, source.Stream("stdin", bytes.NewReader(exported(t, d, source.JSONL)), nil), bare)
	if got, want := dbtest.Info(t, again).Digest, dbtest.Info(t, d).Digest; got != want {
		t.Fatalf("the export builds to digest %s, not %s", got, want)
	}
	return again
}

func create(t *testing.T) *db.DB {
	t.Helper()
	return dbtest.Open(t, filepath.Join(t.TempDir(), "g.lcadb"), &db.Options{Index: build.Options{Condense: true}})
}

func put(t *testing.T, d *db.DB, m dbtest.Model) {
	t.Helper()
	err := d.Update(func(b *db.Batch) error {
		return graphOf(m)(func(r *index.Record) error { return b.Put(*r) })
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestHostileDatabaseKeepsItsDigest(t *testing.T) {
	corpus.SkipIfShort(t)
	rng := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		d := create(t)
		put(t, d, madeUp(rng, slices.Concat(awkward, unfit)))
		rebuilt(t, d)
	}
}

func TestEqualGraphsGiveEqualBytes(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	d := create(t)
	m := dbtest.Model{}
	for range 30 {
		batch := dbtest.RandomBatch(rng, m)
		if err := d.Update(batch.Apply); err != nil {
			t.Fatal(err)
		}
		m = batch.After
	}
	again := rebuilt(t, d)
	for format := range writers {
		text := exported(t, d, format)
		readBack(t, text, m, format)
		if !bytes.Equal(text, exported(t, again, format)) {
			t.Errorf("%s depends on how the graph came about", format)
		}
	}
}

func TestEmptyGraph(t *testing.T) {
	d := create(t)
	rebuilt(t, d)
	for _, format := range []source.Format{source.Edges, source.Parents, source.DOT, source.OBO} {
		if err := d.Export(t.Context(), new(bytes.Buffer), format); !errors.Is(err, db.ErrInvalid) {
			t.Errorf("%s: %v", format, err)
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestFailures(t *testing.T) {
	d := create(t)
	put(t, d, edges("a", "b"))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for format := range writers {
		if err := d.Export(t.Context(), fullDisk{}, format); !errors.Is(err, errFull) {
			t.Errorf("%s to a full disk: %v", format, err)
		}
		if err := d.Export(cancelled, new(bytes.Buffer), format); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: %v", format, err)
		}
	}
}

func TestCorpus(t *testing.T) {
	files := []string{
		corpus.Cargo, "ontology/so.obo", "gedcom/royal92.ged", "gedcom/bourbon-ancestris.ged", "gedcom/queen.ged", "pedigree/potato.csv",
		"pedigree/darwin-wedgwood.csv", "build/bazel-grpc-server.dot", "build/cmake-abseil.dot", "build/ninja-abseil.dot",
		"build/terraform-old-utf16.dot", "build/gomodgraph-grpc-v1.64.0.txt", "temporal/CollegeMsg.txt",
	}
	if corpus.Long() {
		files = append(files, corpus.Git, corpus.WordNet, "ontology/go-2013.obo.gz")
	}
	for _, file := range files {
		t.Run(file, func(t *testing.T) {
			d, m := dbtest.Build(t, source.File(corpus.Path(t, file), nil), bare), dbtest.Model{}
			rebuilt(t, d)
			dbtest.View(t, d, func(v *query.View) error {
				for id, err := range v.Vertices() {
					r, failed := v.Record(id)
					if err != nil || failed != nil {
						return errors.Join(err, failed)
					}
					m.Put(r)
				}
				return nil
			})
			for _, format := range slices.Sorted(maps.Keys(writers)) {
				readBack(t, exported(t, d, format), m, format)
			}
		})
	}
}
