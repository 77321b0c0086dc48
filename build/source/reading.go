package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// read makes one pass over the source, and sorts out why it ended.
func (s *Source) read(ctx context.Context, have iter.Seq[string], visit func(*Entry) error) error {
	if s.opts.Reverse {
		visit = reversed(visit)
	}
	var refused error
	r := s.opts.newReading()
	s.reading = r
	r.Name = s.name
	r.Have = have
	r.Warn = s.warn
	r.Emit = func(e *reader.Entry) error {
		refused = visit((*Entry)(e))
		return refused
	}
	err := s.open(ctx, r)

	var faults Faults
	for _, fault := range r.Faults {
		faults = append(faults, s.locate(fault))
	}
	switch {
	case err == nil && faults != nil:
		return faults
	case err == nil:
		return nil
	case refused != nil:
		return refused
	case ctx.Err() != nil:
		return ctx.Err()
	case faults != nil:
		return errors.Join(faults, s.locate(err))
	}
	return s.locate(err)
}

func (s *Source) warn(doubt *text.LineError) {
	if s.opts.Warn != nil {
		s.opts.Warn(s.locate(doubt))
	}
}

// open opens the stream, the file or the folder, and reads it.
func (s *Source) open(ctx context.Context, r *reader.Reading) error {
	if s.opts.Format != "" && formatNamed(s.opts.Format) == nil {
		return fmt.Errorf("unknown format %q; the formats are %v", s.opts.Format, Formats())
	}
	if s.stream != nil {
		if s.consumed {
			return errors.New("a stream can be read only once")
		}
		s.consumed = true
		return s.readText(ctx, r, s.stream)
	}
	info, err := os.Stat(s.name)
	if err != nil {
		return err
	}
	if info.IsDir() {
		return s.readFolder(ctx, r)
	}
	f, err := openFile(ctx, s.name)
	if err != nil {
		return err
	}
	defer f.Close()
	if info.Mode().IsRegular() {
		r.Size = info.Size()
	}
	return s.readText(ctx, r, f)
}

// openFile is os.Open, but gives up on a named pipe that has no writer yet
// when ctx is done.
func openFile(ctx context.Context, path string) (*os.File, error) {
	type result struct {
		f   *os.File
		err error
	}
	opened := make(chan result)
	go func() {
		f, err := os.Open(path) //nolint:gosec // the caller chooses the file
		select {
		case opened <- result{f, err}:
		case <-ctx.Done():
			if err == nil {
				_ = f.Close()
			}
		}
	}()
	select {
	case r := <-opened:
		return r.f, r.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s *Source) readFolder(ctx context.Context, r *reader.Reading) error {
	f := formatNamed(cmp.Or(s.opts.Format, folderFormat(s.name)))
	if f.readArchive != nil {
		return s.readArchive(ctx, r, text.Folder(s.name))
	}
	if f.readFolder == nil {
		return fmt.Errorf("this is a folder, and the format %s needs a file", f.name)
	}
	if err := s.settle(f); err != nil {
		return err
	}
	return f.readFolder(ctx, r)
}

func (s *Source) readText(ctx context.Context, r *reader.Reading, in io.Reader) (err error) {
	if s.opts.Format == Git {
		return text.Errorf(0, "the format git needs the folder of a repository").Try("Format", "parents", "for the output of git rev-list")
	}
	input := text.Input{Reader: in, Size: r.Size, Encoding: r.Encoding, Warn: r.Warn}
	if raw := rawFormat(); s.opts.Format == "" || s.opts.Format == raw.name {
		input.Raw = raw.signature
	}
	r.Lines, err = input.Open(ctx)
	if err != nil {
		return err
	}
	defer r.Lines.Close()

	if archive := r.Lines.Archive(); archive != nil {
		return s.readArchive(ctx, r, archive)
	}

	var t *table.Table
	f := formatNamed(s.opts.impliedFormat())
	if f == nil {
		f, t, err = detect(r)
		if err != nil {
			return err
		}
	}
	if err := s.settle(f); err != nil {
		return err
	}
	if f.readTable == nil {
		return f.readText(r)
	}
	if t == nil {
		t, err = table.Open(r)
		if err != nil {
			return err
		}
	}
	return s.readTable(f, t)
}

// readArchive reads several files as the one format that comes so.
func (s *Source) readArchive(ctx context.Context, r *reader.Reading, archive *text.Archive) error {
	f := formatNamed(cmp.Or(s.opts.Format, NCBI))
	if f.readArchive == nil {
		return fmt.Errorf("this is an archive, and the format %s needs one file; unpack it", f.name)
	}
	if err := s.settle(f); err != nil {
		return err
	}
	return f.readArchive(ctx, r, archive)
}

// settle records the format, and refuses the options that it would ignore.
func (s *Source) settle(f *format) error {
	s.format = f.name
	s.reading.DirectionGuessed = f.guessesDirection
	return s.opts.checkFor(f)
}
