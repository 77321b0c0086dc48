package main

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

// A logger writes errors, warnings, summaries and progress to standard error.
// It is safe for concurrent use.
type logger struct {
	w io.Writer

	mu    sync.Mutex
	shown int // the width of the progress line on the screen
	meter meter
}

// printf writes one line, with its control characters escaped.
func (l *logger) printf(format string, args ...any) {
	line := appendPlain(nil, fmt.Appendf(nil, format, args...))
	l.mu.Lock()
	defer l.mu.Unlock()
	l.replace(string(line) + "\n")
}

// warn reports a fault that does not stop the command.
func (l *logger) warn(err error) { l.printf("lcadb: warning: %v%s", err, optionAdvice(err)) }

// progress redraws the progress line.
func (l *logger) progress(stage string, done, total int64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if line := l.meter.line(time.Now(), stage, done, total); line != "" {
		l.replace(line)
		l.shown = len(line)
	}
}

// clear removes the progress line.
func (l *logger) clear() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.shown > 0 {
		l.replace("")
	}
}

// replace writes text where the progress line was.
func (l *logger) replace(text string) {
	if l.shown > 0 {
		text = "\r" + strings.Repeat(" ", l.shown) + "\r" + text
		l.shown = 0
	}
	_, _ = io.WriteString(l.w, text) // there is nowhere left to report a failure
}
