package frame

import (
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

func TestOnlyATerminalHearsOfTheWait(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, onTerminal := range []bool{false, true} {
		command := Command{Writes: true, Run: func(a *App, _ []string) error {
			a.onTerminal = onTerminal
			tries := 0
			return a.Queue(func(wait time.Duration) error {
				tries++
				if tries == 5 {
					return nil
				}
				time.Sleep(wait)
				return db.ErrLocked
			})
		}}
		code, _, messages := runOne(t, command, "", "--wait", "1h")
		said := strings.Contains(messages, "waiting for the write lock (--wait 1h0m0s)")
		if code != ExitDone || said != onTerminal {
			t.Errorf("on a terminal %v: exit %d with %q", onTerminal, code, messages)
		}
	}
}

func TestLockAdviceNamesNoFlagThatTheCommandLacks(t *testing.T) {
	code, _, got := runOne(t, failing(db.ErrLocked), "")
	if code != ExitDatabase || !strings.HasSuffix(got, "; try again when that program has finished\n") {
		t.Errorf("exit %d with %q", code, got)
	}
}
