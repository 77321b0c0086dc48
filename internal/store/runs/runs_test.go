package runs

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"
)

// randomList returns a set that is not empty: tiny and crowded, about the edge
// of a container, or spread over dozens of containers, some of them full.
func randomList(rng *rand.Rand, shape int) List {
	s := [...]struct{ from, span, length, runs int }{
		{0, 40, 4, 8}, {65500, 80, 9, 8}, {0, 3 << 16, 900, 200}, {0, 40 << 16, 2 << 16, 20}, {0, 70 << 16, 3, 200},
	}[shape%5]
	var rs []Run
	if rng.IntN(2) == 0 {
		rs = append(rs, Run{0, Pos(rng.IntN(s.length))})
	}
	for range 1 + rng.IntN(s.runs) {
		lo := s.from + rng.IntN(s.span)
		rs = append(rs, Run{Pos(lo), Pos(lo + rng.IntN(s.length))})
	}
	return Normalize(rs)
}

func library(l List) *roaring.Bitmap {
	b := roaring.New()
	for _, r := range l {
		b.AddRange(uint64(r.Lo), uint64(r.Hi)+1)
	}
	return b
}

func stored(l List) Set {
	prefix, middle, last := Split(l)
	return Set{Lead: prefix, Last: last, Middle: Encode(nil, middle)}
}

func same(a, b *roaring.Bitmap) bool {
	n := a.GetCardinality()
	return n == b.GetCardinality() && n == a.AndCardinality(b)
}

func wantSet(t *testing.T, what string, got List, want *roaring.Bitmap) {
	t.Helper()
	for i, r := range got {
		if r.Lo > r.Hi || i > 0 && r.Lo <= got[i-1].Hi+1 {
			t.Fatalf("%s: runs are out of order or touch: %v", what, got)
		}
	}
	if !same(library(got), want) || uint64(got.Count()) != want.GetCardinality() {
		t.Fatalf("%s differs from the library's: %v", what, got)
	}
}

func eachPair(f func(a, b List)) {
	rng := rand.New(rand.NewPCG(1, 2))
	pairs := 300
	if testing.Short() {
		pairs = 50
	}
	for shape := range pairs {
		f(randomList(rng, shape), randomList(rng, shape))
	}
}

func TestAlgebra(t *testing.T) {
	var dst, spare List
	eachPair(func(a, b List) {
		x, y := library(a), library(b)
		dst = Union(dst, a, b)
		wantSet(t, "union", dst, roaring.Or(x, y))
		dst = Intersect(dst, a, b)
		wantSet(t, "intersection", dst, roaring.And(x, y))
		wantSet(t, "normal form", Normalize(slices.Concat(a, b)), roaring.Or(x, y))
		wantSet(t, "difference", slices.Clone(a).Subtract(b, &spare), roaring.AndNot(x, y))
	})
}

func TestLibraryReadsOurBytes(t *testing.T) {
	var b Bitmap
	most := 0
	eachPair(func(l, _ List) {
		b = Encode(b, l)
		most = max(most, b.containers())
		read := roaring.New()
		if n, err := read.FromBuffer(b); err != nil || n != int64(len(b)) {
			t.Fatalf("the library read %d of %d bytes: %v", n, len(b), err)
		}
		wantSet(t, "bitmap", l, read)
	})
	if most < 32 {
		t.Errorf("no set had more than %d containers", most)
	}
	b = Encode(b, nil)
	if len(b) != 0 {
		t.Errorf("the empty set is % x", b)
	}
}

func TestStoredSet(t *testing.T) {
	eachPair(func(l, other List) {
		s, want := stored(l), library(l)
		if got := s.AppendTo(nil); !slices.Equal(got, l) || uint64(s.Count()) != want.GetCardinality() {
			t.Fatalf("%v came back as %v, of %d", l, got, s.Count())
		}
		for _, r := range slices.Concat(l, other) {
			for _, p := range []Pos{max(r.Lo, 1) - 1, r.Lo, r.Hi, r.Hi + 1} {
				if in := want.Contains(uint32(p)); s.Contains(p) != in || l.Contains(p) != in {
					t.Fatalf("%d in %v: want %v", p, l, in)
				}
			}
		}
	})
}

func TestCursorsMeetAtTheIntersection(t *testing.T) {
	eachPair(func(a, b List) {
		var x, y Cursor
		x.Start(stored(a))
		y.Start(stored(b))
		var met []Run
		for more := true; more; more = Pass(&x, &y) {
			r, ok := Meet(&x, &y)
			if !ok {
				break
			}
			if len(met) > 0 && r.Hi >= met[len(met)-1].Lo {
				t.Fatalf("%v came after %v", r, met)
			}
			met = append(met, r)
		}
		want := roaring.And(library(a), library(b))
		wantSet(t, "overlaps", Normalize(met), want)
		first, second := stored(a), stored(b)
		if got := Overlap(&first, &second); uint64(got) != want.GetCardinality() {
			t.Fatalf("Overlap gives %d, want %d", got, want.GetCardinality())
		}
	})
}

func TestAppendToLeavesEarlierRunsAlone(t *testing.T) {
	s := stored(List{{5, 6}, {9, 9}})
	got := s.AppendTo(List{{2, 4}})
	if want := (List{{2, 4}, {5, 6}, {9, 9}}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
