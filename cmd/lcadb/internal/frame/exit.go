package frame

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"syscall"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
)

// The exit codes, which scripts rely on.
const (
	ExitDone     = 0
	ExitNone     = 1
	ExitUsage    = 2
	ExitDatabase = 3
	ExitSignal   = 128 // plus the signal's number, as shells report it
)

var (
	// ErrNone is returned by a command whose answer is none or false. What it
	// printed stands, and there is no message.
	ErrNone = errors.New("none")
	// ErrReported is returned for bad input whose messages are written already.
	ErrReported = Usagef("bad input")
)

// NoneUnless returns nil if a question was answered, and otherwise ErrNone.
func NoneUnless(answered bool) error {
	if answered {
		return nil
	}
	return ErrNone
}

// isFailure reports whether the result of a command is neither nil nor ErrNone.
func isFailure(err error) bool { return err != nil && !errors.Is(err, ErrNone) }

// A usageError is a fault in what the user gave.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Usagef is fmt.Errorf for a failure that exits with ExitUsage.
func Usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// exitCode classifies the result of a command. Whatever is not the fault of
// the input is the fault of the database or its disk.
func exitCode(err error) int {
	switch {
	case err == nil:
		return ExitDone
	case errors.Is(err, ErrNone):
		return ExitNone
	case errors.As(err, new(*DamageError)):
		return ExitDatabase
	case errors.As(err, new(usageError)), errors.As(err, new(*source.Error)),
		errors.Is(err, db.ErrUnknownVertex), errors.Is(err, db.ErrCycle),
		errors.Is(err, db.ErrInvalid), errors.Is(err, db.ErrLimit):
		return ExitUsage
	default:
		return ExitDatabase
	}
}

// exit reports err, if it needs a message, and returns the exit code.
func (a *App) exit(err error) int {
	a.Log.ClearProgress()
	if !isFailure(err) || errors.Is(err, ErrReported) {
		return exitCode(err)
	}
	var sig signalError
	if errors.As(context.Cause(a.Ctx), &sig) {
		a.Log.Printf("lcadb: interrupted")
		return ExitSignal + int(sig)
	}
	if isClosedPipe(err) {
		return ExitSignal + int(syscall.SIGPIPE)
	}
	a.report(err)
	return exitCode(err)
}

func isClosedPipe(err error) bool {
	const (
		windowsBrokenPipe = syscall.Errno(109)
		windowsNoData     = syscall.Errno(232)
	)
	if runtime.GOOS == "windows" {
		return errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)
	}
	return errors.Is(err, syscall.EPIPE)
}
