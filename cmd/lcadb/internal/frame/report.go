package frame

import (
	"errors"
	"reflect"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
)

// Warn reports a fault that does not stop the command.
func (a *App) Warn(err error) {
	for _, fault := range splitFaults(err) {
		a.Log.Printf("lcadb: warning: %v%s", fault, a.hintAdvice(fault))
	}
}

// report writes a line for each fault that err holds, with its advice.
func (a *App) report(err error) {
	for _, fault := range splitFaults(err) {
		var cyclic *build.CycleError
		if !errors.As(fault, &cyclic) || len(cyclic.Cycles) < 2 {
			a.Log.Printf("lcadb: %v%s", fault, a.advice(fault))
			continue
		}
		a.Log.Printf("lcadb: %d cycles%s", len(cyclic.Cycles), a.advice(fault))
		for _, cycle := range cyclic.Cycles {
			a.Log.Printf("  %v", cycle)
		}
	}
}

// splitFaults returns the separate faults in err, which is err alone unless it
// is a list. Hints about a whole list are given to its last fault.
func splitFaults(err error) []error {
	switch err := err.(type) { //nolint:errorlint // a list inside another error is part of that one's message
	case *source.HintError:
		faults := splitFaults(err.Err)
		last := len(faults) - 1
		faults[last] = &source.HintError{Err: faults[last], Hints: err.Hints}
		return faults
	case multiError:
		if isList(err) {
			var faults []error
			for _, inner := range err.Unwrap() {
				faults = append(faults, splitFaults(inner)...)
			}
			return faults
		}
	}
	return []error{err}
}

// A multiError wraps several errors.
type multiError interface {
	error
	Unwrap() []error
}

// isList reports whether err is a source.Faults or comes from errors.Join, whose
// type has no public name. Any other multiError, such as fmt.Errorf makes of two
// %w, is one fault that belongs to several classes.
func isList(err multiError) bool {
	kind := reflect.TypeOf(err)
	isJoin := kind == reflect.TypeOf(errors.Join(err, err))
	return (isJoin || kind == reflect.TypeFor[source.Faults]()) && len(err.Unwrap()) > 0
}
