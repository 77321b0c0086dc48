package chunk

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/lcadb/lcadb/internal/store/boltfile"
)

// A failure is the value of the panic that abandons a read.
type failure struct{ err error }

func damaged(format string, args ...any) error {
	return &boltfile.DamageError{Detail: fmt.Sprintf(format, args...)}
}

// Detail returns what a [boltfile.DamageError] in err says is wrong, without the
// name of its class. For any other error it returns the whole text.
func Detail(err error) string {
	var damage *boltfile.DamageError
	if errors.As(err, &damage) {
		return damage.Detail
	}
	return err.Error()
}

// Failf abandons the current read. It panics, and [Catch] turns the panic into a
// [boltfile.DamageError].
func Failf(format string, args ...any) {
	panic(failure{damaged(format, args...)})
}

// Catch must be deferred. It sets *err to the damage that abandoned a read, and
// lets any other panic continue.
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

// Try calls f, which reads bytes that may be wrong even though their checksums
// match. If f abandons a read, indexes out of range or faults on the memory map,
// Try returns that as damage.
func Try(f func() error) (err error) {
	previous := debug.SetPanicOnFault(true)
	defer debug.SetPanicOnFault(previous)
	defer func() {
		cause := recover()
		switch cause.(type) {
		case nil:
		case runtime.Error:
			err = damaged("the content cannot be read: %v", cause)
		default:
			err = Caught(cause)
		}
	}()
	return f()
}
