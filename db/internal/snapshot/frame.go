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
	consumed int64
	readErr  error
}

// Read reads the input, and keeps a failure of it from being consumed for damage.
func (f *frame) Read(p []byte) (n int, err error) {
	if f.left == 0 && f.last {
		return 0, io.EOF
	}
	if f.left == 0 {
		err = f.nextBlock()
	}
	if err == nil {
		n, err = f.in.Read(p[:min(len(p), f.left)])
		f.left -= n
		f.consumed += int64(n)
	}
	if errors.Is(err, io.EOF) {
		return n, io.ErrUnexpectedEOF
	}
	if err != nil {
		f.readErr = err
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

// nextBlock finds the length of the next zstd block from its little-endian header:
//
//	bit 0      this is the last block
//	bits 1-2   type
//	bits 3-23  size
func (f *frame) nextBlock() error {
	const (
		headerSize   = 3
		checksumSize = 4
		lastBit      = 1
		typeShift    = 1
		typeMask     = 3
		sizeShift    = 3
		repeatedByte = 1 // the type that stores one byte, whatever its size
	)
	b, err := f.in.Peek(headerSize)
	if err != nil {
		return err
	}
	header := int(b[0]) | int(b[1])<<8 | int(b[2])<<16
	size := header >> sizeShift
	if header>>typeShift&typeMask == repeatedByte {
		size = 1
	}
	f.last = header&lastBit != 0
	if f.last && f.checksum {
		size += checksumSize
	}
	f.left = headerSize + size
	return nil
}

// end returns an error unless the input ends with the frame.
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
