// Package callmark tells a function that it was called from inside a given
// callback, so that a call that would wait for itself can fail instead.
//
// Go has no goroutine identity that is cheap to read. A mark is therefore
// spelled in binary on the call stack, a frame to a digit: setting one costs
// nanoseconds, and only the rare call that checks pays for a stack walk.
// Mark 6, or 110 in binary, puts these calls on the stack, lowest digit first:
//
//	Run -> zero -> one -> one -> the callback
package callmark

import (
	"reflect"
	"runtime"
	"sync/atomic"
)

// A Mark identifies one owner of callbacks.
type Mark uint32

var marks atomic.Uint32

// New returns a mark that no other owner has.
func New() Mark { return Mark(marks.Add(1)) }

// Run calls f with the mark on the stack.
//
//go:noinline
func Run(m Mark, f func() error) error { return spell(m, f) }

func spell(m Mark, f func() error) error {
	switch {
	case m == 0:
		return f()
	case m&1 == 0:
		return zero(m>>1, f)
	}
	return one(m>>1, f)
}

//go:noinline
func zero(m Mark, f func() error) error { return spell(m, f) }

//go:noinline
func one(m Mark, f func() error) error { return spell(m, f) }

// Inside reports whether the calling goroutine is inside Run with this mark.
// During a panic, a deferred call may belong to a frame on either side of the
// mark; inside is then false, and unsure true.
func Inside(m Mark) (inside, unsure bool) {
	pcs := make([]uintptr, 64)
	n := runtime.Callers(0, pcs)
	for n == len(pcs) {
		pcs = make([]uintptr, 4*n)
		n = runtime.Callers(0, pcs)
	}
	var read Mark // the innermost frame is the highest digit
	unwinding := false
	for _, pc := range pcs[:n] {
		switch runtime.FuncForPC(pc - 1).Name() {
		case zeroName:
			read <<= 1
		case oneName:
			read = read<<1 | 1
		case runName:
			if read == m {
				return !unwinding, unwinding
			}
			read = 0
		case "runtime.gopanic", "runtime.Goexit":
			unwinding = true
		}
	}
	return false, false
}

var (
	zeroName = nameOf(zero)
	oneName  = nameOf(one)
	runName  = nameOf(Run)
)

func nameOf(f func(Mark, func() error) error) string {
	return runtime.FuncForPC(reflect.ValueOf(f).Pointer()).Name()
}
