package db

import (
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/internal/store/draft"
)

// AppendOptions say how a source joins a stored graph. Nil means the defaults.
type AppendOptions struct {
	// Update replaces the parents and the label of each stored vertex that the
	// source defines; a format that has no labels leaves those alone. A
	// repository is then read in full. Without it parents add up, a stored label
	// stays, and a family file that gives a stored id to someone else is refused
	// with ErrInvalid.
	Update bool
	// Prefix goes before every name and alias of the source.
	Prefix string
	// Prune drops the stored aliases that begin with Prefix, and then with the
	// source's RefPrefix, and that the source
	// does not give, such as those of deleted branches. Their vertices stay.
	Prune bool
	// Seen, if set, is called with each entry as the source gives it. It must neither
	// keep the entry nor call the batch.
	Seen func(*source.Entry)
}

// Append adds the vertices and edges of a source. What is stored already is
// skipped. Of a git repository only the new commits are read, unless it has
// parents for a stored root, as a shallow clone does once it is deepened.
// It is also read in full while a replace ref or a graft is, or was last, in effect:
// the commits that those concern get the parents that git now gives them.
//
// If Append fails, so does the whole batch.
func (b *Batch) Append(src *source.Source, opts *AppendOptions) error {
	return b.change(func(d *draft.Draft) error {
		if b.updated == nil {
			b.updated = map[draft.Node]bool{}
			b.refs = map[string]bool{}
		}
		l := loader{draft: d, src: src, updated: b.updated, refs: b.refs}
		if opts != nil {
			l.AppendOptions = *opts
		}
		b.failed = l.load(b.ctx)
		return b.failed
	})
}
