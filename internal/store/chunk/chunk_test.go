package chunk

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A fixture is two columns of a file, and the bytes that they should hold.
type fixture struct {
	*testing.T
	rng     *rand.Rand
	file    *boltfile.File
	writer  *boltfile.Writer
	store   *Store
	columns *[2]Column
	model   [2][]byte
	extents []Extent
	tail    []byte
}

func (r *fixture) open(tx *boltfile.Tx) {
	r.store = NewStore(tx, r.tail)
	r.columns = new([2]Column)
	for i := range r.columns {
		r.store.Open(&r.columns[i], "column", boltfile.DerivedSection|boltfile.Key(i)<<48, r.extents[i])
	}
}

func (r *fixture) random(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(r.rng.IntN(4))
	}
	return b
}

func (r *fixture) expect(i int, off int64, b []byte) {
	r.model[i] = append(r.model[i], make([]byte, max(0, int(off)+len(b)-len(r.model[i])))...)
	copy(r.model[i][off:], b)
}

// newFixture makes a file whose full chunks were flushed as they were written.
func newFixture(t *testing.T, seed uint64) *fixture {
	r := &fixture{T: t, rng: rand.New(rand.NewPCG(seed, 0)), extents: make([]Extent, 2)}
	path := filepath.Join(t.TempDir(), "columns")
	out, err := boltfile.Replace(t.Context(), path, 0)
	must(t, err)
	r.open(nil)
	for n := range 6 {
		b := r.random(Size/2 + r.rng.IntN(Size))
		c := &r.columns[n%2]
		r.expect(n%2, c.Append(b), b)
		must(t, out.Write(nil, c.Flush()))
	}
	var puts []boltfile.Put
	r.extents, r.tail, puts = r.store.Finish()
	must(t, errors.Join(out.Write([]byte("head"), puts), out.Install()))
	out.Close()
	r.writer, err = boltfile.OpenWriter(t.Context(), path, 0)
	must(t, err)
	r.file, err = r.writer.OpenReader()
	must(t, err)
	t.Cleanup(func() { must(t, errors.Join(r.file.Close(), r.writer.Close())) })
	return r
}

func (r *fixture) change() {
	i := r.rng.IntN(2)
	c := &r.columns[i]
	switch op := r.rng.IntN(20); {
	case op == 0:
		c.Reset()
		r.model[i] = nil
	case op == 1:
		c.Grow(c.Len() + r.rng.Int64N(2*Size))
		r.expect(i, c.Len(), nil)
	case op == 2:
		b := r.random(r.rng.IntN(3 * Size))
		r.expect(i, c.Len(), b)
		c.Write(b)
	case op < 8:
		b := r.random(1 + r.rng.IntN(2000))
		off := c.Append(b)
		if off%Size+int64(len(b)) > Size {
			r.Fatalf("%d bytes at %d span two chunks", len(b), off)
		}
		r.expect(i, off, b)
	default:
		off := r.rng.Int64N(c.Len() + 100)
		b := r.random(min(1+r.rng.IntN(40), int(Size-off%Size)))
		copy(c.Edit(off, len(b)), b)
		r.expect(i, off, b)
	}
}

func (r *fixture) check(when string) {
	for i, want := range r.model {
		if c := &r.columns[i]; !bytes.Equal(c.Bytes(0, int(c.Len()), nil), want) {
			r.Fatalf("%s, column %d differs from the model", when, i)
		}
	}
}

func TestColumnsMatchTheModel(t *testing.T) {
	corpus.SkipIfShort(t)
	tails, folds := 0, 0
	for seed := range uint64(3) {
		r := newFixture(t, seed)
		for n := range 60 {
			tx, err := r.file.Begin()
			must(t, err)
			r.open(tx)
			r.check("once committed")
			if n%2 == 0 {
				r.open(tx) // so that edits meet chunks that were never read
			}
			for range r.rng.IntN(8) {
				r.change()
			}
			r.check("before the commit")
			var puts []boltfile.Put
			r.extents, r.tail, puts = r.store.Finish()
			tails += min(len(r.tail), 1)
			folds += min(len(puts), 1)
			must(t, r.writer.Commit([]byte("head"), puts))
			tx.End()
		}
	}
	if tails < 10 || folds < 10 {
		t.Errorf("only %d commits left a tail and %d folded one", tails, folds)
	}
}

func TestChunkOfAnotherCommitIsCorrupt(t *testing.T) {
	r := newFixture(t, 1)
	must(t, r.writer.Commit([]byte("head"), []boltfile.Put{{Key: boltfile.DerivedSection, Value: r.random(Size)}}))
	tx, err := r.file.Begin()
	must(t, err)
	defer tx.End()
	r.open(tx)
	func() {
		defer Catch(&err)
		r.columns[0].Chunk(0)
	}()
	if !errors.Is(err, index.ErrCorrupt) {
		t.Errorf("got %v, want ErrCorrupt", err)
	}
}

func TestColumnLongerThanTheFileIsCorrupt(t *testing.T) {
	r := newFixture(t, 1)
	tx, err := r.file.Begin()
	must(t, err)
	defer tx.End()
	r.extents[0].Size = tx.Size() + maxTailChunks*Size
	must(t, caught(func() { r.open(tx) }))
	r.extents[0].Size++
	if err := caught(func() { r.open(tx) }); !errors.Is(err, index.ErrCorrupt) {
		t.Errorf("got %v, want ErrCorrupt", err)
	}
}
