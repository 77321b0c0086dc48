package source

import (
	"cmp"
	"context"
	"io"
	"iter"
	"os"

	"github.com/lcadb/lcadb/build/source/internal/git"
	"github.com/lcadb/lcadb/build/source/internal/reader"

	"github.com/lcadb/lcadb/index"
)

// An Entry is what one place in a source says about one vertex. Entries add
// up: several may name one vertex, and a parent needs no Entry of its own.
type Entry struct {
	index.Record
	// Line counts from 1. It is 0 in a source that has no lines.
	Line int
	// Defines says that the source describes this vertex and so states its
	// parents, as against only hanging an alias on it.
	Defines bool
	// Unfetched lists the parents that a shallow repository hides. An entry that has them
	// says nothing else. A database adds the edges whose ends it has, and no vertex.
	Unfetched []string
}

// A Source is a graph that can be read. It is not safe for concurrent use.
type Source struct {
	name     string
	stream   io.Reader // nil if name is a path
	consumed bool      // the stream has been read
	opts     Options
	format   Format
	reading  *reader.Reading // the current or the last one
}

// File returns the source at path, a file or the folder of a repository.
// Nothing is opened until it is read. opts may be nil.
func File(path string, opts *Options) *Source {
	s := &Source{name: path}
	if opts != nil {
		s.opts = *opts
		s.format = opts.Format
	}
	return s
}

// Stream returns a source that reads r, and so can be read once. The name is
// used in errors and for its extension. If reading stops early, one call to
// r.Read may still be under way. opts may be nil.
func Stream(name string, r io.Reader, opts *Options) *Source {
	s := File(name, opts)
	s.stream = r
	return s
}

// Name returns the path or name that the source was made with.
func (s *Source) Name() string { return s.name }

// Format returns the format. One that is detected is empty until Read has
// reached the first entry.
func (s *Source) Format() Format { return s.format }

// DirectionGuessed reports whether the source leaves it open which end of an edge is
// the parent, so that [Options.Reverse] may be needed. It is known once Read has
// returned.
func (s *Source) DirectionGuessed() bool { return s.reading != nil && s.reading.DirectionGuessed }

// RefPrefix returns [Options.RefPrefix] as it applies to this source: with the name of
// its folder filled in, or "" if it is no repository.
func (s *Source) RefPrefix() string {
	if !s.isRepository() {
		return ""
	}
	return git.ExpandPrefix(s.opts.RefPrefix, s.name)
}

// Warn passes a doubt about the source to [Options.Warn], under the source's name. It is
// for what only the consumer of the entries can notice.
func (s *Source) Warn(doubt error) {
	if s.opts.Warn != nil {
		s.opts.Warn(&Error{File: s.name, Err: doubt})
	}
}

// Read calls visit for each entry, in the order of the source. The Entry and
// its slices are reused between calls. Its strings stay valid, but share large
// blocks of the input: clone those that are kept for long.
//
// An error from visit or from ctx is returned as it is. Any other is or
// holds an [*Error]. A text with no rows is an error; a repository with no commits is not.
func (s *Source) Read(ctx context.Context, visit func(*Entry) error) error {
	return s.read(ctx, nil, visit)
}

// ReadNew is Read for a caller that holds part of a repository's history
// already: the commits from tips back to roots, the oldest that it has. Those
// are left out, unless the repository knows a parent of one of the roots, as a
// shallow clone does once it is deepened, or has a replace ref or a graft. Every alias is still given. Other
// formats ignore tips and roots, and either may be nil.
func (s *Source) ReadNew(ctx context.Context, tips, roots iter.Seq[string], visit func(*Entry) error) error {
	if roots != nil && s.isRepository() {
		deepens, err := git.Deepens(ctx, s.name, roots)
		if err != nil {
			return cmp.Or(ctx.Err(), error(s.locate(err)))
		}
		if deepens {
			tips = nil
		}
	}
	return s.read(ctx, tips, visit)
}

func (s *Source) isRepository() bool {
	if s.stream != nil {
		return false
	}
	info, err := os.Stat(s.name)
	return err == nil && info.IsDir() && cmp.Or(s.opts.Format, folderFormat(s.name)) == Git
}
