package layout

import (
	"errors"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

func TestRecordInBothOrders(t *testing.T) {
	w := NewWriter(Identity{})
	err := errors.Join(
		w.AddVertex([]byte("a"), nil),
		w.AddVertex([]byte("b"), nil),
		w.AddVertex([]byte("c"), PosList(nil).With(1).With(0)),
		w.Describe(2, &index.Record{Label: "Sea"}, []Edge{{1, "1"}, {0, "9"}, {0, "10"}}),
	)
	if err != nil {
		t.Fatal(err)
	}
	for _, depth := range []uint32{0, 0, 1} {
		w.AddOrder(depth, 0)
	}
	want := []index.Link{{Parent: "b", Weight: "1"}, {Parent: "a", Weight: "9"}, {Parent: "a", Weight: "10"}}
	var rec index.Record
	w.Record(2, &rec)
	if rec.Label != "Sea" || !slices.Equal(rec.Parents, want) {
		t.Errorf("in the order given: got %+v, want the edges %v", rec, want)
	}
	slices.Reverse(want)
	w.CanonicalRecord(2, &rec)
	if rec.Label != "Sea" || !slices.Equal(rec.Parents, want) {
		t.Errorf("in canonical order: got %+v, want the edges %v", rec, want)
	}
}

func TestMalformedDetailsAreCorrupt(t *testing.T) {
	w := NewWriter(Identity{})
	err := errors.Join(w.AddVertex([]byte("a"), nil), w.Describe(0, &index.Record{Label: "A"}, nil))
	if err != nil {
		t.Fatal(err)
	}
	w.col[colDetails].Edit(0, 1)[0] = 100 // the length of the label
	func() {
		defer chunk.Catch(&err)
		w.Record(0, new(index.Record))
	}()
	if !errors.Is(err, index.ErrCorrupt) {
		t.Errorf("got %v, want ErrCorrupt", err)
	}
}
