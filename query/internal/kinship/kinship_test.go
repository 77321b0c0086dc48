package kinship

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

func youngestFirst(a, b Node) int { return cmp.Compare(b, a) }

func solve(t *testing.T, p *Pedigree) {
	t.Helper()
	if err := p.Solve(func(int, int) error { return nil }); err != nil {
		t.Fatal(err)
	}
}

// narrow returns a deep pedigree in which parents are among the last few born.
func narrow(seed uint64, n int) *Pedigree {
	rng, p := rand.New(rand.NewPCG(seed, 1)), New(youngestFirst)
	for i := range n {
		parent := func() Node {
			if rng.IntN(12) == 0 {
				return Unknown
			}
			return Node(max(0, i-rng.IntN(6)))
		}
		p.Add(parent(), parent())
	}
	return p
}

func TestEitherPivotGivesTheCanonicalSum(t *testing.T) {
	for seed := range uint64(corpus.Sized(3, 10)) {
		p := narrow(seed, corpus.Sized(260, 260))
		solve(t, p)
		other := p.Column()
		for a := range Node(len(p.individuals)) {
			for b := Node(1); b < a; b++ {
				want := other.canonicalSum(a, b).hi / scale
				if ab, ba := p.Kinship(a, b), other.Kinship(b, a); ab != want || ba != want {
					t.Fatalf("seed %d: %d and %d have %x and %x, want %x", seed, a, b, ab, ba, want)
				}
			}
		}
	}
}

func TestSumsNearAMidpointAreNotSure(t *testing.T) {
	for lo, want := range map[float64]bool{0: true, 0x1p-54: true, 0x1p-53: false, 0x1p-53 - 0x1p-95: false, -0x1p-54: false} {
		if got := (doubleDouble{1, lo}).roundsSurely(0x1p-90); got != want {
			t.Errorf("1%+x: sure is %t", lo, got)
		}
	}
}

func TestDoubleDoubleKeepsTheLowBits(t *testing.T) {
	exact := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	x, y, z := 1.0/3, 1e-7, 0.7
	got := doubleDouble{hi: x}.plus(doubleDouble{hi: y}).times(z)
	miss := exact(x)
	miss.Add(miss, exact(y)).Mul(miss, exact(z)).Sub(miss, exact(got.hi)).Sub(miss, exact(got.lo))
	if off, _ := miss.Float64(); math.Abs(off) > 0x1p-104 {
		t.Errorf("off by %x", off)
	}
}

func TestUnderflowIsGradual(t *testing.T) {
	corpus.SkipIfShort(t)
	p := New(youngestFirst)
	root := p.Add(Unknown, Unknown)
	line := []Node{root}
	for i := range 2500 {
		line = append(line, p.Add(line[i], Unknown))
	}
	solve(t, p)
	for i, n := range line {
		want := math.Ldexp(0.5, -i)
		if up, down := p.Kinship(n, root), p.Kinship(root, n); up != want || down != want {
			t.Fatalf("%d generations: %g and %g, want %g", i, up, down, want)
		}
	}
}

func TestSolveResumes(t *testing.T) {
	whole, broken := narrow(7, 200), narrow(7, 200)
	solve(t, whole)
	stop := errors.New("stop")
	if err := broken.Solve(func(done, _ int) error {
		if done > 50 {
			return stop
		}
		return nil
	}); !errors.Is(err, stop) {
		t.Fatalf("got %v, want the step's error", err)
	}
	solve(t, broken)
	for m, want := range whole.inbreeding {
		if got := broken.Inbreeding(Mating(m)); got != want {
			t.Fatalf("mating %d has %v, want %v", m, got, want)
		}
	}
}

// The child of a and of its descendant 53 generations down has a kinship with a
// of 2^-2 + 2^-55, which is midway between two float64s.
func TestAMidpointIsSummedInCanonicalOrder(t *testing.T) {
	p := New(youngestFirst)
	descend := func(n Node, generations int) Node {
		for range generations {
			n = p.Add(n, Unknown)
		}
		return n
	}
	a := descend(Unknown, exactDepth)
	child := p.Add(a, descend(a, 53))
	solve(t, p)
	c := p.Column()
	if got := c.Kinship(a, child); got != 0.25 || c.canonical == nil {
		t.Errorf("kinship %x, in canonical order: %t; want 0.25 and true", got, c.canonical != nil)
	}
}
