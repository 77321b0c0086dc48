package decompose

import (
	"context"
	"math/bits"
	"slices"

	"github.com/lcadb/lcadb/internal/support/progress"
)

// A Relation says which vertices precede which: a [Closure], or [Edges]. The
// methods that take found, which is empty, append to it and return it.
type Relation interface {
	// lastAmong returns the last predecessor of v in a set that does not hold v.
	lastAmong(set bitRow, v Vertex) (last Vertex, ok bool)
	// supports returns the predecessors of v in the highest layer below limit
	// that holds any.
	supports(l *layering, v Vertex, limit int, found []Vertex) []Vertex
	// dependents returns the successors of v in the layer just above its own.
	dependents(l *layering, v Vertex, found []Vertex) []Vertex
}

// A layering is the procedure of Grandoni, Italiano, Łukasiewicz, Parotsidis
// and Uznański (2021). Each vertex lies one layer above its highest remaining
// predecessor, so a layer is an antichain and a chain leads down from any vertex
// through every layer below it.
//
// The predecessors of a vertex in the layer just below it are its supports. When
// the last of them is removed, the vertex drops to a lower layer. Here is the
// graph of the package comment, with a width of 3 and a height of 3:
//
//		layer 2   d
//		layer 1   b c
//		layer 0   a        c          c e f      g
//		          (1)      (2)        (3)        (4)
//
//	 1. d reaches the last layer, so a b d is removed as a chain.
//	 2. c has lost its only support, a, and drops.
//	 3. e and f fill layer 0, which is removed as an antichain.
//	 4. g has no predecessor left. The layers that remain are antichains too.
//
// Vertices only move down, and each layer that one passes costs O(width). With
// width*height near n, that is O(n²) in all.
type layering struct {
	rel    Relation
	width  int // a layer with this many members is removed as an antichain
	height int // a vertex in the last of this many layers is removed with a chain

	layers    [][]Vertex
	locations []location
	inside    bitRow   // a bit for each vertex that is in a layer
	unstable  bitRow   // a bit for each vertex whose last support has gone
	pending   int      // the number of those bits
	earliest  int      // no word of unstable before this has one
	found     []Vertex // scratch for the methods of rel

	chains, antichains [][]Vertex
}

// A location says where a vertex is in the layers.
type location struct {
	layer    int // or outside
	slot     int // position in the layer
	supports int // predecessors in the layer just below
}

// outside is the layer of a vertex that is not yet inserted, or is removed.
const outside = -1

func newLayering(rel Relation, n, width, height int) *layering {
	l := &layering{rel: rel, width: width, height: height}
	l.locations = make([]location, n)
	l.inside = newBitRow(n)
	l.unstable = newBitRow(n)
	for v := range l.locations {
		l.locations[v].layer = outside
	}
	return l
}

// run inserts the vertices in order. The layers left at the end are
// antichains, and are added to those removed earlier, lowest first.
func (l *layering) run(ctx context.Context) error {
	for v := range l.locations {
		if err := progress.Step(ctx, stage, v, len(l.locations)); err != nil {
			return err
		}
		l.put(Vertex(v), len(l.layers))
		l.settle()
	}
	l.antichains = append(l.antichains, l.layers...)
	return nil
}

// put places v above its highest predecessor below limit, and at once takes out
// the chain or antichain that it completes.
func (l *layering) put(v Vertex, limit int) {
	l.found = l.rel.supports(l, v, limit, l.found[:0])
	layer := 0
	if len(l.found) > 0 {
		layer = l.locations[l.found[0]].layer + 1
	}
	if layer == len(l.layers) {
		l.layers = slices.Grow(l.layers, 1)[:layer+1] // reuses an emptied layer's memory
	}
	l.locations[v] = location{layer: layer, slot: len(l.layers[layer]), supports: len(l.found)}
	l.layers[layer] = append(l.layers[layer], v)
	l.inside.add(v)
	switch {
	case layer+1 == l.height:
		l.chains = append(l.chains, l.takeAll(l.chainTo(v)))
	case len(l.layers[layer]) == l.width:
		l.antichains = append(l.antichains, l.takeAll(slices.Clone(l.layers[layer])))
	}
}

// keepHighest adds a to found, whose vertices lie in the layer highest, or starts
// found anew if a lies higher but still below limit.
func (l *layering) keepHighest(found []Vertex, highest, limit int, a Vertex) ([]Vertex, int) {
	layer := l.locations[a].layer
	if layer < highest || layer >= limit {
		return found, highest
	}
	if layer > highest {
		found = found[:0]
	}
	return append(found, a), layer
}

// chainTo returns v and one vertex from each layer below it, lowest first. It
// prefers late vertices, which tend to have more descendants yet to come.
func (l *layering) chainTo(v Vertex) []Vertex {
	chain := make([]Vertex, l.locations[v].layer+1)
	for i := len(chain) - 1; i > 0; i-- {
		chain[i] = v
		l.found = l.rel.supports(l, v, i, l.found[:0])
		v = slices.Max(l.found)
	}
	chain[0] = v
	return chain
}

func (l *layering) takeAll(vertices []Vertex) []Vertex {
	for _, v := range vertices {
		l.take(v)
	}
	return vertices
}

// take removes v from its layer, and marks as unstable the vertices whose only
// support it was.
func (l *layering) take(v Vertex) {
	l.found = l.rel.dependents(l, v, l.found[:0])
	for _, d := range l.found {
		l.locations[d].supports--
		if l.locations[d].supports == 0 {
			l.unstable.add(d)
			l.earliest = min(l.earliest, int(d/64))
			l.pending++
		}
	}
	at := l.locations[v]
	members := l.layers[at.layer]
	last := members[len(members)-1]
	members[at.slot] = last
	l.locations[last].slot = at.slot
	l.layers[at.layer] = members[:len(members)-1]
	l.locations[v].layer = outside
	l.inside.remove(v)
}

// settle drops each unstable vertex to where it now belongs. Its successors lie
// above the layer it leaves, so it supports none of them where it lands. The
// order of the drops does not matter to the bounds, but lowest first saves most
// vertices a second drop.
func (l *layering) settle() {
	for l.pending > 0 {
		for l.unstable[l.earliest] == 0 {
			l.earliest++
		}
		v := Vertex(64*l.earliest + bits.TrailingZeros64(l.unstable[l.earliest]))
		l.unstable.remove(v)
		l.pending--
		l.drop(v)
	}
	l.earliest = len(l.unstable)
	for n := len(l.layers); n > 0 && len(l.layers[n-1]) == 0; n-- {
		l.layers = l.layers[:n-1]
	}
}

// drop moves v down, unless it has been removed since it became unstable.
func (l *layering) drop(v Vertex) {
	if from := l.locations[v].layer; from != outside {
		l.take(v)
		l.put(v, from-1)
	}
}
