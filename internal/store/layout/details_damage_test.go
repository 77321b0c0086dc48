package layout

import (
	"errors"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

// described returns a graph of two vertices, of which the second has the details.
func described(t *testing.T, rec index.Record, edges ...Edge) *Writer {
	t.Helper()
	w := NewWriter(Identity{})
	err := errors.Join(
		w.AddVertex([]byte("a"), nil),
		w.AddVertex([]byte("b"), PosList(nil).With(0)),
		w.Describe(1, &rec, edges),
	)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestMalformedEdgesAreCorrupt(t *testing.T) {
	const edgesAt = 3 // after an empty label and two empty lists
	for name, edges := range map[string]string{
		"a weight past the end":     "\x00\x0912345",
		"an unfinished position":    "\x00\x041234\x80",
		"no weight":                 "\x00\x041234\x00",
		"a position past the last":  "\x02\x0512345",
		"a position of 2 to the 32": "\x80\x80\x80\x80\x10\x011",
	} {
		w := described(t, index.Record{}, Edge{0, "12345"})
		copy(w.col[colDetails].Edit(edgesAt, len(edges)), edges)
		err := chunk.Try(func() error {
			w.EdgesInto(nil, 1)
			return nil
		})
		if !errors.Is(err, index.ErrCorrupt) {
			t.Errorf("%s: got %v, want ErrCorrupt", name, err)
		}
	}
}

func TestLabelOfEveryLength(t *testing.T) {
	for _, length := range []int{0, 1, 128, index.MaxName} {
		rec := index.Record{Label: strings.Repeat("x", length), Aliases: []string{strings.Repeat("y", index.MaxName)}}
		if got := described(t, rec).Label(1); got != rec.Label {
			t.Errorf("a label of %d bytes is read as %d", length, len(got))
		}
	}
}
