package layout

import (
	"math/rand/v2"
	"testing"

	"github.com/lcadb/lcadb/internal/store/runs"
)

func TestEarliestMatchesAScan(t *testing.T) {
	const n = 2000
	rng := rand.New(rand.NewPCG(3, 4))
	for name, depthOf := range map[string]func(p int) int{
		"random":      func(int) int { return rng.IntN(50) },
		"rising":      func(p int) int { return p },
		"one chain":   func(p int) int { return n - p },
		"noisy chain": func(p int) int { return n - p + rng.IntN(9) },
		"saw":         func(p int) int { return n - p/300*40 - p%300 },
	} {
		w, keys := NewWriter(Identity{}), make([]int, n)
		for p, rank := range rng.Perm(n) {
			depth := depthOf(p)
			keys[p] = depth*n + rank
			w.AddOrder(uint32(depth), uint32(rank+1))
		}
		scan := func(lo, hi, first Pos) Pos {
			for p := lo; p <= hi; p++ {
				if first == NoPos || keys[p] > keys[first] {
					first = p
				}
			}
			return first
		}
		for i := range 3000 {
			hi, soFar := Pos(rng.IntN(n-1)), NoPos
			lo := hi - Pos(rng.IntN(min(int(hi), 1<<(i%12))+1))
			if rng.IntN(2) == 0 {
				soFar = hi + 1 + Pos(rng.IntN(n-1-int(hi)))
			}
			var earliest Earliest
			if soFar != NoPos {
				w.Consider(&earliest, runs.Run{Lo: soFar, Hi: soFar})
			}
			final := w.Consider(&earliest, runs.Run{Lo: lo, Hi: hi})
			if want := scan(lo, hi, soFar); earliest.Pos() != want || final && want != scan(0, hi, soFar) || lo == 0 && !final {
				t.Fatalf("%s: %d to %d after %d gives %d, final %v; want %d", name, lo, hi, soFar, earliest.Pos(), final, want)
			}
		}
	}
}
