package frame

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unsafe"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// MaxLine is the length in bytes of the longest line of names that is read.
const MaxLine = 64 << 20

const (
	readSize = 256 << 10
	// groupSize is the most lines whose names are prefetched together, so that
	// their cache misses overlap. BenchmarkBatch measures the result.
	groupSize = 32
)

// A batch answers the lines of standard input, one line out for each. Its
// slices are reused, so that a line allocates nothing.
type batch struct {
	*Call
	question *Question
	line     int64    // the number of the current line
	names    []string // of a group of lines
	ends     []int    // where in names each line of the group ends
	ids      []query.ID
	message  []byte // about the last bad line
	refused  bool   // some line was bad
}

func (c *Call) answerBatch(q *Question) error {
	c.Out.Batch = true
	b := &batch{Call: c, question: q}
	in := &flushingReader{r: c.Stdin(), out: c.Out, log: c.Log}
	defer c.Log.Flush()
	groups := bufio.NewScanner(in)
	groups.Buffer(make([]byte, readSize), MaxLine)
	groups.Split(b.scanGroup)
	// After a failed read the scanner hands over half a line, which is no query.
	for groups.Scan() && in.err == nil {
		if err := b.answerGroup(); err != nil {
			c.Out.DropRow()
			return err
		}
	}
	switch {
	case in.err != nil:
		return in.err
	case groups.Err() != nil:
		return Usagef("stdin: line %d is longer than %s; give one query a line", b.line+1, output.Size(MaxLine))
	case b.refused:
		return ErrReported
	default:
		return nil
	}
}

// scanGroup is a [bufio.SplitFunc] that fills names and ends from the lines that
// have been read already. It never waits for more to make a group full.
func (b *batch) scanGroup(data []byte, atEOF bool) (advance int, group []byte, err error) {
	b.names = b.names[:0]
	b.ends = b.ends[:0]
	for len(b.ends) < groupSize {
		n, line, _ := bufio.ScanLines(data[advance:], atEOF) // it never fails
		if n == 0 {
			break
		}
		if b.line == 0 && advance == 0 {
			line = bytes.TrimPrefix(line, []byte("\ufeff"))
		}
		// The names share the scanner's buffer, and are not used after this group.
		b.names = splitNames(b.names, unsafe.String(unsafe.SliceData(line), len(line)))
		b.ends = append(b.ends, len(b.names))
		advance += n
		group = data[:advance]
	}
	return advance, group, nil
}

func (b *batch) answerGroup() error {
	_ = b.View.Prefetch(b.names) // damage is reported at the line that meets it
	start := 0
	for _, end := range b.ends {
		b.line++
		if err := b.answerLine(b.names[start:end]); err != nil {
			return err
		}
		start = end
	}
	return nil
}

// answerLine prints one line. It fails only if the batch cannot go on.
func (b *batch) answerLine(names []string) error {
	if len(names) == 0 {
		return b.Out.EndLine()
	}
	err := b.ask(names)
	if unknown, ok := err.(*query.UnknownError); ok { //nolint:errorlint // bare, it has no other class and no advice
		b.refuse(unknown.Error())
	} else if isFailure(err) {
		if exitCode(err) != ExitUsage {
			return err
		}
		b.refuse(err.Error() + b.advice(err))
	}
	if err := b.Out.Err(); err != nil {
		return err
	}
	return b.Out.EndLine()
}

func (b *batch) ask(names []string) error {
	err := b.question.Names.Check(len(names), "name")
	if err != nil {
		return err
	}
	b.ids, err = b.resolve(b.question, b.ids[:0], names)
	if err != nil {
		return err
	}
	return b.question.Answer(b.Call, b.ids)
}

// refuse puts a message in the place of the current line's answer.
func (b *batch) refuse(message string) {
	b.refused = true
	b.Out.DropRow()
	b.message = fmt.Appendf(b.message[:0], "lcadb: stdin: line %d: %s", b.line, message)
	b.Log.Queue(b.message)
	if b.Out.JSON {
		b.Out.Text("error", message)
		b.Out.Integer("line", b.line)
	}
}

// splitNames appends the names in line, which tabs separate, or spaces if it
// has no tab. No name is empty, so a run of separators counts as one.
func splitNames(names []string, line string) []string {
	separator := byte('\t')
	end := strings.IndexByte(line, separator)
	if end < 0 {
		separator = ' '
		end = strings.IndexByte(line, separator)
	}
	for ; end >= 0; end = strings.IndexByte(line, separator) {
		if end > 0 {
			names = append(names, line[:end])
		}
		line = line[end+1:]
	}
	if line != "" {
		names = append(names, line)
	}
	return names
}

// A flushingReader writes out the answers so far before it waits for input,
// which lets another program ask and listen in turn.
type flushingReader struct {
	r   io.Reader
	out *output.Printer
	log *output.Logger
	err error // the failure that ended the input; never io.EOF
}

func (f *flushingReader) Read(p []byte) (int, error) {
	f.log.Flush()
	f.err = f.out.Flush()
	if f.err != nil {
		return 0, f.err
	}
	n, err := f.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		f.err = Usagef("cannot read the queries: %w", err)
	}
	return n, err
}
