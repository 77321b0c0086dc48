package build

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
)

// These say when a closure is worth a forecast, and when it is worth thinning, which
// leaves out some sets and makes a query read those of the parents. Tests lower them.
var (
	leastForecast = 1 << 13 // vertices
	// leastThinned is the size of bitmaps that no cache holds anyway.
	leastThinned = float64(64 << 20)
	// mostKept is the share of that size which thinning may leave.
	mostKept = 0.5
)

const (
	// A round of the forecast samples a vertex for each bit of a word.
	roundSize  = 64
	mostRounds = 32
	// scattered is the bytes of bitmap a vertex above which the parents' given order is
	// given up. It is a twentieth of a usual file, and below it that order answers sooner.
	scattered = 6
	// certainty is how many standard errors must lie between a forecast and a limit.
	certainty = 4
)

// planClosure reports whether the closure of a whole graph may fit its budget, and
// decides whether to thin it. It may number the vertices again.
func (p *plan) planClosure(ctx context.Context, s layout.Settings) (bool, error) {
	if closureBudget(s, p.end()) < 0 {
		return false, nil
	}
	if len(p.order) < leastForecast || p.merges() == 0 {
		return true, nil
	}
	budget := float64(p.bitmapBudget(s))
	f := forecast{plan: p, random: rand.New(rand.NewPCG(1, 2)), reached: make([]uint64, p.end())}
	f.sample()
	if f.whole().mean > scattered*float64(p.end()) {
		if err := p.numberSharedFirst(ctx); err != nil {
			return false, err
		}
		f.samples = nil
		f.sample()
	}
	if f.whole().mean < min(budget, leastThinned)/2 {
		return true, nil
	}

	omitted := p.setsToOmit()
	for range mostRounds - 1 {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if f.whole().isPrecise() || f.without(omitted).surelyAbove(budget) {
			break
		}
		f.sample()
	}
	whole, thinned := f.whole(), f.without(omitted)
	if whole.mean < leastThinned || thinned.mean > mostKept*whole.mean {
		return !whole.surelyAbove(budget), nil
	}
	if thinned.surelyAbove(budget) {
		return false, nil
	}
	if err := p.numberByContribution(ctx); err != nil {
		return false, err
	}
	p.omitted = p.setsToOmit()
	return true, nil
}

// setsToOmit chooses, by position, vertices with two parents that need no set, since
// both parents keep theirs. It begins with the leaves, whose sets are the largest.
func (p *plan) setsToOmit() []bool {
	omitted := make([]bool, p.end())
	needed := make([]bool, p.end())
	var parents []pos
	for at := p.end(); at > 0; {
		at--
		parents = p.dagParents(parents, at)
		omitted[at] = len(parents) == 2 && !needed[at]
		if omitted[at] || sharesBitmap(at, parents) {
			for _, parent := range parents {
				needed[parent] = true
			}
		}
	}
	return omitted
}

// A forecast knows the sizes of some ancestor sets, without storing any.
type forecast struct {
	*plan
	random  *rand.Rand
	reached []uint64 // by position: which of a round's vertices it is an ancestor of
	samples []sampledSet
}

type sampledSet struct {
	at    pos
	bytes float64
}

// sample finds the sets of one random vertex from each 64th of the positions, in one
// pass. Their sizes leave out the headers of the bitmaps, so they err on the low side.
func (f *forecast) sample() {
	clear(f.reached)
	var chosen [roundSize]pos
	count := uint64(f.end())
	for i := range chosen {
		chosen[i] = pos((uint64(i)*count + f.random.Uint64N(count)) / roundSize)
		f.reached[chosen[i]] |= 1 << i
	}
	var runCounts [roundSize]int
	var parents []pos
	var above uint64
	for at := f.end(); at > 0; {
		at--
		here := f.reached[at]
		for begun := here &^ above; begun != 0; begun &= begun - 1 {
			runCounts[bits.TrailingZeros64(begun)]++
		}
		above = here
		if here == 0 {
			continue
		}
		parents = f.dagParents(parents, at)
		for _, parent := range parents {
			f.reached[parent] |= here
		}
	}
	for i, at := range chosen {
		s := sampledSet{at: at}
		if !sharesBitmap(at, f.dagParents(parents, at)) {
			s.bytes = float64(runs.LeastBitmapSize(runCounts[i]))
		}
		f.samples = append(f.samples, s)
	}
}

// An estimate is a size in bytes, with its standard error. One huge set among small
// ones raises the error as much as the mean, so it settles nothing.
type estimate struct{ mean, deviation float64 }

func (e estimate) surelyAbove(limit float64) bool { return e.mean-certainty*e.deviation > limit }

func (e estimate) isPrecise() bool { return certainty*e.deviation <= e.mean/8 }

func (f *forecast) whole() estimate { return f.without(nil) }

// without estimates all the bitmaps but those omitted.
func (f *forecast) without(omitted []bool) estimate {
	var sum, squares float64
	for _, s := range f.samples {
		if omitted == nil || !omitted[s.at] {
			sum += s.bytes
			squares += s.bytes * s.bytes
		}
	}
	n, all := float64(len(f.samples)), float64(f.end())
	variance := max(squares-sum*sum/n, 0) / (n - 1)
	return estimate{mean: all * sum / n, deviation: all * math.Sqrt(variance/n)}
}
