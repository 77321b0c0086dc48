package frame

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/db"
)

const (
	waitFlag    = "wait"
	defaultWait = 10 * time.Second
	// longestTry is how long one try of Queue waits, and so how soon a signal
	// is noticed.
	longestTry = 100 * time.Millisecond
)

// A waitLimit is the value of --wait.
type waitLimit time.Duration

func (w *waitLimit) add(f *pflag.FlagSet) {
	*w = waitLimit(defaultWait)
	f.Var(w, waitFlag, "how long to queue for the write lock, such as 500ms or 2m; 0 tries once")
}

// Type returns the name of the value in the help.
func (w *waitLimit) Type() string { return "DURATION" }

// String returns the limit as the user would write it.
func (w *waitLimit) String() string { return time.Duration(*w).String() }

// Set parses the value of the flag.
func (w *waitLimit) Set(text string) error {
	limit, err := time.ParseDuration(text)
	if err != nil || limit < 0 {
		return errors.New("give a time with its unit, such as 500ms, 30s or 2m, or 0")
	}
	*w = waitLimit(limit)
	return nil
}

// Wait returns what is left of --wait, for the library's options. It is never 0,
// which those take for their default.
func (a *App) Wait() time.Duration {
	return max(time.Duration(a.wait)-a.waited, time.Nanosecond)
}

// Queue calls try until it returns anything but db.ErrLocked, --wait is used up,
// or a signal arrives. Each call is told how long it may wait. It must be safe to
// call again, which work that consumes a stream is not.
func (a *App) Queue(try func(wait time.Duration) error) error {
	for {
		start := time.Now()
		err := try(min(a.Wait(), longestTry))
		if !errors.Is(err, db.ErrLocked) {
			a.Log.ClearProgress()
			return err
		}
		a.waited += time.Since(start)
		if a.waited >= time.Duration(a.wait) {
			return err
		}
		if err := a.Ctx.Err(); err != nil {
			return err
		}
		a.showProgress(db.WaitingStage, 0, 0)
	}
}

// showProgress draws the progress line, if standard error is a terminal.
func (a *App) showProgress(stage string, done, total int64) {
	if !a.onTerminal {
		return
	}
	if stage == db.WaitingStage && a.takesWait() {
		stage = fmt.Sprintf("%s (--wait %v)", stage, &a.wait)
	}
	a.Log.Progress(stage, done, total)
}

func (a *App) takesWait() bool { return a.running.Flags().Lookup(waitFlag) != nil }

// lockAdvice says what to do about db.ErrLocked.
func (a *App) lockAdvice(err error) string {
	switch {
	case !errors.Is(err, db.ErrLocked):
		return ""
	case a.takesWait():
		return fmt.Sprintf("; close that program, or give a --wait longer than %v", &a.wait)
	default:
		return "; try again when that program has finished"
	}
}
