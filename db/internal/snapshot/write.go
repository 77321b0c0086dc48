package snapshot

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zstd"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/internal/support/progress"
)

// WriteFull writes the whole graph of record.
func WriteFull(ctx context.Context, w io.Writer, r *layout.Reader) error {
	// Vertices are numbered from 1 without the retired ones, which keep 0.
	ordinals := make([]uint32, r.Count())
	var live uint32
	for p := range r.Live {
		live++
		ordinals[p] = live
	}
	return write(ctx, w, headerOf(r), func(b *blockWriter) error {
		var texts index.Record
		var edges []layout.Edge
		for p := range r.Live {
			name := r.Name(p)
			edges = r.EdgesInto(edges[:0], p)
			b.pending = append(binary.AppendUvarint(b.pending, uint64(len(name))), name...)
			b.pending = binary.AppendUvarint(b.pending, uint64(len(edges)))
			for _, e := range edges {
				if e.Parent >= r.Count() || ordinals[e.Parent] == 0 {
					chunk.Failf("a parent of vertex %d is no vertex", p)
				}
				b.pending = binary.AppendVarint(b.pending, int64(ordinals[p])-int64(ordinals[e.Parent]))
				b.pending = record.AppendString(b.pending, e.Weight)
			}
			r.Texts(p, &texts)
			r.Extras(p, &texts)
			texts.Sex, texts.Selfed = r.Traits(p)
			b.pending = record.AppendDetails(b.pending, &texts)
			b.hasExtras = b.hasExtras || record.HasExtras(&texts)
			if err := b.endItem(); err != nil {
				return err
			}
		}
		return nil
	})
}

// WriteDelta writes the changes that the log holds after a generation.
func WriteDelta(ctx context.Context, w io.Writer, r *layout.Reader, since uint64) (err error) {
	h := headerOf(r)
	h.Base, h.Kind, err = planDelta(r, since)
	if err != nil {
		return err
	}
	return write(ctx, w, h, func(b *blockWriter) error {
		endChange := b.endItem
		if h.Kind == Stepped {
			endChange = b.flush
		}
		var c record.Change
		for e := range r.Log(math.MaxInt64) {
			if e.Generation <= since {
				continue
			}
			for changes := record.NewDecoder(e.Changes); changes.More(); {
				changes.Change(&c)
				if changes.Err() != nil {
					return changes.Err()
				}
				b.pending = record.AppendChange(b.pending, &c)
				b.hasExtras = b.hasExtras || !c.Removed && record.HasExtras(&c.Record)
				if len(b.pending) > maxBlock {
					return fmt.Errorf("%w: the change to %q is too large for a delta", ErrNeedsFull, c.Name)
				}
				if h.Kind == Stepped && changes.More() {
					continue
				}
				if err := endChange(); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// planDelta returns the earlier state from which the log leads to the present,
// and the kind of delta that can carry those entries.
func planDelta(r *layout.Reader, since uint64) (State, Kind, error) {
	if since > r.Generation {
		return State{}, 0, fmt.Errorf("%w: generation %d is in the future; the database is at generation %d",
			index.ErrInvalid, since, r.Generation)
	}
	base := StateOf(r)
	stepped := r.Generation-since > 1
	var oldest, newest uint64 // the generations at the ends of the last run without gaps
	for e := range r.Log(math.MaxInt64) {
		if e.Since() != newest {
			oldest = e.Since()
		}
		newest = e.Generation
		switch {
		case e.Generation <= since:
			continue
		case e.Since() < since:
			return State{}, 0, fmt.Errorf("%w: the change log goes from generation %d to %d in one step, and skips %d",
				ErrNeedsFull, e.Since(), e.Generation, since)
		case e.Since() == since:
			base = State{since, e.Before}
		}
		stepped = stepped && e.Skipped == 0 && len(e.Changes) <= maxBlock
	}
	if newest != r.Generation {
		oldest = r.Generation
	}
	switch {
	case since < oldest:
		return State{}, 0, fmt.Errorf("%w: the change log reaches back to generation %d, not to %d", ErrNeedsFull, oldest, since)
	case stepped:
		return base, Stepped, nil
	}
	return base, Joined, nil
}

// write runs body twice, first to learn its length, so that it is never held
// in memory and damage to the database is met before a byte goes out.
func write(ctx context.Context, w io.Writer, h Header, body func(*blockWriter) error) error {
	measured := blockWriter{ctx: ctx, stage: "reading", w: io.Discard}
	if err := measured.fill(body); err != nil {
		return err
	}
	h.Body = measured.done
	needed := uint32(plainVersion)
	if measured.hasExtras {
		needed = version
	}
	start, err := h.encode(needed)
	if err != nil {
		return err
	}
	z, err := zstd.NewWriter(w, zstd.WithWindowSize(window), zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false))
	if err != nil {
		return err
	}
	hash := sha256.New()
	out := blockWriter{ctx: ctx, stage: "writing", w: io.MultiWriter(z, hash), total: h.Body}
	if _, err := out.w.Write(start); err != nil {
		return err
	}
	if err := out.fill(body); err != nil {
		return err
	}
	if _, err := z.Write(hash.Sum(nil)); err != nil {
		return err
	}
	return z.Close()
}

// A blockWriter cuts a body into blocks of whole items, each behind its length.
type blockWriter struct {
	ctx         context.Context
	stage       string
	w           io.Writer
	pending     []byte // items are appended here
	done, total int64
	hasExtras   bool // some item so far has attributes or links
}

func (b *blockWriter) fill(body func(*blockWriter) error) error {
	if err := body(b); err != nil {
		return err
	}
	return b.flush()
}

func (b *blockWriter) endItem() error {
	if len(b.pending) < fullBlock {
		return nil
	}
	return b.flush()
}

func (b *blockWriter) flush() error {
	if err := progress.Report(b.ctx, b.stage, b.done, b.total); err != nil || len(b.pending) == 0 {
		return err
	}
	for _, part := range [...][]byte{le.AppendUint32(nil, uint32(len(b.pending))), b.pending} {
		if _, err := b.w.Write(part); err != nil {
			return err
		}
		b.done += int64(len(part))
	}
	b.pending = b.pending[:0]
	return nil
}
