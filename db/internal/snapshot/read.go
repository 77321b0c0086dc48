package snapshot

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"io"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// Without a bound on inflation, a few bytes could fill the memory with records
// that are each well formed.
const (
	freeBytes = 32 << 20
	maxRatio  = 1000
)

var errForeign = fmt.Errorf("%w, or a %w", ErrNotSnapshot, ErrDamaged)

// A Reader reads one snapshot. What it allocates follows the bytes that have
// arrived, and never what they declare.
type Reader struct {
	Header
	// Trusted lifts the bound on how far the stream may inflate.
	Trusted bool

	frame *frame
	zstd  *zstd.Decoder
	hash  hash.Hash
	buf   bytes.Buffer

	vertices, edges int64 // read so far
	record          index.Record
}

// NewReader reads and checks the header. Close the result.
func NewReader(in io.Reader) (_ *Reader, err error) {
	r := &Reader{hash: sha256.New()}
	r.frame, err = openFrame(in)
	if err != nil {
		return nil, err
	}
	r.zstd, err = zstd.NewReader(r.frame,
		zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(window), zstd.WithDecoderMaxMemory(window))
	if err != nil {
		return nil, err
	}
	if err := r.header(); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Close frees the decoder.
func (r *Reader) Close() { r.zstd.Close() }

// next returns the next n inflated bytes, which last until the next call.
func (r *Reader) next(n int) ([]byte, error) {
	r.buf.Reset()
	if _, err := io.CopyN(&r.buf, r.zstd, int64(n)); err != nil {
		return nil, r.explain(err)
	}
	r.hash.Write(r.buf.Bytes())
	return r.buf.Bytes(), nil
}

// explain tells a failure to read the input from damage to the stream.
func (r *Reader) explain(err error) error {
	switch {
	case r.frame.readErr != nil:
		return r.frame.readErr
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return Damaged("it is cut short")
	default:
		return Damaged("it does not inflate: %v", err)
	}
}

func (r *Reader) header() error {
	b, err := r.next(binary.Size(preamble{}))
	// Judge whatever arrived, so that a short foreign stream is not called cut short.
	arrived := r.buf.Bytes()[:min(r.buf.Len(), len(magic))]
	if !bytes.HasPrefix([]byte(magic), arrived) {
		return errForeign
	}
	if err != nil {
		return err
	}
	v := le.Uint32(b[versionAt:])
	switch {
	case v == 0 || ^v != le.Uint32(b[complementAt:]):
		return Damaged("its version is unreadable")
	case v > version:
		return fmt.Errorf("%w: the snapshot has format %d, and this release knows format %d; upgrade lcadb", index.ErrNewerFormat, v, version)
	}
	sum := crc32.Checksum(b, castagnoli)
	b, err = r.next(binary.Size(r.Header) + crc32.Size)
	if err != nil {
		return err
	}
	n, err := binary.Decode(b, le, &r.Header)
	if err != nil || crc32.Update(sum, castagnoli, b[:n]) != le.Uint32(b[n:]) {
		return Damaged("its header fails its checksum")
	}
	if !r.possible() {
		return Damaged("its header is impossible")
	}
	return nil
}

// ReadFull reads the rest of a full snapshot into a new draft.
func (r *Reader) ReadFull(ctx context.Context) (*draft.Draft, error) {
	d := draft.New(r.Identity())
	err := r.blocks(ctx, func(b []byte) error {
		for block := record.NewDecoder(b); block.More(); {
			if err := r.vertex(&block, d); err != nil {
				return Damaged("%v", err)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if r.vertices != r.Vertices || r.edges != r.Edges {
		return nil, Damaged("it holds less than it declares")
	}
	if name := d.DanglingLink(); name != "" {
		return nil, Damaged("a link leads to %.40q, which is no vertex", name)
	}
	return d, r.end()
}

// blocks calls visit with each block of the body, which lasts until it returns.
func (r *Reader) blocks(ctx context.Context, visit func([]byte) error) error {
	for left := r.Body; left > 0; {
		if err := progress.Report(ctx, "reading", r.Body-left, r.Body); err != nil {
			return err
		}
		b, err := r.next(blockLengthSize)
		if err != nil {
			return err
		}
		size := int64(le.Uint32(b))
		left -= blockLengthSize + size
		if size == 0 || size > maxBlock || left < 0 {
			return Damaged("a block has an impossible length")
		}
		b, err = r.next(int(size))
		if err != nil {
			return err
		}
		if !r.Trusted && r.Body-left > freeBytes+maxRatio*r.frame.consumed {
			return fmt.Errorf("%w: the snapshot inflates to more than %d times its size", index.ErrLimit, maxRatio)
		}
		if err := visit(b); err != nil {
			return err
		}
	}
	return nil
}

var (
	errMalformed = errors.New("a record is malformed")
	errExcess    = errors.New("it holds more than it declares")
)

// vertex reads a vertex of a full snapshot. Its ordinal is its node.
func (r *Reader) vertex(block *record.Decoder, d *draft.Draft) error {
	rec := &r.record
	at := r.vertices
	rec.Name = block.Text()
	edges := block.Count()
	r.vertices++
	r.edges += int64(edges)
	if r.vertices > r.Vertices || r.edges > r.Edges {
		return errExcess
	}
	if err := index.CheckText("name", rec.Name); err != nil {
		return err
	}
	node := d.FindOrAdd(rec.Name)
	if node != draft.Node(at) {
		return fmt.Errorf("%.40q is there twice", rec.Name)
	}
	for range edges {
		back := block.Int() // how many items before this one the parent is
		weight := block.Text()
		if back > at || back <= at-r.Vertices || block.Err() != nil {
			return errMalformed
		}
		if err := d.AddEdge(draft.Node(at-back), draft.Node(at), weight); err != nil {
			return err
		}
	}
	block.Details(rec)
	if block.Err() != nil || !sorted(rec) {
		return errMalformed
	}
	for _, alias := range rec.Aliases {
		if d.AliasOwner(alias) != draft.NoNode {
			return fmt.Errorf("the alias %.40q is there twice", alias)
		}
	}
	return d.Annotate(draft.Node(at), rec)
}

// sorted reports whether the lists of a record are in order. Others would take
// quadratic time to enter.
func sorted(rec *index.Record) bool {
	return slices.IsSorted(rec.Aliases) && slices.IsSorted(rec.ReplacedBy)
}

// end checks the hash, and that nothing follows it.
func (r *Reader) end() error {
	want := r.hash.Sum(nil)
	got, err := r.next(len(want))
	if err != nil {
		return err
	}
	if !bytes.Equal(got, want) {
		return Damaged("it fails its SHA-256")
	}
	_, err = io.ReadFull(r.zstd, make([]byte, 1))
	switch {
	case err == nil:
		return Damaged("it inflates past the length that it declares")
	case !errors.Is(err, io.EOF):
		return r.explain(err)
	}
	return r.frame.end()
}
