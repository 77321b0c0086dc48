package frame

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

func TestFailurePrintsNoHalfRow(t *testing.T) {
	question := Question{Answer: func(c *Call, _ []query.ID) error {
		c.Out.Text("row", "whole")
		if err := c.Out.EndRow(); err != nil {
			return err
		}
		c.Out.Text("row", "half")
		return errBad
	}}
	code, answers, _ := runOne(t, question, "", writeEdges(t))
	if code != ExitDatabase || answers != "whole\n" {
		t.Errorf("exit %d with %q", code, answers)
	}
}

// A bad query spoils one line, but a fault of the database ends the batch.
func TestBatchStopsAtAFaultOfTheDatabase(t *testing.T) {
	for name, fail := range map[string]func(c *Call) error{
		"damage": func(*Call) error { return fmt.Errorf("%w: in a test", db.ErrCorrupt) },
		"an unreadable name": func(c *Call) error {
			const noSuchVertex = 1 << 20
			c.Out.Name("name", noSuchVertex)
			return nil
		},
	} {
		lines := 0
		question := Question{Names: Exactly(1), Batch: true, Answer: func(c *Call, ids []query.ID) error {
			lines++
			c.Out.Name("name", ids[0])
			if lines == 2 {
				return fail(c)
			}
			return nil
		}}
		code, answers, messages := runOne(t, question, "a\nb\nc\n", "--stdin", writeEdges(t))
		if code == ExitDone || answers != "a\n" || strings.Count(messages, "\n") != 1 {
			t.Errorf("%s: exit %d with %q and %q", name, code, answers, messages)
		}
	}
}
