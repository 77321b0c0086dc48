package query_test

import (
	"errors"
	"iter"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

func TestRecordPutsParentsInCanonicalOrder(t *testing.T) {
	d := dbtest.Build(t, weightedSource("b,x,9", "a,x,5", "b,x,10", "z,x,7", "a,z,1"), build.Options{})
	inView(t, d, func(v *query.View) {
		rec, err := v.Record(idsNamed(t, v, "x")[0])
		want := []index.Link{{Parent: "z", Weight: "7"}, {Parent: "a", Weight: "5"}, {Parent: "b", Weight: "10"}, {Parent: "b", Weight: "9"}}
		if err != nil || !slices.Equal(rec.Parents, want) {
			t.Errorf("got %v, %v; want %v", rec.Parents, err, want)
		}
	})
}

func TestIDPastTheLastIsRefused(t *testing.T) {
	inView(t, buildArrows(t, "A>B", build.Options{}), func(v *query.View) {
		past := slices.Max(idsNamed(t, v, "A", "B")) + 1
		got, err := v.AppendName([]byte("kept"), past)
		if !errors.Is(err, query.ErrInvalidID) || string(got) != "kept" {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

func TestMembersRefusesARemovedVertex(t *testing.T) {
	g := gen.Chain(1, 500) // large enough that one removal compacts nothing
	last := g.Name(499)
	d := dbtest.Open(t, dbtest.File(t, dbtest.Source(g), dbtest.Walk.Options), nil)
	var members func(*query.View) error
	inView(t, d, func(v *query.View) {
		set, err := v.AncestorSet(idsNamed(t, v, last)...)
		dbtest.Must(t, err)
		members = func(later *query.View) error { return endOf(later.Members(set)) }
	})
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Remove(last) }))
	if err := d.View(members); !errors.Is(err, query.ErrInvalidID) {
		t.Errorf("got %v", err)
	}
}

// A loop that outlives its view ends with ErrClosed, not with the answers that
// were already worked out.
func TestInbreedingsStopWhenTheViewEnds(t *testing.T) {
	var next func() (query.Coefficient, error, bool)
	inView(t, dbtest.Walk.Build(t, gen.Pedigree(1, 20)), func(v *query.View) {
		var stop func()
		next, stop = iter.Pull2(v.Inbreedings(t.Context(), nil))
		t.Cleanup(stop)
		_, err, _ := next()
		dbtest.Must(t, err)
	})
	if _, err, _ := next(); !errors.Is(err, query.ErrClosed) {
		t.Errorf("got %v", err)
	}
}

func TestChildrenOfOneSelfedParentAreFullSiblings(t *testing.T) {
	g := &breeding{names: []string{"p", "x", "y"}, parents: [][2]int{{-1, -1}, {0, 0}, {0, 0}}}
	rel, descents := relationOf(t, g.store(t, 0, 0), "x", "y", 5)
	if termsOf(rel) != "sibling" || !slices.Equal(descents, []string{"p/x/y/"}) {
		t.Errorf("got %s, by %q", termsOf(rel), descents)
	}
}
