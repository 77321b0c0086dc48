package frame

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/spf13/pflag"
)

// A SetFlag is --set: a file of names, "-" for standard input, or "" for none.
type SetFlag string

// Add defines the flag in f.
func (s *SetFlag) Add(f *pflag.FlagSet, usage string) {
	f.Var(s, "set", usage+", one a line; - is standard input")
}

// Set takes the value of the flag.
func (s *SetFlag) Set(file string) error {
	if file == "" {
		return errors.New("--set needs a file, or - for standard input")
	}
	*s = SetFlag(file)
	return nil
}

func (s *SetFlag) String() string { return string(*s) }

// Type names the value in the help.
func (s *SetFlag) Type() string { return "FILE" }

// Check refuses a file that does not fit a command on the graph at path.
func (s *SetFlag) Check(a *App, path string) error {
	if a.IsStdin(string(*s)) && a.IsStdin(path) {
		return Usagef("standard input cannot hold both the graph and the names of --set")
	}
	return nil
}

// A SetLine is a line of the file that is not blank. Its Text is not trimmed,
// since a name may begin or end with spaces.
type SetLine struct {
	File   string
	Number int
	Text   string
}

// EachLine calls visit for each line, until that returns an error.
func (s *SetFlag) EachLine(a *App, visit func(SetLine) error) error {
	line := SetLine{File: string(*s)}
	var r io.Reader
	switch *s {
	case "":
		return nil
	case "-":
		line.File = "stdin"
		r = a.Stdin()
	default:
		r = a.Open(line.File)
	}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, MaxLine)
	for line.Number = 1; lines.Scan(); line.Number++ {
		line.Text = lines.Text()
		if line.Number == 1 {
			line.Text = strings.TrimPrefix(line.Text, "\ufeff")
		}
		if strings.TrimSpace(line.Text) == "" {
			continue
		}
		if err := visit(line); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return Usagef("cannot read the names of --set: %w", err)
	}
	return nil
}
