package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// everySpan visits every length up to most at every offset within a vector. The
// buffers have room on both sides, so comparing them whole catches stray writes.
// Under -short it visits a fifth of the spans.
func everySpan(most, lanes int, visit func(r *rand.Rand, size, from, to int)) {
	r := rand.New(rand.NewPCG(1, 2))
	for n := range most + 1 {
		for from := 1; from <= lanes; from++ {
			if testing.Short() && (n+from)%5 != 0 {
				continue
			}
			visit(r, most+3*lanes, from, from+n)
		}
	}
}

// randomCell favours the values at which signed and unsigned order differ.
func randomCell(r *rand.Rand) uint16 {
	if r.IntN(2) == 0 {
		return []uint16{0, 1, 0x7FFF, 0x8000, 0xFFFE, 0xFFFF}[r.IntN(6)]
	}
	return uint16(r.Uint32())
}

// randomWord is mostly empty, so that whole vectors are too.
func randomWord(r *rand.Rand) uint64 {
	return []uint64{0, 0, 0, 1 << r.IntN(64), r.Uint64(), 1<<64 - 1}[r.IntN(6)]
}

func random[T uint16 | uint64](r *rand.Rand, n int, draw func(*rand.Rand) T) []T {
	s := make([]T, n)
	for i := range s {
		s[i] = draw(r)
	}
	return s
}

func TestOr(t *testing.T) {
	everySpan(40, wordLanes, func(r *rand.Rand, size, from, to int) {
		for shift := range wordLanes {
			got, src := random(r, size, randomWord), random(r, size, randomWord)[shift:]
			want := slices.Clone(got)
			Or(got[from:to], src)
			orPortable(want[from:to], src)
			if !slices.Equal(got, want) {
				t.Fatalf("[%d:%d]: %x, want %x", from, to, got, want)
			}
		}
	})
}

func TestMaxMin(t *testing.T) {
	everySpan(100, cellLanes, func(r *rand.Rand, size, from, to int) {
		for shift := range cellLanes {
			got, src := random(r, size, randomCell), random(r, size, randomCell)[shift:]
			want, limit := slices.Clone(got), randomCell(r)
			MaxMin(got[from:to], src, limit)
			maxMinPortable(want[from:to], src, limit)
			if !slices.Equal(got, want) {
				t.Fatalf("[%d:%d], limit %x: %x, want %x", from, to, limit, got, want)
			}
		}
	})
}

func TestTrim(t *testing.T) {
	everySpan(70, cellLanes, func(r *rand.Rand, size, from, to int) {
		floor := max(1, randomCell(r))
		cells := random(r, size, randomCell)[from:to]
		for want := len(cells); want >= 0; want-- {
			if want > 0 {
				cells[want-1] = min(floor-1, randomCell(r))
			}
			if got, portable := Trim(cells, floor), trimPortable(cells, floor); got != want || portable != want {
				t.Fatalf("%x, floor %x: %d, portable %d, want %d", cells, floor, got, portable, want)
			}
			if want > 0 {
				cells[want-1] = max(floor, randomCell(r))
			}
		}
	})
}

func TestRaise(t *testing.T) {
	everySpan(18, wordLanes, func(r *rand.Rand, size, from, to int) {
		for shift := range cellLanes {
			got, gotOpen := random(r, 64*size, randomCell), random(r, size, randomWord)
			want, wantOpen := slices.Clone(got), slices.Clone(gotOpen)
			gotSet := random(r, size, randomWord)[shift%wordLanes:]
			wantSet, value := gotSet, randomCell(r)
			if r.IntN(4) == 0 {
				gotSet, wantSet = gotOpen[from:], wantOpen[from:]
			}
			Raise(got[1+shift:], gotOpen[from:to], gotSet, value)
			raisePortable(want[1+shift:], wantOpen[from:to], wantSet, value)
			if !slices.Equal(got, want) || !slices.Equal(gotOpen, wantOpen) {
				t.Fatalf("words [%d:%d], cells from %d: the versions differ", from, to, 1+shift)
			}
		}
	})
}

func TestStream(t *testing.T) {
	everySpan(170, 2*cellLanes, func(r *rand.Rand, size, from, to int) {
		got, src := random(r, size, randomCell), random(r, size, randomCell)[r.IntN(cellLanes):]
		want := slices.Clone(got)
		Stream(got[from:to], src)
		copy(want[from:to], src)
		if !slices.Equal(got, want) {
			t.Fatalf("[%d:%d]: %x, want %x", from, to, got, want)
		}
	})
}

func TestShortOperandsNeverReachAssembly(t *testing.T) {
	for name, call := range map[string]func(){
		"Or":          func() { Or(make([]uint64, 8), make([]uint64, 7)) },
		"MaxMin":      func() { MaxMin(make([]uint16, 32), make([]uint16, 31), 1) },
		"Raise cells": func() { Raise(make([]uint16, 127), make([]uint64, 2), make([]uint64, 2), 1) },
		"Raise set":   func() { Raise(make([]uint16, 128), make([]uint64, 2), make([]uint64, 1), 1) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no bounds check")
				}
			}()
			call()
		})
	}
}
