package db

import (
	"fmt"
	"slices"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/textfmt/revision"
)

// A commit's parents never change, except through a replace ref, a graft, or the
// deepening of a shallow clone. Such commits have the attribute revision.Grafted.
// While the repository or the database has one, an append reads the whole history,
// and gives those commits the parents that git now reports.

// gitState is what a loader gathers while it reads a repository.
type gitState struct {
	cut      []cutCommit
	takenRef string // the shortest of the aliases taken from an earlier source
}

// A cutCommit is an oldest commit of a shallow repository, with its true parents.
type cutCommit struct {
	name    string
	parents []string
}

// hasGrafts reports whether a stored commit of this source may need other parents.
func (l *loader) hasGrafts() bool {
	r := l.draft.Base()
	for p := range r.Live {
		if r.Attribute(p, revision.Grafted) == "" {
			continue
		}
		if _, ok := l.sourceName(p); ok {
			return true
		}
	}
	return false
}

// prepareCommit comes before a record of a repository is put. It reports false if
// the record is to be left out.
func (l *loader) prepareCommit(rec *index.Record, e *source.Entry) bool {
	d := l.draft
	if len(e.Unfetched) > 0 {
		cut := cutCommit{name: rec.Name}
		for _, parent := range e.Unfetched {
			cut.parents = append(cut.parents, l.Prefix+parent)
		}
		l.git.cut = append(l.git.cut, cut)
		return false
	}
	for _, alias := range rec.Aliases {
		l.noteRef(alias, rec.Name)
	}
	if d.Base() == nil || !e.Defines {
		return true
	}
	p := d.Base().Find(rec.Name)
	if p == layout.NoPos || rec.Attribute(revision.Grafted) == "" && d.Base().Attribute(p, revision.Grafted) == "" {
		return true
	}
	n := d.Find(rec.Name)
	if n != draft.NoNode && !l.updated[n] {
		l.updated[n] = true
		d.DropParents(n)
		d.RemoveAttribute(n, revision.Grafted)
	}
	return true
}

// noteRef records an alias that is about to be taken from an earlier source.
func (l *loader) noteRef(alias, commit string) {
	d := l.draft
	isFresh := d.Base() == nil || l.refs[alias]
	if l.refs != nil {
		l.refs[alias] = true
	}
	owner := d.AliasOwner(alias)
	if !isFresh || owner == draft.NoNode || d.Name(owner) == commit {
		return
	}
	if l.git.takenRef == "" || len(alias) <= len(l.git.takenRef) {
		l.git.takenRef = alias
	}
}

// finishRepository comes after the last record of a repository.
func (l *loader) finishRepository() error {
	if l.git.takenRef != "" {
		l.src.Warn(&source.HintError{
			Err:   fmt.Errorf("%.80q, and any other ref that an earlier source has too, now means this repository's commit", l.git.takenRef),
			Hints: []source.Hint{{Option: "RefPrefix", Value: "{name}/", When: "to put the name of each folder before its refs"}},
		})
	}
	for _, commit := range l.git.cut {
		if err := l.linkCut(commit); err != nil {
			return err
		}
	}
	return nil
}

// linkCut gives a commit those of its true parents that the graph has, in their order.
func (l *loader) linkCut(commit cutCommit) error {
	d := l.draft
	n := d.Find(commit.name)
	if n == draft.NoNode {
		return nil
	}
	rec := index.Record{Name: commit.name}
	grafted := ""
	for _, parent := range commit.parents {
		if d.Find(parent) == draft.NoNode {
			if grafted == "" {
				grafted = revision.Shallow
			}
			continue
		}
		if grafted != "" {
			grafted = revision.Gapped
		}
		rec.Parents = append(rec.Parents, index.Link{Parent: parent})
	}
	if len(rec.Parents) == 0 {
		return nil
	}

	var before draft.Vertex
	d.Load(n)
	d.Read(&before, n)
	if before.Attribute(revision.Grafted) == revision.Replaced {
		return nil // a fuller repository has said otherwise
	}
	rec.Parents = slices.Concat(rec.Parents, before.Parents)
	d.DropParents(n)
	d.RemoveAttribute(n, revision.Grafted)
	if grafted != "" {
		rec.Attributes = []index.Attribute{{Key: revision.Grafted, Value: grafted}}
	}
	_, err := d.Put(&rec, 0)
	return err
}
