//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// vectorPart returns how many of n elements the vector kernels take: a multiple
// of lanes, which is a power of two, or none on a processor without AVX2.
func vectorPart(n, lanes int) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return n &^ (lanes - 1)
}

// The assembly checks no bounds. Each length must come from vectorPart, and be
// above 0.

//go:noescape
func orVector(dst, src []uint64)

//go:noescape
func maxMinVector(dst, src []uint16, limit uint16)

//go:noescape
func trimVector(cells []uint16, floor uint16) int

//go:noescape
func raiseVector(cells []uint16, open, set []uint64, value uint16)

// streamVector copies the whole cache lines of dst, which has 64 cells or more.
//
//go:noescape
func streamVector(dst, src []uint16)
