package db

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/textfmt/revision"
)

// A loader puts the entries of one source into a draft.
type loader struct {
	AppendOptions
	draft   *draft.Draft
	src     *source.Source
	updated map[draft.Node]bool // stored vertices whose parents this batch has replaced
	refs    map[string]bool     // the aliases that repositories have given in this batch; nil in a build
	clashes clashCheck
	git     gitState

	placeholders *placeholderMerge // nil unless a family file joins other people
}

// load reads the source. If some of its rows are at fault, it also reports the
// cycles among the rest.
func (l *loader) load(ctx context.Context) error {
	l.draft.BeginSource(l.src.Name())
	l.clashes = clashCheck{draft: l.draft, firstNew: l.draft.Len(), byNode: map[draft.Node]*reusedID{}}
	err := l.read(ctx)
	if err == nil {
		err = l.finishRepository()
	}
	if err == nil && l.placeholders != nil {
		err = l.placeholders.finish()
	}
	clash := l.clashes.err(l.src.Name())
	switch {
	case !errors.As(err, new(source.Faults)):
		return cmp.Or(err, clash)
	case clash != nil: // cycles through people who were merged by accident mean nothing
		return errors.Join(err, clash)
	}
	return errors.Join(err, build.Cycles(ctx, l.draft))
}

func (l *loader) read(ctx context.Context) error {
	if l.Prune {
		l.dropAliases() // those that the source gives come back, and are no change
	}
	visit := func(e *source.Entry) error {
		if l.Seen != nil {
			l.Seen(e)
		}
		if err := l.put(e); err != nil {
			return &source.Error{File: l.src.Name(), Line: e.Line, Err: err}
		}
		return nil
	}
	if l.draft.Base() == nil || l.Update {
		return l.src.Read(ctx, visit)
	}
	return l.src.ReadNew(ctx, l.tips, l.roots, visit)
}

// aliased yields the stored vertices that have aliases, with those.
func (l *loader) aliased(yield func(layout.Pos, []string) bool) {
	r := l.draft.Base()
	for p := range r.Detailed() {
		var rec index.Record
		r.Texts(p, &rec)
		if len(rec.Aliases) == 0 || r.Retired(p) {
			continue
		}
		if !yield(p, rec.Aliases) {
			return
		}
	}
}

func (l *loader) dropAliases() {
	prefix := l.Prefix + l.src.RefPrefix()
	for _, aliases := range l.aliased {
		for _, alias := range aliases {
			if strings.HasPrefix(alias, prefix) {
				l.draft.SetAlias(alias, draft.NoNode)
			}
		}
	}
}

// sourceName returns what the source would call a stored vertex.
func (l *loader) sourceName(p layout.Pos) (name string, ok bool) {
	return strings.CutPrefix(string(l.draft.Base().Name(p)), l.Prefix)
}

// roots yields the stored vertices that have no parents.
func (l *loader) roots(yield func(string) bool) {
	r := l.draft.Base()
	for p := range r.Live {
		if r.ParentCount(p) > 0 {
			continue
		}
		name, ok := l.sourceName(p)
		if ok && !yield(name) {
			return
		}
	}
}

// tips yields the stored vertices that have aliases. If they are commits, they
// were the tips of branches, and their history is stored. It yields none if that
// history may have to change.
func (l *loader) tips(yield func(string) bool) {
	if l.hasGrafts() {
		return
	}
	for p := range l.aliased {
		name, ok := l.sourceName(p)
		if ok && !yield(name) {
			return
		}
	}
}

func (l *loader) put(e *source.Entry) error {
	d := l.draft
	rec := &e.Record
	if l.Prefix != "" {
		rec = prefixed(l.Prefix, rec)
	}
	if l.src.Format() == source.Git && !l.prepareCommit(rec, e) {
		return nil
	}
	if l.src.Format().IsFamily() && (d.Base() != nil || l.clashes.firstNew > 0) {
		if l.placeholders == nil {
			l.placeholders = newPlaceholderMerge(d)
		}
		if l.placeholders.holdBack(rec, l.src.Format() == source.GEDCOM) {
			return nil
		}
		if !l.Update {
			l.clashes.note(rec, e.Line, l.placeholders.isPlaceholder)
		}
	}
	if d.Base() != nil {
		n := d.Find(rec.Name)
		if n != draft.NoNode && d.Stored(n) != layout.NoPos {
			rec = l.mergeWithStored(n, *rec, e.Defines)
		}
	}
	_, err := d.Put(rec, d.Line(e.Line))
	return err
}

// mergeWithStored prepares a stored vertex for a record, and returns what to put.
// Under Update the vertex loses its parents, label, attributes and links when the
// batch first defines it. Otherwise its label, sex and attributes win over the record's.
func (l *loader) mergeWithStored(n draft.Node, rec index.Record, defines bool) *index.Record {
	if l.Update {
		if defines && !l.updated[n] {
			l.updated[n] = true
			l.draft.DropParents(n)
			if l.src.Format().HasLabels() {
				l.draft.SetLabel(n, "")
				l.draft.DropExtras(n)
			}
		}
		return &rec
	}
	base := l.draft.Base()
	p := l.draft.Stored(n)
	if base.Label(p) != "" {
		rec.Label = ""
	}
	if sex, _ := base.Traits(p); sex != index.SexUnknown {
		rec.Sex = index.SexUnknown
	}
	rec.Attributes = slices.DeleteFunc(slices.Clone(rec.Attributes), func(a index.Attribute) bool {
		return base.Attribute(p, a.Key) != "" && a.Key != revision.Grafted
	})
	return &rec
}

// prefixed returns a copy of r with prefix before every name of a vertex.
func prefixed(prefix string, r *index.Record) *index.Record {
	all := func(names []string) (out []string) {
		for _, name := range names {
			out = append(out, prefix+name)
		}
		return out
	}
	out := *r
	out.Name = prefix + r.Name
	out.Aliases = all(r.Aliases)
	out.ReplacedBy = all(r.ReplacedBy)
	out.Links = nil
	for _, link := range r.Links {
		link.To = prefix + link.To
		out.Links = append(out.Links, link)
	}
	out.Parents = nil
	for _, edge := range r.Parents {
		edge.Parent = prefix + edge.Parent
		out.Parents = append(out.Parents, edge)
	}
	return &out
}
