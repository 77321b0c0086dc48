//go:build !amd64 || purego

package kernel

// Without vector kernels the portable ones take every element.

func vectorPart(_, _ int) int { return 0 }

func orVector(dst, src []uint64) { orPortable(dst, src) }

func maxMinVector(dst, src []uint16, limit uint16) { maxMinPortable(dst, src, limit) }

func trimVector(cells []uint16, floor uint16) int { return trimPortable(cells, floor) }

func raiseVector(cells []uint16, open, set []uint64, value uint16) {
	raisePortable(cells, open, set, value)
}

func streamVector(dst, src []uint16) { copy(dst, src) }
