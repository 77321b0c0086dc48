package layout

import (
	"bytes"
	"errors"
	"io"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// The decoder allocates what a length claims and recurses as deep as values
// nest, so a manifest is measured first.
const (
	maxManifestDepth  = 16
	maxManifestValues = 1 << 18 // a checksum stands for 16 MB of a column
)

// checkBounds accepts one MessagePack value of modest depth and size, whose
// lengths are all backed by bytes.
func checkBounds(head []byte) error {
	in := bytes.NewReader(head)
	d := msgpack.NewDecoder(in) // reads no further than asked, as in is a ByteScanner
	left := []int{1}            // values to come, by depth
	total := 0
	for len(left) > 0 {
		left[len(left)-1]--
		if left[len(left)-1] < 0 {
			left = left[:len(left)-1]
			continue
		}
		n, each, err := nextValue(d)
		switch {
		case err != nil:
			return err
		case n < 0 || n > in.Len():
			return io.ErrUnexpectedEOF
		case each == 0:
			_, _ = in.Seek(int64(n), io.SeekCurrent) // within bounds
		case n > (maxManifestValues-total)/each || len(left) > maxManifestDepth:
			return errors.New("it is too large or too deeply nested")
		default:
			left = append(left, n*each)
			total += n * each
		}
	}
	if in.Len() > 0 {
		return errors.New("bytes follow its end")
	}
	return nil
}

// nextValue reads the header of a value. What follows is n items of each
// values, or n bytes if each is 0.
func nextValue(d *msgpack.Decoder) (n, each int, err error) {
	code, err := d.PeekCode()
	switch {
	case err != nil:
	case msgpcode.IsFixedMap(code), code == msgpcode.Map16, code == msgpcode.Map32:
		n, err = d.DecodeMapLen()
		each = 2
	case msgpcode.IsFixedArray(code), code == msgpcode.Array16, code == msgpcode.Array32:
		n, err = d.DecodeArrayLen()
		each = 1
	case msgpcode.IsString(code), msgpcode.IsBin(code):
		n, err = d.DecodeBytesLen()
	case msgpcode.IsExt(code):
		err = errors.New("it has an extension type")
	default:
		err = d.Skip()
	}
	return n, each, err
}
