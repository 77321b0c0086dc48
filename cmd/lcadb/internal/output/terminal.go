package output

import (
	"io"
	"os"

	"golang.org/x/term"
)

// IsTerminal reports whether w is a terminal.
func IsTerminal(w io.Writer) bool {
	switch w := w.(type) {
	case *os.File:
		return term.IsTerminal(int(w.Fd()))
	case sharedTerminal:
		return true
	default:
		return false
	}
}

// ShareTerminal makes p remove the progress line of log before each write, if p
// prints to a terminal.
func (p *Printer) ShareTerminal(log *Logger) {
	if p.terminal {
		p.w = sharedTerminal{p.w, log}
	}
}

// A sharedTerminal shows both answers and a progress line.
type sharedTerminal struct {
	w   io.Writer
	log *Logger
}

func (s sharedTerminal) Write(b []byte) (int, error) {
	s.log.ClearProgress()
	return s.w.Write(b)
}
