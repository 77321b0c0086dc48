package gen

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
)

// A Shape is a family of graphs.
type Shape struct {
	Name string
	// Make returns a member with n vertices.
	Make func(seed uint64, n int) *Graph
}

// Shapes returns every family, with proportions that follow the size.
func Shapes() []Shape {
	side := func(n int) int { return 2 + int(math.Sqrt(float64(n))) }
	return []Shape{
		{"forest", Forest},
		{"history", History},
		{"pedigree", Pedigree},
		{"herd", func(seed uint64, n int) *Graph { return Herd(seed, n, 2*side(n), 3) }},
		{"random-mating", func(seed uint64, n int) *Graph { return RandomMating(seed, n, side(n)) }},
		{"dense-layers", func(seed uint64, n int) *Graph { return DenseLayers(seed, n, side(n)) }},
		{"many-roots", ManyRoots},
		{"chain", Chain},
		{"many-parents", ManyParents},
		{"collapsed", Collapsed},
	}
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// A grower adds vertices under names whose order says nothing of their position.
type grower struct {
	*Graph
	rng  *rand.Rand
	salt uint32
}

// grow returns a graph of n vertices; parents chooses those of each.
func grow(seed uint64, n int, parents func(g grower, v int) []Vertex) *Graph {
	rng := newRand(seed)
	g := grower{new(Graph), rng, rng.Uint32()}
	for v := range n {
		// An odd factor permutes the 32-bit numbers, so names are distinct.
		scrambled := (uint32(v) + g.salt) * 0x9E3779B1
		g.Add("v"+strconv.FormatUint(uint64(scrambled), 36), parents(g, v)...)
	}
	return g.Graph
}

func (g grower) oneIn(n int) bool { return g.rng.IntN(n) == 0 }

// among picks a vertex of [lo, hi), leaving out what lies before the first.
func (g grower) among(lo, hi int) Vertex {
	lo = max(lo, 0)
	return Vertex(lo + g.rng.IntN(hi-lo))
}

// Forest returns n vertices with at most one parent each, in trees that have
// both long paths and wide fans.
func Forest(seed uint64, n int) *Graph {
	return grow(seed, n, func(g grower, v int) []Vertex {
		switch {
		case v == 0 || g.oneIn(2+n/4):
			return nil
		case g.oneIn(3):
			return []Vertex{g.among(0, v)}
		default:
			return []Vertex{g.among(v-3, v)}
		}
	})
}

// Chain returns a path of n vertices, from vertex 0 down.
func Chain(seed uint64, n int) *Graph {
	return grow(seed, n, func(_ grower, v int) []Vertex {
		if v == 0 {
			return nil
		}
		return []Vertex{Vertex(v - 1)}
	})
}

// Pedigree returns n individuals in overlapping generations, with founders
// who marry in, unknown parents, and full and half siblings.
func Pedigree(seed uint64, n int) *Graph {
	living := 4 + n/8
	return grow(seed, n, func(g grower, v int) []Vertex {
		switch {
		case v < 2 || g.oneIn(6):
			return nil
		case g.oneIn(3):
			return g.Parents(Vertex(v - 1))
		case g.oneIn(5):
			return []Vertex{g.among(v-living, v)}
		default:
			return []Vertex{g.among(v-living, v), g.among(v-living, v)}
		}
	})
}

// Herd returns n animals in generations of the given size. Each has a sire
// from among the first few of the generation before, and a dam from the rest.
// sires is at least 1 and less than size.
func Herd(seed uint64, n, size, sires int) *Graph {
	return grow(seed, n, func(g grower, v int) []Vertex {
		if v < size {
			return nil
		}
		elders := v - v%size - size
		return []Vertex{g.among(elders, elders+sires), g.among(elders+sires, elders+size)}
	})
}

// RandomMating returns n individuals in generations of the given size, at
// least 2, half of each being sires. Ancestor sets compress badly in it.
func RandomMating(seed uint64, n, size int) *Graph { return Herd(seed, n, size, size/2) }

// DenseLayers returns n vertices in layers of the given width. Half of the
// possible edges join a layer to the next, and a few skip layers.
func DenseLayers(seed uint64, n, width int) *Graph {
	return grow(seed, n, func(g grower, v int) []Vertex {
		if v < width {
			return nil
		}
		var parents []Vertex
		layer := v - v%width
		for p := layer - width; p < layer; p++ {
			if g.oneIn(2) {
				parents = append(parents, Vertex(p))
			}
		}
		if g.oneIn(4) {
			parents = append(parents, g.among(0, layer))
		}
		return parents
	})
}

// ManyRoots returns n vertices of which about half are roots, so that most
// pairs are unrelated.
func ManyRoots(seed uint64, n int) *Graph {
	return grow(seed, n, func(g grower, v int) []Vertex {
		if v == 0 || g.oneIn(2) {
			return nil
		}
		parents := make([]Vertex, 1+g.rng.IntN(3))
		for i := range parents {
			parents[i] = g.among(0, v)
		}
		return parents
	})
}

// ManyParents returns n vertices. The last is a child of all but the one
// before it, which is a child of about half; the rest form shallow trees.
func ManyParents(seed uint64, n int) *Graph {
	return grow(seed, n, func(g grower, v int) []Vertex {
		var parents []Vertex
		switch {
		case v >= n-2:
			for _, p := range g.rng.Perm(max(n-2, 0)) {
				if v == n-1 || g.oneIn(2) {
					parents = append(parents, Vertex(p))
				}
			}
		case v > 0 && g.oneIn(4):
			parents = append(parents, g.among(0, v))
		}
		return parents
	})
}

// Collapsed returns n vertices in levels of two, each a parent of both below.
// The number of paths doubles with each level.
func Collapsed(seed uint64, n int) *Graph {
	return grow(seed, n, func(_ grower, v int) []Vertex {
		if v < 2 {
			return nil
		}
		above := Vertex(v - v%2 - 2)
		return []Vertex{above, above + 1}
	})
}

// History returns n commits, named by 40 hexadecimal digits: a main line, and
// topic branches that fork from its recent past and are merged or abandoned.
// Some topics merge the main line or each other first, making criss-crosses.
func History(seed uint64, n int) *Graph {
	h := history{grower: grower{Graph: new(Graph), rng: newRand(seed)}, seed: seed}
	for h.Len() < n {
		h.step()
	}
	return h.Graph
}

type history struct {
	grower
	seed   uint64
	main   []Vertex // the commits of the main line
	topics []Vertex // the tips of the open branches
}

func (h *history) commit(parents ...Vertex) Vertex {
	var key [16]byte
	binary.LittleEndian.PutUint64(key[:], h.seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(h.Len()))
	sum := sha256.Sum256(key[:])
	return h.Add(hex.EncodeToString(sum[:20]), parents...)
}

// step adds at most one commit.
func (h *history) step() {
	const maxTopics, recent = 16, 24
	if len(h.main) == 0 {
		h.main = append(h.main, h.commit())
		return
	}
	tip, t := h.main[len(h.main)-1], h.rng.IntN(len(h.topics)+1)
	if t == len(h.topics) || h.oneIn(5) {
		if len(h.topics) < maxTopics {
			base := h.main[h.among(len(h.main)-recent, len(h.main))]
			h.topics = append(h.topics, h.commit(base))
		}
		return
	}
	switch percent := h.rng.IntN(100); {
	case percent < 55:
		h.topics[t] = h.commit(h.topics[t])
	case percent < 65:
		h.main = append(h.main, h.commit(tip))
	case percent < 70:
		h.topics[t] = h.commit(h.topics[t], tip)
	case percent < 75:
		h.topics[t] = h.commit(h.topics[t], h.topics[h.rng.IntN(len(h.topics))])
	case percent < 96:
		h.main = append(h.main, h.commit(tip, h.topics[t]))
		fallthrough
	default:
		h.topics = slices.Delete(h.topics, t, t+1)
	}
}

// Pairs returns count pairs of the vertices of g, each drawn uniformly.
// g is not empty.
func (g *Graph) Pairs(seed uint64, count int) [][2]Vertex {
	rng := newRand(seed)
	pairs := make([][2]Vertex, count)
	for i := range pairs {
		pairs[i] = [2]Vertex{Vertex(rng.IntN(g.Len())), Vertex(rng.IntN(g.Len()))}
	}
	return pairs
}
