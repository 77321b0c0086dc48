// Package text turns bytes, as people and programs save them, into clean lines
// and rows. Every reader of a source goes through it.
//
// A goroutine decompresses, decodes and checks the input in large blocks. Each
// block becomes one string, of which lines and fields are slices.
package text

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/lcadb/lcadb/internal/support/progress"
)

// MaxLine is the most bytes in a line, or in a row that spans several.
const MaxLine = 16 << 20

// Lines gives the lines of an input as UTF-8 in normal form C, with no control
// character but the tab.
type Lines struct {
	rest    string       // unread part of the current block
	err     error        // what follows rest: nil for another block, or io.EOF
	fault   bool         // err is about the line after rest
	number  int          // of the last line given
	fetch   func() block // waits for the next block
	stop    func()
	raw     bool // see Input.Raw
	partial bool // rest ends within a line
	archive *Archive
	warn    func(*LineError)
}

// An Input is a stream of bytes, and what is known of it.
type Input struct {
	io.Reader
	// Size is the number of bytes, or 0 if unknown.
	Size int64
	// Encoding is empty for UTF-8 or UTF-16.
	Encoding string
	// Raw, if set, sees the start of the text and may claim it for a format
	// that declares its own encoding. Its lines are then neither checked nor
	// normalised, and decoded only from UTF-16 or UTF-32.
	Raw func(head string) bool
	// Warn, if set, allows text with no Encoding to be read as Windows-1252 where it
	// looks like that, and hears of it.
	Warn func(*LineError)
}

// Open starts to read r, which holds size bytes (0 if unknown). An empty
// encoding means UTF-8 or UTF-16. The caller must call Close.
func Open(ctx context.Context, r io.Reader, size int64, encoding string) (*Lines, error) {
	return Input{Reader: r, Size: size, Encoding: encoding}.Open(ctx)
}

// Open starts to read the input. The caller must call Close.
func (in Input) Open(ctx context.Context) (*Lines, error) {
	declared, err := LookupEncoding(in.Encoding)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(ctx)
	blocks := make(chan block, blocksAhead)
	go produce(ctx, in, declared, blocks)
	fetch := func() block {
		select {
		case b := <-blocks:
			if err := progress.Report(ctx, "reading", b.consumed, in.Size); err != nil {
				return block{err: err}
			}
			return b
		case <-ctx.Done():
			return block{err: ctx.Err()}
		}
	}
	return &Lines{fetch: fetch, stop: stop, warn: in.Warn}, nil
}

// Close stops reading ahead. It does not wait for a read that is blocked.
func (l *Lines) Close() { l.stop() }

// Next returns the next line without its ending, or false at the end of the
// input and on an error.
func (l *Lines) Next() (string, bool) {
	if (l.rest == "" || l.partial) && !l.refill() {
		return "", false
	}
	line := l.rest
	if i := strings.IndexByte(line, '\n'); i >= 0 {
		line, l.rest = line[:i], line[i+1:]
	} else {
		l.rest = ""
	}
	l.number++
	return line, true
}

// fetchBlock makes sure that rest has text, if the input has any left.
func (l *Lines) fetchBlock() bool {
	for l.rest == "" && l.err == nil {
		b := l.fetch()
		l.rest = b.text
		l.partial = b.partial
		l.err = b.err
		l.fault = b.fault
		l.raw = l.raw || b.raw
		l.archive = b.archive
		if b.warning != nil {
			b.warning.Line += l.number
			l.warn(b.warning)
		}
	}
	return l.rest != ""
}

// refill is fetchBlock for whole lines: it joins the pieces of a long one.
func (l *Lines) refill() bool {
	if !l.fetchBlock() || !l.partial {
		return l.rest != ""
	}
	var joined strings.Builder
	for l.partial && l.err == nil && joined.Len() <= MaxLine {
		joined.WriteString(l.rest)
		l.rest = ""
		l.fetchBlock()
	}
	end, _, complete := strings.Cut(l.rest, "\n")
	switch {
	case joined.Len()+len(end) > MaxLine:
		l.rest = ""
		l.err = errLongLine
		l.fault = true
	case complete || errors.Is(l.err, io.EOF):
		joined.WriteString(l.rest)
		l.rest = joined.String()
	default: // the input failed within this line
		l.rest = ""
	}
	l.partial = false
	return l.rest != ""
}

// Start returns the first block of the text without consuming it. Unlike Head it
// may end within a line, so that a line of any length can be looked at.
func (l *Lines) Start() string {
	l.fetchBlock()
	return l.rest
}

// Block consumes the next piece of the text, which may end within a line, but never
// within a character. It is for formats whose lines have no limit. It returns false
// at the end of the input and on an error.
func (l *Lines) Block() (string, bool) {
	if !l.fetchBlock() {
		return "", false
	}
	piece := l.rest
	l.SkipBlock()
	return piece, true
}

// Raw reports whether Input.Raw claimed the text.
func (l *Lines) Raw() bool {
	l.fetchBlock()
	return l.raw
}

// Archive returns the files of an input that is an archive and so has no lines of
// its own, or else nil. They can be read until Close.
func (l *Lines) Archive() *Archive {
	l.fetchBlock()
	return l.archive
}

// Number returns the number of the last line that Next gave, from 1.
func (l *Lines) Number() int { return l.number }

// Err returns the error that ends the input, once it is known: that may be
// while lines before it are still to be given.
func (l *Lines) Err() error {
	switch {
	case l.err == nil || errors.Is(l.err, io.EOF):
		return nil
	case l.fault:
		return &LineError{Line: l.number + strings.Count(l.rest, "\n") + 1, Err: l.err}
	}
	return l.err
}

// Head returns the first block of whole lines that has more than blanks and
// comments, without consuming it. Blocks before it are skipped. It is empty if
// there is none.
func (l *Lines) Head() string {
	for l.refill() {
		for line := range strings.Lines(l.rest) {
			if HasContent(line) {
				return l.rest
			}
		}
		l.SkipBlock()
	}
	return ""
}

// SkipBlock consumes the rest of the current block.
func (l *Lines) SkipBlock() {
	l.number += strings.Count(l.rest, "\n")
	l.rest = ""
}

// Preview returns a reader of the unread lines of the current block, which
// leaves l where it is.
func (l *Lines) Preview() *Lines {
	return &Lines{rest: l.rest, number: l.number, err: io.EOF, stop: func() {}}
}

// HasContent reports whether a line is neither blank nor a comment.
func HasContent(line string) bool {
	line = trim(line)
	return line != "" && !isComment(line)
}
