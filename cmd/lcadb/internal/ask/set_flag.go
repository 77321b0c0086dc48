package ask

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// A setFlag is --set: a file of names, "-" for standard input, or "" for none.
type setFlag string

func (s *setFlag) add(f *pflag.FlagSet) {
	f.StringVar((*string)(s), "set", "", "read names from `FILE`, one a line; - is standard input")
}

// check suits [frame.Question.CheckFlags].
func (s *setFlag) check(a *frame.App, f *pflag.FlagSet, path string) error {
	switch {
	case *s == "" && f.Changed("set"):
		return errors.New("--set needs a file, or - for standard input")
	case a.IsStdin(string(*s)) && a.IsStdin(path):
		return errors.New("standard input cannot hold both the graph and the names of --set")
	default:
		return nil
	}
}

// A setLine is a line of the file that is not blank. Its text is not trimmed,
// since a name may begin or end with spaces.
type setLine struct {
	file   string
	number int
	text   string
}

// eachLine calls visit for each line, until that returns an error.
func (s *setFlag) eachLine(c *frame.Call, visit func(setLine) error) error {
	line := setLine{file: string(*s)}
	var r io.Reader
	switch *s {
	case "":
		return nil
	case "-":
		line.file = "stdin"
		r = c.Stdin()
	default:
		r = c.Open(line.file)
	}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, frame.MaxLine)
	for line.number = 1; lines.Scan(); line.number++ {
		line.text = lines.Text()
		if line.number == 1 {
			line.text = strings.TrimPrefix(line.text, "\ufeff")
		}
		if strings.TrimSpace(line.text) == "" {
			continue
		}
		if err := visit(line); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return frame.Usagef("cannot read the names of --set: %w", err)
	}
	return nil
}

// vertices appends to set the vertex of each line. Unknown names are skipped and
// counted if skipUnknown is set. Otherwise it reports the first few, and fails.
func (s *setFlag) vertices(c *frame.Call, set []query.ID, skipUnknown bool) ([]query.ID, error) {
	const mostReported = 10 // since each takes a pass over the vertices
	refused := 0
	err := s.eachLine(c, func(line setLine) error {
		name := strings.TrimSpace(line.text)
		id, err := c.View.Lookup(line.text)
		if err != nil {
			id, err = c.View.Resolve(name)
		}
		switch {
		case err == nil:
			set = append(set, id)
		case skipUnknown && frame.IsUnknown(err):
			c.Skip(name)
		case errors.Is(err, query.ErrUnknownVertex):
			c.Log.Printf("lcadb: %s: line %d: %v", line.file, line.number, err)
			refused++
			if refused == mostReported {
				return frame.ErrReported
			}
		default:
			return err
		}
		return nil
	})
	if err == nil && refused > 0 {
		return nil, frame.ErrReported
	}
	return set, err
}
