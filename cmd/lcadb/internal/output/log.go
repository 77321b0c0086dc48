package output

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"
)

// A Logger writes errors, warnings, summaries and progress. It is safe for
// concurrent use.
type Logger struct {
	w io.Writer

	mu            sync.Mutex
	progressWidth int // of the progress line on the screen; 0 if there is none
	meter         meter
	queued        []byte // whole lines that wait to be written
}

// NewLogger returns a Logger that writes to w.
func NewLogger(w io.Writer) *Logger { return &Logger{w: w} }

// Printf writes one line, with its control characters escaped.
func (l *Logger) Printf(format string, args ...any) {
	line := appendPlain(nil, fmt.Appendf(nil, format, args...))
	l.mu.Lock()
	defer l.mu.Unlock()
	l.overwriteProgress(string(line) + "\n")
}

// Queue is Printf for one of many lines. It may wait until Flush, or the next write.
func (l *Logger) Queue(line []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if isPrintable(line) {
		l.queued = append(l.queued, line...)
	} else {
		l.queued = appendPlain(l.queued, line)
	}
	l.queued = append(l.queued, '\n')
	if len(l.queued) >= FlushSize {
		l.overwriteProgress("")
	}
}

func isPrintable(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return c < ' ' || c > '~' })
}

// Flush writes the lines that are queued.
func (l *Logger) Flush() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.queued) > 0 {
		l.overwriteProgress("")
	}
}

// Progress redraws the progress line, if it is time to.
func (l *Logger) Progress(stage string, done, total int64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	line := l.meter.line(time.Now(), stage, done, total)
	if line != "" {
		l.overwriteProgress(line)
		l.progressWidth = len(line)
	}
}

// ClearProgress removes the progress line.
func (l *Logger) ClearProgress() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.progressWidth > 0 {
		l.overwriteProgress("")
	}
}

// overwriteProgress blanks the progress line and writes in its place what is queued
// and then text.
func (l *Logger) overwriteProgress(text string) {
	text = string(l.queued) + text
	l.queued = l.queued[:0]
	if l.progressWidth > 0 {
		text = "\r" + strings.Repeat(" ", l.progressWidth) + "\r" + text
		l.progressWidth = 0
	}
	_, _ = io.WriteString(l.w, text) // there is nowhere left to report a failure
}
