package text

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// maxWindow is the limit that the zstd command also sets by default.
const maxWindow = 128 << 20

// containers are the first bytes of files that are often given by mistake.
var containers = []struct{ magic, what string }{
	{"\xd0\xcf\x11\xe0", "an Office document; save the sheet as CSV"},
	{"\xfd7zXZ\x00", "compressed with xz; only gzip and zstd are read"},
	{"BZh91AY&SY", "compressed with bzip2; only gzip and zstd are read"},
}

// unpack returns the content of r, either as a stream or as an archive of several
// files. No decoder holds anything but memory, so none needs closing.
func unpack(r *meter, size int64) (io.Reader, *Archive, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	head, err := peek(buffered, 10)
	if err != nil {
		return nil, nil, err
	}
	if strings.HasPrefix(head, "PK\x03\x04") {
		z, archive, err := unzip(r, size, buffered)
		if z == nil {
			return nil, archive, err
		}
		return &unpacker{z, "zip"}, nil, nil
	}
	plain, err := decompress(buffered, head)
	if err != nil {
		return nil, nil, err
	}
	buffered = bufio.NewReaderSize(plain, 64<<10)
	head, err = peek(buffered, tarMagicEnd)
	if err != nil {
		return nil, nil, err
	}
	if isTar(head) {
		return nil, tarArchive(buffered), nil
	}
	return buffered, nil, nil
}

// decompress returns the content of a stream that begins with head.
func decompress(r io.Reader, head string) (io.Reader, error) {
	switch {
	case strings.HasPrefix(head, "\x1f\x8b"):
		z, err := gzip.NewReader(r)
		if err != nil {
			return nil, damaged("gzip", err)
		}
		return &unpacker{z, "gzip"}, nil
	case isZstd(head):
		z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		if err != nil {
			return nil, damaged("zstd", err)
		}
		return &unpacker{z, "zstd"}, nil
	}
	for _, c := range containers {
		if strings.HasPrefix(head, c.magic) {
			return nil, errors.New("this is " + c.what)
		}
	}
	return r, nil
}

// isZstd reports whether head begins a frame, which may be a skippable one.
func isZstd(head string) bool {
	return strings.HasPrefix(head, "\x28\xb5\x2f\xfd") ||
		len(head) >= 4 && head[0]&0xf0 == 0x50 && head[1:4] == "\x2a\x4d\x18"
}

// peek returns the next n bytes, or all of a shorter input.
func peek(r *bufio.Reader, n int) (string, error) {
	head, err := r.Peek(n)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return string(head), err
}

// An unpacker says in its errors which kind of compression failed.
type unpacker struct {
	r    io.Reader
	kind string
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(u.kind, err)
	}
	return n, err
}

func damaged(kind string, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s stream is truncated: %w", kind, io.ErrUnexpectedEOF)
	}
	return fmt.Errorf("the %s stream cannot be read: %w", kind, err)
}
