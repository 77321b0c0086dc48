package runs

import "encoding/binary"

const (
	runCookie   = 12347 // begins a portable bitmap that has run containers
	offsetsFrom = 4     // fewer containers than this have no table of offsets

	countAt   = 2 // the offset of the number of containers
	flagsAt   = 4 // the offset of the run flags
	sizeAt    = 2 // the offset of the cardinality within a key entry
	entrySize = 4 // of a key entry, and of an offset
	runsAt    = 2 // the offset of the runs within a container
	runSize   = 4
)

var le = binary.LittleEndian

// A Bitmap is a portable roaring bitmap of run containers, or no bytes for
// the empty set. A container holds the positions that share their high 16 bits,
// its key. With n containers, the little-endian layout is:
//
//	2 bytes        runCookie
//	2 bytes        n - 1
//	(n+7)/8 bytes  run flags: a set bit for each container
//	n * 4 bytes    key entries: the key, and the cardinality - 1
//	n * 4 bytes    the offset of each container, if n >= offsetsFrom
//	n containers   the number of runs in 2 bytes, then for each run
//	               its start and its length - 1, in 2 bytes each
type Bitmap []byte

// Encode returns l as a bitmap in the storage of dst.
func Encode(dst Bitmap, l List) Bitmap {
	if len(l) == 0 {
		return dst[:0]
	}
	n := 0     // the number of containers
	last := -1 // the key of the last one counted
	for _, r := range l {
		n += int(r.Hi>>16) - max(int(r.Lo>>16)-1, last)
		last = int(r.Hi >> 16)
	}
	b := le.AppendUint32(dst[:0], runCookie|uint32(n-1)<<16)
	for left := n; left > 0; left -= 8 {
		b = append(b, byte(1<<min(left, 8)-1))
	}
	keys := len(b)
	b = append(b, make([]byte, headerSize(n)-keys)...)

	from := l[0].Lo // the next position to encode
	for i := range n {
		key := from >> 16
		start := len(b)
		var size Pos
		b = append(b, 0, 0)
		for len(l) > 0 && from>>16 == key {
			to := min(l[0].Hi, from|0xFFFF)
			b = le.AppendUint32(b, uint32(from&0xFFFF|(to-from)<<16))
			size += to - from + 1
			from = to + 1
			if to == l[0].Hi {
				l = l[1:]
				if len(l) > 0 {
					from = l[0].Lo
				}
			}
		}
		le.PutUint16(b[start:], uint16((len(b)-start-runsAt)/runSize))
		le.PutUint32(b[keys+entrySize*i:], uint32(key|(size-1)<<16))
		if n >= offsetsFrom {
			le.PutUint32(b[keys+entrySize*(n+i):], uint32(start))
		}
	}
	return b
}

// LeastBitmapSize returns the fewest bytes in the bitmap of a [Set] of so many runs.
func LeastBitmapSize(runCount int) int {
	const outside = 2 // the prefix and the last run
	return runSize * max(runCount-outside, 0)
}

// keysAt is the offset of the keys and cardinalities of n containers.
func keysAt(n int) int { return flagsAt + (n+7)/8 }

func headerSize(n int) int {
	if n >= offsetsFrom {
		return keysAt(n) + 2*entrySize*n
	}
	return keysAt(n) + entrySize*n
}

func (b Bitmap) containers() int {
	if len(b) == 0 {
		return 0
	}
	return int(le.Uint16(b[countAt:])) + 1
}

// base returns the lowest position that container i of n can hold.
func (b Bitmap) base(i, n int) Pos { return Pos(le.Uint16(b[keysAt(n)+entrySize*i:])) << 16 }

// container returns the runs of container i of n: a start and a length less
// one, in two bytes each.
func (b Bitmap) container(i, n int) []byte {
	at := headerSize(n)
	if n >= offsetsFrom {
		at = int(le.Uint32(b[keysAt(n)+entrySize*(n+i):]))
	} else {
		for range i {
			at += runsAt + runSize*int(le.Uint16(b[at:]))
		}
	}
	return b[at+runsAt : at+runsAt+runSize*int(le.Uint16(b[at:]))]
}

func runAt(container []byte, at int, base Pos) Run {
	packed := Pos(le.Uint32(container[at:]))
	lo := base | packed&0xFFFF
	return Run{lo, lo + packed>>16}
}

// A Set is the stored form of an ancestor set: the positions below Lead, those
// of Middle, and the run Last, which ends at the vertex itself. Keeping the two
// outer runs out of the bitmap lets a stretch of vertices share one, and saves
// every bitmap a container for each full block of 65,536.
//
//	0         Lead                     Last.Lo   Last.Hi
//	##########....###..#....####.......###########
//	  prefix          Middle               Last
type Set struct {
	Lead   Pos
	Last   Run
	Middle Bitmap
}

// Split returns the parts of a list that is not empty.
func Split(l List) (prefix Pos, middle List, last Run) {
	middle, last = l[:len(l)-1], l[len(l)-1]
	if len(middle) > 0 && middle[0].Lo == 0 {
		prefix, middle = middle[0].Hi+1, middle[1:]
	}
	return prefix, middle, last
}

// AppendTo appends the runs of s to dst, without joining the first to dst's last.
func (s *Set) AppendTo(dst List) List {
	from := len(dst)
	if s.Lead > 0 {
		dst = append(dst, Run{0, s.Lead - 1})
	}
	for i, n := 0, s.Middle.containers(); i < n; i++ {
		c, base := s.Middle.container(i, n), s.Middle.base(i, n)
		first := runAt(c, 0, base)
		if last := len(dst) - 1; last >= from && dst[last].Hi+1 == first.Lo {
			dst[last].Hi = first.Hi
		} else {
			dst = append(dst, first)
		}
		for at := runSize; at < len(c); at += runSize {
			dst = append(dst, runAt(c, at, base))
		}
	}
	return append(dst, s.Last)
}

// Count returns the number of positions, from the bitmap's header alone.
func (s *Set) Count() int {
	count := int(s.Lead) + int(s.Last.Hi-s.Last.Lo) + 1
	for i, n := 0, s.Middle.containers(); i < n; i++ {
		count += int(le.Uint16(s.Middle[keysAt(n)+entrySize*i+sizeAt:])) + 1
	}
	return count
}
