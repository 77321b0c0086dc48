package db_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// bbolt's sizes, in bytes.
const (
	boltPage    = 4096
	boltHeader  = 16
	boltElement = 16
	boltMetaEnd = 80
)

// A specimen is a sound database to do harm to, with what it must answer.
type specimen struct {
	content []byte
	sets    [][3]string
	answers dbtest.Transcript
	info    db.Info
	earlier string // the digest one commit before
}

// specimenRecords makes up a history with labels, aliases, weights, attributes and links.
func specimenRecords() (records []index.Record) {
	g, rng := gen.History(6, 400), rand.New(rand.NewPCG(6, 6))
	for v := range g.Vertices() {
		r := index.Record{Name: g.Name(v)}
		for _, parent := range g.Names(g.Parents(v)) {
			r.Parents = append(r.Parents, index.Link{Parent: parent, Weight: fmt.Sprint(v + gen.Vertex(rng.IntN(3)))})
		}
		if v%5 == 0 {
			r.Label, r.Aliases = strings.Repeat(fmt.Sprint(rng.Int32(), " "), 130), []string{fmt.Sprint("alias", v)}
		}
		if v%5 == 0 && v > 0 {
			r.Attributes = []index.Attribute{{Key: "path", Value: strings.Repeat(fmt.Sprint(v, "/"), 20)}}
			r.Links = []index.NamedLink{{Kind: index.LinkSpouse, To: g.Name(v - 3)}}
		}
		records = append(records, r)
	}
	return records
}

// specimens holds those made so far. Tests only read them, one test at a time.
var specimens = map[string]*specimen{}

func specimenOf(t *testing.T, c dbtest.Config, grown bool) *specimen {
	t.Helper()
	name := fmt.Sprint(c.Name, grown)
	if specimens[name] == nil {
		specimens[name] = newSpecimen(t, c, grown)
	}
	return specimens[name]
}

// newSpecimen returns a file that was written whole, or one grown by appends and
// edits, whose free pages hold stale copies and whose head has a tail.
func newSpecimen(t *testing.T, c dbtest.Config, grown bool) *specimen {
	t.Helper()
	d := newLiveDB(t, c.Options)
	model := dbtest.Model{}
	records := specimenRecords()
	s := new(specimen)
	put := func(records ...index.Record) {
		s.earlier = dbtest.Info(t, d.DB).Digest
		d.must(d.Update(func(b *db.Batch) (err error) {
			for _, r := range records {
				model.Put(r)
				err = errors.Join(err, b.Put(r))
			}
			return err
		}))
	}
	put(records[:340]...)
	d.must(d.Compact(t.Context(), nil))
	for batch := range slices.Chunk(records[340:], 20) {
		put(batch...)
	}
	gone := records[397].Name
	d.must(errors.Join(model.Remove(gone), d.Update(func(b *db.Batch) error { return b.Remove(gone) })))
	put(index.Record{Name: records[390].Name, Parents: []index.Link{{Parent: "stranger", Weight: "1"}}})
	put(index.Record{Name: records[7].Name, Label: "seven"})
	if !grown {
		d.must(d.Compact(t.Context(), nil))
	}
	c.Serves(t, d.DB)
	d.must(model.Check(t, d.DB))

	for _, set := range [][3]int{{25, 40, 7}, {30, 380, 201}, {399, 350, 390}} {
		s.sets = append(s.sets, [3]string{records[set[0]].Name, records[set[1]].Name, records[set[2]].Name})
	}
	s.sets[0][0] = "alias25"
	s.take(t, d.DB)
	d.must(d.Close())
	s.content = bytesOf(t, d.path)
	return s
}

// take notes what d answers.
func (s *specimen) take(t *testing.T, d *db.DB) {
	t.Helper()
	var err error
	s.info = dbtest.Info(t, d)
	s.answers, err = dbtest.Transcribe(d, s.sets)
	wantError(t, err, nil)
}

