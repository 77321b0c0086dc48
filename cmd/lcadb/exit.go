package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
)

const (
	exitDone     = 0
	exitNone     = 1
	exitUsage    = 2
	exitDatabase = 3
	exitSignal   = 128 // plus the signal's number, as shells report it
)

var (
	// errNone is returned by a command whose answer is none or false. What
	// it printed stands, and there is no message.
	errNone = errors.New("none")
	// errReported is bad input whose messages have been written already.
	errReported = usagef("bad input")
)

// A usageError is a fault in what the user gave.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// usagef is fmt.Errorf for a failure that exits with exitUsage.
func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// exitCode classifies the result of a command. Whatever is not the fault of
// the input is the fault of the database or its disk.
func exitCode(err error) int {
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errNone):
		return exitNone
	case errors.As(err, new(usageError)), errors.As(err, new(*source.Error)),
		errors.Is(err, db.ErrUnknownVertex), errors.Is(err, db.ErrCycle),
		errors.Is(err, db.ErrInvalid), errors.Is(err, db.ErrLimit):
		return exitUsage
	default:
		return exitDatabase
	}
}

// advice says what to do about an error of the library, or returns "".
func advice(err error) string {
	switch {
	case errors.Is(err, db.ErrCycle):
		return "; remove one edge of each cycle, or index the graph with --cycles condense"
	case errors.Is(err, db.ErrNotSnapshot):
		return "; give first a file that 'lcadb snapshot' wrote, then the database"
	case errors.Is(err, db.ErrCorruptSnapshot):
		return "; nothing was changed, so copy or take the snapshot again"
	case errors.Is(err, db.ErrCorrupt):
		return "; 'lcadb check' names the damage, and 'lcadb repair' mends what it can"
	case errors.Is(err, db.ErrNotDatabase):
		return "; check the path, or make a database with 'lcadb build'"
	default:
		return optionAdvice(err)
	}
}

// exit reports err, if it needs a message, and returns the exit code.
func (a *app) exit(err error) int {
	a.log.clear()
	code := exitCode(err)
	var sig signalError
	switch {
	case code == exitDone, code == exitNone, errors.Is(err, errReported):
	case errors.As(context.Cause(a.ctx), &sig):
		a.log.printf("lcadb: interrupted")
		return exitSignal + int(sig)
	case isClosedPipe(err):
		return exitSignal + int(syscall.SIGPIPE)
	default:
		a.explain(err)
	}
	return code
}

// explain writes a line for each fault that err holds.
func (a *app) explain(err error) {
	var cyclic *build.CycleError
	if several, ok := err.(interface{ Unwrap() []error }); ok && strings.Contains(err.Error(), "\n") {
		for _, err := range several.Unwrap() {
			a.explain(err)
		}
	} else if errors.As(err, &cyclic) && len(cyclic.Cycles) > 1 {
		a.log.printf("lcadb: %d cycles%s", len(cyclic.Cycles), advice(err))
		for _, cycle := range cyclic.Cycles {
			a.log.printf("  %v", cycle)
		}
	} else {
		a.log.printf("lcadb: %v%s", err, advice(err))
	}
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // as Windows numbers them
	if runtime.GOOS == "windows" {
		return errors.Is(err, brokenPipe) || errors.Is(err, noData)
	}
	return errors.Is(err, syscall.EPIPE)
}

// explainFlag adds to the error for an unknown flag that it may be a name.
func explainFlag(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) || !cmd.HasParent() {
		return err
	}
	text := "--" + unknown.GetSpecifiedName()
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		text = "-" + short
	}
	return fmt.Errorf("unknown flag %s; if it is a name, put -- before the names, as in 'lcadb %s DB -- %s ...'", text, cmd.Name(), text)
}

// noneUnless returns errNone unless a question was answered.
func noneUnless(answered bool) error {
	if answered {
		return nil
	}
	return errNone
}
