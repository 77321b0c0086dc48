// Package stop abandons work from inside loops that are too tight for a context
// and return no errors. Looking at a [Signal] costs one load.
package stop

import "sync/atomic"

// A Signal tells work to stop, and why. The zero value is not raised. Goroutines
// may share it.
type Signal struct{ reason atomic.Pointer[error] }

// Raise raises the signal for the reason *err, unless it is raised already.
func (s *Signal) Raise(err *error) { s.reason.CompareAndSwap(nil, err) }

// Overrule is Raise, but replaces an earlier reason.
func (s *Signal) Overrule(err *error) { s.reason.Store(err) }

// Raised reports whether the work should stop.
func (s *Signal) Raised() bool { return s.reason.Load() != nil }

// Err returns why the signal was raised, or nil.
func (s *Signal) Err() error {
	if reason := s.reason.Load(); reason != nil {
		return *reason
	}
	return nil
}

// Poll panics with the signal if it is raised. Whoever raises a signal must
// recover that panic, on every goroutine that polls it.
func (s *Signal) Poll() {
	if s.reason.Load() != nil {
		panic(s)
	}
}
