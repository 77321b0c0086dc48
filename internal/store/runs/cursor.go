package runs

import "sort"

// A Cursor steps down the runs of a set without allocating. It reads the
// bitmap only if it has to stop there.
type Cursor struct {
	// Run is where the cursor stands. A run that crosses a multiple of 65,536
	// may come in pieces.
	Run

	prefix Pos
	base   Pos // of the open container
	middle Bitmap
	open   []byte // the runs of the open container that lie below Run
	passed int    // containers that are open or left behind, from the top
}

// Start puts the cursor on the highest run of s.
func (c *Cursor) Start(s Set) {
	*c = Cursor{Run: s.Last, prefix: s.Lead, middle: s.Middle}
}

// Seek moves down to the highest run that starts at or below p, and reports
// whether there is one. The current run must start above p.
func (c *Cursor) Seek(p Pos) bool {
	if p >= c.prefix && c.seekMiddle(p) {
		return true
	}
	c.Run = Run{0, c.prefix - 1}
	return c.prefix > 0
}

func (c *Cursor) seekMiddle(p Pos) bool {
	for len(c.open) == 0 || runAt(c.open, 0, c.base).Lo > p {
		n := c.middle.containers()
		i := n - c.passed - 1
		if i >= 0 && c.middle.base(i, n) > p {
			i = sort.Search(i, func(j int) bool { return c.middle.base(j, n) > p }) - 1
		}
		if i < 0 {
			return false
		}
		c.open = c.middle.container(i, n)
		c.base = c.middle.base(i, n)
		c.passed = n - i
	}
	// The container's first run starts at or below p. Try its last few runs, where
	// the answer usually is, before searching.
	const few = 8
	at := len(c.open) - runSize
	for tries := few; tries > 0 && runAt(c.open, at, c.base).Lo > p; tries-- {
		at -= runSize
	}
	if runAt(c.open, at, c.base).Lo > p {
		lo, n := 0, at/runSize
		for n > 1 {
			half := n / 2
			if c.base|Pos(le.Uint16(c.open[runSize*(lo+half):])) <= p {
				lo += half
			}
			n -= half
		}
		at = runSize * lo
	}
	c.Run = runAt(c.open, at, c.base)
	c.open = c.open[:at]
	return true
}

// Meet moves two cursors down to their next overlap, and returns it.
func Meet(a, b *Cursor) (Run, bool) {
	for {
		switch {
		case a.Lo > b.Hi:
			if !a.Seek(b.Hi) {
				return Run{}, false
			}
		case b.Lo > a.Hi:
			if !b.Seek(a.Hi) {
				return Run{}, false
			}
		default:
			return Run{max(a.Lo, b.Lo), min(a.Hi, b.Hi)}, true
		}
	}
}

// Pass moves two cursors past the overlap that Meet returned, and reports
// whether they can meet again.
func Pass(a, b *Cursor) bool {
	if a.Lo < b.Lo {
		a, b = b, a
	}
	if a.Lo == 0 {
		return false
	}
	return a.Seek(a.Lo - 1)
}

// Contains reports whether p is in the set.
func (s *Set) Contains(p Pos) bool {
	var c Cursor
	c.Start(*s)
	return (c.Lo <= p || c.Seek(p)) && p <= c.Hi
}

// Overlap returns the number of positions that two sets share. It steps down
// their runs, and allocates nothing.
func Overlap(s, t *Set) (n int) {
	var a, b Cursor
	a.Start(*s)
	b.Start(*t)
	for {
		run, ok := Meet(&a, &b)
		if !ok {
			return n
		}
		n += int(run.Hi-run.Lo) + 1
		if !Pass(&a, &b) {
			return n
		}
	}
}
