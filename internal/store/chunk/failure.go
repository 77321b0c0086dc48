package chunk

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/lcadb/lcadb/index"
)

type failure struct{ err error }

// Failf abandons the current read with index.ErrCorrupt.
func Failf(format string, args ...any) {
	panic(failure{fmt.Errorf("%w: %s", index.ErrCorrupt, fmt.Sprintf(format, args...))})
}

// Catch is deferred, and sets *err to the damage that abandoned a read. Any
// other panic goes on.
func Catch(err *error) {
	if r := recover(); r != nil {
		*err = Caught(r)
	}
}

// Caught returns the damage that the recovered value r stands for, and panics
// again if it is anything else.
func Caught(r any) error {
	f, ok := r.(failure)
	if !ok {
		panic(r)
	}
	return f.err
}

// Try runs a check of bytes that cannot be trusted even where their checksums
// hold. It returns as damage whatever they make f do: abandon a read, index out
// of range, or fault on the map.
func Try(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch r := recover().(type) {
		case nil:
		case runtime.Error:
			err = fmt.Errorf("%w: the content cannot be read: %v", index.ErrCorrupt, r.Error())
		default:
			err = Caught(r)
		}
	}()
	return f()
}
