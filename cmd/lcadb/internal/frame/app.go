package frame

import (
	"context"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
)

// An App is one run of the program. Every command works through it.
type App struct {
	Ctx context.Context // for all long work
	Out *output.Printer // for answers
	Log *output.Logger  // for everything else

	stdin      io.Reader
	cancel     context.CancelCauseFunc
	running    *cobra.Command // nil until the command line has been accepted
	longWork   bool           // BeginLongWork has been called
	onTerminal bool           // standard error is one
	cleanups   []func() error // to call when the command ends

	wait   waitLimit
	waited time.Duration // how much of wait Queue has used
}

// A signalError is the cause of a context that a signal cancelled.
type signalError syscall.Signal

func (e signalError) Error() string { return syscall.Signal(e).String() }

// BeginLongWork prepares for work that leaves files or a progress line to clean
// up. From here on a signal cancels a.Ctx and a closed pipe fails a write, where
// either would have ended the process. A second signal does end it.
//
// The frame calls it for every [Command] and before it indexes a source. A
// query of a stored database has nothing to clean up, and so saves the threads
// that catching signals takes.
func (a *App) BeginLongWork() {
	if a.longWork {
		return
	}
	a.longWork = true
	// A graph in memory has few pointers, so collecting often costs little, and
	// saves a third of a large build's memory.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(20)
	}
	a.catchSignals()
}

func (a *App) catchSignals() {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	caught := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(sig) { // as under nohup
			signal.Notify(caught, sig)
		}
	}
	go func() {
		defer signal.Stop(caught)
		select {
		case sig := <-caught:
			number, _ := sig.(syscall.Signal)
			a.cancel(signalError(number))
		case <-a.Ctx.Done():
		}
	}()
}

// Given reports whether the command line has the flag of that name.
func (a *App) Given(flag string) bool { return a.running.Flags().Changed(flag) }

func (a *App) cleanUp() {
	for _, cleanup := range a.cleanups {
		if err := cleanup(); err != nil {
			a.Warn(err)
		}
	}
}

// endAnswer ends the last row of a command that returned err, or drops the row
// if the command failed. It returns the command's result.
func (a *App) endAnswer(err error) error {
	if isFailure(err) {
		a.Out.DropRow()
		return err
	}
	if endErr := a.Out.EndRow(); endErr != nil {
		a.Out.DropRow()
		return endErr
	}
	return err
}
