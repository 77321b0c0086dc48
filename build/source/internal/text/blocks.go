package text

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
)

const (
	blockSize   = 256 << 10
	blocksAhead = 8
)

var errLongLine = fmt.Errorf("the line is longer than %d MiB: %w", MaxLine>>20, index.ErrLimit)

// A block is a run of whole, clean lines, or a piece of one long line.
type block struct {
	text     string
	consumed int64      // bytes of the raw input read so far
	err      error      // what ends the input after text, io.EOF included
	fault    bool       // err is about the line after text
	raw      bool       // only the line endings of text are clean
	partial  bool       // the line goes on in the next block
	archive  *Archive   // the input is no text but this
	warning  *LineError // its line counts from the start of text
}

// A meter counts the bytes read, and reads no more once its context is done.
type meter struct {
	r     io.Reader
	ctx   context.Context //nolint:containedctx // io.Reader has no parameter for it
	count int64
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.r.Read(p)
	m.count += int64(n)
	return n, err
}

// ReadAt serves an archive in a file, and counts up to where it was last read.
func (m *meter) ReadAt(p []byte, offset int64) (int, error) {
	at, ok := m.r.(io.ReaderAt)
	if !ok {
		return 0, errors.ErrUnsupported
	}
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := at.ReadAt(p, offset)
	m.count = offset + int64(n)
	return n, err
}

// produce sends the blocks of in until one carries an error or ctx is done.
func produce(ctx context.Context, in Input, declared encoding.Encoding, out chan<- block) {
	raw := &meter{r: in.Reader, ctx: ctx}
	send := func(b block) bool {
		b.consumed = raw.count
		select {
		case out <- b:
			return b.err == nil
		case <-ctx.Done():
			return false
		}
	}
	plain, archive, err := unpack(raw, in.Size)
	if err != nil {
		send(block{err: err})
		return
	}
	if archive != nil {
		send(block{archive: archive, err: errArchive})
		return
	}
	c := cutter{buf: make([]byte, 0, blockSize)}
	if in.Encoding == "" && in.Warn != nil {
		c.guess = new(legacyGuess)
	}
	if in.Encoding == "" {
		declared = nil
	}
	if err := c.decode(plain, declared, in.Raw); err != nil {
		send(block{err: err})
		return
	}
	for more := true; more; {
		more = send(c.next())
	}
}

// A cutter cuts a stream of UTF-8 into blocks. The cuts depend on the content
// alone, not on how it arrives, so a pipe is detected as a file would be.
type cutter struct {
	r          io.Reader
	transcoded bool
	raw        bool
	guess      *legacyGuess // nil once the encoding is certain
	buf        []byte       // begins at the start of a line
}

func (c *cutter) next() block {
	err := c.fill(len(c.buf) + blockSize)
	if errors.Is(err, io.EOF) {
		const endOfFile = "\x1a" // left by DOS programs
		return c.clean(bytes.TrimSuffix(c.buf, []byte(endOfFile)), io.EOF)
	}
	if err != nil {
		return block{err: err}
	}

	end := wholeLines(c.buf)
	partial := end == 0
	if partial {
		if bytes.IndexByte(c.buf, 0) >= 0 {
			return block{err: binaryError(0), fault: true}
		}
		end = wholeCharacters(c.buf)
	}
	b := c.clean(c.buf[:end], nil)
	b.partial = partial
	c.buf = c.buf[:copy(c.buf, c.buf[end:])]
	return b
}

// wholeCharacters returns a length at which a line can be cut without parting the
// bytes of a character, a letter from its accent, or CR from LF.
func wholeCharacters(b []byte) int {
	b = bytes.TrimSuffix(b, []byte("\r"))
	if end := norm.NFC.LastBoundary(b); end > 0 {
		return end
	}
	return len(b)
}

// fill reads until the buffer has want bytes. Unlike io.ReadFull, it keeps the
// end of the input apart from the unexpected end of a compressed stream.
func (c *cutter) fill(want int) error {
	c.buf = slices.Grow(c.buf, want-len(c.buf))
	for len(c.buf) < want {
		n, err := c.r.Read(c.buf[len(c.buf):want])
		c.buf = c.buf[:len(c.buf)+n]
		if err != nil {
			return err
		}
	}
	return nil
}

// wholeLines returns the length of the complete lines in b. A final CR does
// not complete one, since LF may follow.
func wholeLines(b []byte) int {
	end := bytes.LastIndexByte(b, '\n') + 1
	if end < len(b) {
		end += bytes.LastIndexByte(b[end:len(b)-1], '\r') + 1
	}
	return end
}

func (c *cutter) clean(b []byte, after error) block {
	switch {
	case c.raw:
		return block{text: unifyEndings(b), err: after, raw: true}
	case isPlain(b):
		return block{text: string(b), err: after}
	case c.guess != nil:
		return c.cleanGuessing(b, after)
	}
	return cleanBlock(b, c.transcoded, after)
}

func cleanBlock(b []byte, transcoded bool, after error) block {
	text, err := clean(b, transcoded)
	if err != nil {
		return block{text: text, err: err, fault: true}
	}
	return block{text: text, err: after}
}
