package snapshot

import (
	"bufio"
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"
)

// A frame passes on the first zstd frame of its input and no more. The decoder
// alone would run on into further frames, and overlook those that are empty.
// RFC 8878, section 3.1.1, gives the sizes.
type frame struct {
	in       *bufio.Reader
	left     int  // bytes before the next block
	last     bool // no block follows those
	checksum bool // the frame ends with one
	taken    int64
	failed   error
}

// Read reads the input, and keeps a failure of it from being taken for damage.
func (f *frame) Read(p []byte) (n int, err error) {
	if f.left == 0 && f.last {
		return 0, io.EOF
	}
	if f.left == 0 {
		err = f.nextBlock()
	}
	if err == nil {
		n, err = f.in.Read(p[:min(len(p), f.left)])
		f.left, f.taken = f.left-n, f.taken+int64(n)
	}
	if errors.Is(err, io.EOF) {
		return n, io.ErrUnexpectedEOF
	}
	if err != nil {
		f.failed = err
	}
	return n, err
}

func openFrame(r io.Reader) (*frame, error) {
	in := bufio.NewReaderSize(r, fullBlock)
	start, err := in.Peek(zstd.HeaderMaxSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	var h zstd.Header
	if h.Decode(start) != nil || h.Skippable {
		return nil, errForeign
	}
	return &frame{in: in, left: h.HeaderSize, checksum: h.HasCheckSum}, nil
}

func (f *frame) nextBlock() error {
	const headerSize, checksumSize, repeatedByte = 3, 4, 1
	b, err := f.in.Peek(headerSize)
	if err != nil {
		return err
	}
	header := int(b[0]) | int(b[1])<<8 | int(b[2])<<16
	size := header >> 3
	if header>>1&3 == repeatedByte {
		size = 1
	}
	if f.last = header&1 != 0; f.last && f.checksum {
		size += checksumSize
	}
	f.left = headerSize + size
	return nil
}

// end is an error unless the input ends with the frame.
func (f *frame) end() error {
	_, err := f.in.Peek(1)
	switch {
	case err == nil:
		return Damaged("there are bytes after its end")
	case errors.Is(err, io.EOF):
		return nil
	default:
		return err
	}
}