// changed returns the specimen as an update leaves it.
func (s *specimen) changed(t *testing.T, update func(*db.Batch) error) *specimen {
	t.Helper()
	path, next := placeFile(t, s.content), &specimen{sets: s.sets, earlier: s.info.Digest}
	d := dbtest.Open(t, path, nil)
	wantError(t, d.Update(update), nil)
	next.take(t, d)
	wantError(t, d.Close(), nil)
	next.content = bytesOf(t, path)
	return next
}

// edit appends a merge, gives an old vertex a parent, and changes a label.
func (s *specimen) edit(b *db.Batch) error {
	link := func(parent string) index.Link { return index.Link{Parent: parent, Weight: "500"} }
	return errors.Join(
		b.Put(index.Record{Name: "merge", Parents: []index.Link{link(s.sets[2][0]), link(s.sets[2][1])}}),
		b.Put(index.Record{Name: s.sets[1][1], Parents: []index.Link{link("newcomer")}}),
		b.SetLabel(s.sets[1][0], strings.Repeat("label ", 600)),
	)
}

// ask ends the test unless each answer from the file at path is the specimen's
// or ErrCorrupt. It returns how many were ErrCorrupt, or -1 if Open was.
func (s *specimen) ask(t *testing.T, path string) (refused int) {
	t.Helper()
	d, err := db.Open(path, &db.Options{ReadOnly: true})
	if err != nil {
		wantError(t, err, db.ErrCorrupt)
		return -1
	}
	defer d.Close()
	answers, err := dbtest.Transcribe(d, s.sets)
	wantError(t, err, nil)
	refused, err = answers.Compare(s.answers)
	wantError(t, err, nil)
	info, err := d.Info()
	if err != nil {
		wantError(t, err, db.ErrCorrupt)
		return refused + 1
	}
	if info.Digest != s.info.Digest || info.Depth != s.info.Depth || info.Edges != s.info.Edges {
		t.Fatalf("the file is %+v, want %+v", info, s.info)
	}
	return refused
}

// wantWhole ends the test unless path holds a sound copy of the specimen.
func (s *specimen) wantWhole(t *testing.T, path string) {
	t.Helper()
	_, err := db.Check(t.Context(), path)
	wantError(t, err, nil)
	if refused := s.ask(t, path); refused != 0 {
		t.Fatalf("a file that passed its check refuses questions (%d)", refused)
	}
}

// placeFile writes a file in a folder of its own. Its name does not say that it
// is a database.
func placeFile(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	wantError(t, os.WriteFile(path, content, 0o600), nil)
	return path
}

// A pagesByType lists the pages of a file by type, as bbolt sees them: "meta",
// "branch", "leaf", "freelist" or "free". An overflow page has none.
type pagesByType map[string][]int

func pagesOf(t *testing.T, content []byte) pagesByType {
	t.Helper()
	b, err := bolt.Open(placeFile(t, content), 0, &bolt.Options{ReadOnly: true, PreLoadFreelist: true})
	wantError(t, err, nil)
	defer b.Close()
	pages := pagesByType{}
	wantError(t, b.View(func(tx *bolt.Tx) error {
		for id := 0; ; id++ {
			p, err := tx.Page(id)
			if p == nil {
				return err
			}
			pages[p.Type] = append(pages[p.Type], id)
			if p.Type != "free" {
				id += p.OverflowCount
			}
		}
	}), nil)
	return pages
}

// newestMeta returns the number of the meta page with the last commit.
func newestMeta(content []byte) int {
	const commit = 64
	if binary.NativeEndian.Uint64(content[commit:]) > binary.NativeEndian.Uint64(content[boltPage+commit:]) {
		return 0
	}
	return 1
}

// sampleOf returns all the cases, or under -short only the first few.
func sampleOf[T any](cases []T, few int) []T {
	if testing.Short() {
		return cases[:few]
	}
	return cases
}

// sized returns usual, or short under -short.
func sized(usual, short int) int {
	if testing.Short() {
		return short
	}
	return usual
}
