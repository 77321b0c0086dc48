package weighted

import (
	"math/bits"
	"slices"
	"sync"
)

// A sweep takes the edges in order of weight, and keeps for each vertex a word
// of the sources that have reached it. An edge passes the tail's sources to the
// head, and those that are new there have their answer, which is written once.
//
// A vertex that gains sources may have to pass them on by edges already taken.
// It waits in a queue until the level ends. It gains at most once for each bit,
// which bounds how often its edges are read again.
type sweep struct {
	*table
	reached []uint64 // by vertex
	queued  []bool   // by vertex
	queue   []Vertex
	spare   []Vertex

	busy  sync.WaitGroup // a block is being filled
	found []uint64       // by source, then by word of members
	cells []uint32       // by source, then by member: an index in texts
	// texts has only the weights that are answers in this block. They stay in the
	// cache, where those of the whole graph would not.
	texts  []string
	latest Level // of the last text
}

func (t *table) newSweep() *sweep {
	s, ok := t.sweeps.Get().(*sweep)
	if !ok {
		s = &sweep{reached: make([]uint64, t.Len()), queued: make([]bool, t.Len())}
	}
	rows := len(t.blocks[0]) // no block is wider
	s.table = t
	s.cells = slices.Grow(s.cells[:0], rows*len(t.set))[:rows*len(t.set)]
	s.found = slices.Grow(s.found[:0], rows*t.words)[:rows*t.words]
	return s
}

func (s *sweep) release() {
	s.busy.Wait()
	s.sweeps.Put(s)
}

// start begins to fill the rows of a block of sources.
func (s *sweep) start(sources []int) { s.busy.Go(func() { s.fill(sources) }) }

func (s *sweep) row(r, source int) Row {
	return Row{
		Source: source,
		Found:  s.found[r*s.words:][:s.words],
		cells:  s.cells[r*len(s.set):][:len(s.set)],
		texts:  s.texts,
	}
}

func (s *sweep) fill(sources []int) {
	s.texts = s.texts[:0]
	clear(s.reached)
	for r, i := range sources {
		s.reached[s.set[i]] = 1 << r
	}
	if s.measure == Arrival {
		s.ascend()
	} else {
		s.descend()
	}
	for r, i := range sources {
		s.reached[s.set[i]] &^= 1 << r
	}
	s.collect(len(sources))
}

// ascend finds arrivals. A path can use an edge that was taken earlier only if
// the two have the same level, so only that level is read again.
func (s *sweep) ascend() {
	arcs, reached := s.arcs, s.reached
	for i := nextUsefulArc(arcs, reached, 0); i < len(arcs); i = nextUsefulArc(arcs, reached, i) {
		first := arcs[i]
		if !s.chained[i] {
			s.propagate(first.from, first.To, first.Level)
			i++
			continue
		}
		for ; i < len(arcs) && arcs[i].Level == first.Level; i++ {
			a := arcs[i]
			if s.propagate(a.from, a.To, a.Level) && s.chained[i] {
				s.enqueue(a.To)
			}
		}
		s.drainQueue(first.Level, first.Level)
	}
}

// nextUsefulArc returns the first arc from i on that has a source to pass on. Most
// have none, and this loop is kept apart so that it stays in registers.
//
//go:noinline
func nextUsefulArc(arcs []arc, reached []uint64, i int) int {
	for ; uint(i) < uint(len(arcs)); i++ {
		if a := &arcs[i]; reached[a.from]&^reached[a.To] != 0 {
			break
		}
	}
	return i
}

// descend finds bottlenecks. Any edge already taken can follow a new one.
func (s *sweep) descend() {
	for i, a := range slices.Backward(s.arcs) {
		if s.propagate(a.from, a.To, a.Level) {
			s.enqueue(a.To)
		}
		if len(s.queue) > 0 && (i == 0 || s.arcs[i-1].Level != a.Level) {
			s.drainQueue(a.Level, ^Level(0))
		}
	}
}

// propagate passes sources along an edge, and reports whether any was new.
func (s *sweep) propagate(from, to Vertex, level Level) bool {
	fresh := s.reached[from] &^ s.reached[to]
	if fresh == 0 {
		return false
	}
	s.reached[to] |= fresh
	if column := s.columns[to]; column != outside {
		if len(s.texts) == 0 || level != s.latest {
			s.texts = append(s.texts, s.Texts[level])
			s.latest = level
		}
		cells := s.cells[column:]
		stride := len(s.set)
		text := uint32(len(s.texts) - 1)
		for ; fresh != 0; fresh &= fresh - 1 {
			cells[bits.TrailingZeros64(fresh)*stride] = text
		}
	}
	return true
}

func (s *sweep) enqueue(v Vertex) {
	if !s.queued[v] {
		s.queued[v] = true
		s.queue = append(s.queue, v)
	}
}

// drainQueue passes on the sources of the queued vertices, over edges from level
// up to most, until no vertex gains any. An abandoned sweep only empties the queue,
// which leaves it one pass over the edges.
func (s *sweep) drainQueue(level, most Level) {
	for len(s.queue) > 0 {
		s.queue, s.spare = s.spare[:0], s.queue
		for _, v := range s.spare {
			s.queued[v] = false
			if s.abandoned.Load() {
				continue
			}
			for _, step := range s.out(v, level) {
				if step.Level > most {
					break
				}
				if s.propagate(v, step.To, level) {
					s.enqueue(step.To)
				}
			}
		}
	}
}

// collect fills found. It is the transpose of reached, which has the sources of
// each member.
func (s *sweep) collect(rows int) {
	for w := range s.words {
		var square [wordBits]uint64
		for i, v := range s.set[w*wordBits : min((w+1)*wordBits, len(s.set))] {
			square[i] = s.reached[v]
		}
		transpose(&square)
		for r := range rows {
			s.found[r*s.words+w] = square[r]
		}
	}
}

// transpose mirrors a square of bits, by swapping ever smaller quarters.
func transpose(m *[wordBits]uint64) {
	mask := uint64(1)<<(wordBits/2) - 1
	for half := wordBits / 2; half > 0; half /= 2 {
		for i := 0; i < wordBits; i = (i + half + 1) &^ half {
			swapped := (m[i]>>half ^ m[i+half]) & mask
			m[i] ^= swapped << half
			m[i+half] ^= swapped
		}
		mask ^= mask << (half / 2)
	}
}
