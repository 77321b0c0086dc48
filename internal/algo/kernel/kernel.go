// Package kernel holds the inner loops that fill the LCA table. Each has a
// portable version and an AVX2 one, chosen at run time; the purego build tag
// leaves only the portable ones.
//
// No kernel allocates. A source may be longer than its destination, and may be
// the same slice, but must not overlap it otherwise.
package kernel

import "math/bits"

const (
	cellLanes = 16 // cells in a vector
	wordLanes = 4  // words in a vector
)

// Or sets dst[i] |= src[i].
func Or(dst, src []uint64) {
	src = src[:len(dst)]
	n := vectorPart(len(dst), wordLanes)
	if n > 0 {
		orVector(dst[:n], src)
	}
	orPortable(dst[n:], src[n:])
}

// Max sets dst[i] = max(dst[i], src[i]).
func Max(dst, src []uint16) { MaxMin(dst, src, 0xFFFF) }

// MaxMin sets dst[i] = max(dst[i], min(src[i], limit)): one term of a row of a
// (max, min) product.
func MaxMin(dst, src []uint16, limit uint16) {
	src = src[:len(dst)]
	n := vectorPart(len(dst), cellLanes)
	if n > 0 {
		maxMinVector(dst[:n], src, limit)
	}
	maxMinPortable(dst[n:], src[n:], limit)
}

// Trim returns the length of cells without its trailing cells of floor or more.
func Trim(cells []uint16, floor uint16) int {
	n := vectorPart(len(cells), cellLanes)
	rest := len(cells) - n
	if n > 0 {
		if end := trimVector(cells[rest:], floor); end > 0 {
			return rest + end
		}
	}
	return trimPortable(cells[:rest], floor)
}

// Raise sets cells[i] = max(cells[i], value) for each bit i that is set in
// both open and set, and clears those bits in open: one term of a row of a Boolean
// product with witnesses. There must be 64 cells for each word of open.
func Raise(cells []uint16, open, set []uint64, value uint16) {
	cells, set = cells[:64*len(open)], set[:len(open)]
	if vectorPart(len(open), 1) > 0 {
		raiseVector(cells, open, set, value)
		return
	}
	raisePortable(cells, open, set, value)
}

// Stream copies src to dst without filling the cache, for memory that is not read
// again soon. A short slice, or a processor without AVX2, gets a plain copy.
func Stream(dst, src []uint16) {
	src = src[:len(dst)]
	if vectorPart(len(dst), 4*cellLanes) == 0 {
		copy(dst, src)
		return
	}
	// The stores need whole cache lines, so copy takes the two ends.
	const edge = 2 * cellLanes
	streamVector(dst, src)
	copy(dst[:edge], src)
	copy(dst[len(dst)-edge:], src[len(dst)-edge:])
}

func orPortable(dst, src []uint64) {
	for i, s := range src[:len(dst)] {
		dst[i] |= s
	}
}

func maxMinPortable(dst, src []uint16, limit uint16) {
	for i, s := range src[:len(dst)] {
		dst[i] = max(dst[i], min(s, limit))
	}
}

func trimPortable(cells []uint16, floor uint16) int {
	n := len(cells)
	for n > 0 && cells[n-1] >= floor {
		n--
	}
	return n
}

func raisePortable(cells []uint16, open, set []uint64, value uint16) {
	for i, s := range set[:len(open)] {
		s &= open[i]
		open[i] ^= s
		for ; s != 0; s &= s - 1 {
			j := 64*i + bits.TrailingZeros64(s)
			cells[j] = max(cells[j], value)
		}
	}
}
