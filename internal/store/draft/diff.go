package draft

import (
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A Diff classifies the vertices in which a draft differs from the stored graph.
type Diff struct {
	Added, Removed []Node
	// Relinked vertices have other parents than before. Amended ones have the
	// same parents, and differ in something that ancestry does not depend on.
	Relinked, Amended []Node
}

// Empty reports whether nothing differs.
func (f *Diff) Empty() bool {
	return len(f.Added)+len(f.Removed)+len(f.Relinked)+len(f.Amended) == 0
}

// Changed yields every vertex that differs.
func (f *Diff) Changed(yield func(Node) bool) {
	for _, list := range [...][]Node{f.Removed, f.Added, f.Relinked, f.Amended} {
		for _, n := range list {
			if !yield(n) {
				return
			}
		}
	}
}

// Diff compares the draft with the stored graph. The result is cached, so the
// draft must not be changed afterwards.
func (d *Draft) Diff() *Diff {
	if d.diff != nil {
		return d.diff
	}
	f := new(Diff)
	var now Vertex
	var before index.Record
	for n := range d.Len() {
		switch v := d.node(n); {
		case !v.loaded, v.removed && v.stored == layout.NoPos:
		case v.removed:
			f.Removed = append(f.Removed, n)
		case v.stored == layout.NoPos:
			f.Added = append(f.Added, n)
		default:
			d.Read(&now, n)
			d.base.Record(v.stored, &before)
			if now.Digest() == before.Digest() {
				continue
			}
			if slices.Equal(parentNames(&now.Record), parentNames(&before)) {
				f.Amended = append(f.Amended, n)
			} else {
				f.Relinked = append(f.Relinked, n)
			}
		}
	}
	d.diff = f
	return f
}

func parentNames(r *index.Record) []string {
	names := make([]string, len(r.Parents))
	for i, l := range r.Parents {
		names[i] = l.Parent
	}
	slices.Sort(names)
	return slices.Compact(names)
}
