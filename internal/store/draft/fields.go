package draft

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/record"
)

// This file maps the fields of an index.Record, other than its name and
// parents, to a draft's storage. A new field goes in details and in the three
// functions that follow it. Clear and Plain treat details as a whole.

// details holds the fields that many vertices lack, so that those vertices pay
// nothing for them. It is about half the size of an index.Record.
type details struct {
	label               string
	aliases, replacedBy []string
	// edited says that the lists may be out of order and have repeats, and that
	// some aliases may have left the vertex. See normalize.
	edited bool
}

// loadDetails takes over the details of a stored record, which is already in
// normal form and owns its memory.
func (d *Draft) loadDetails(n Node, r *index.Record) {
	if r.Label == "" && len(r.Aliases) == 0 && len(r.ReplacedBy) == 0 {
		return
	}
	*d.detailsOf(n) = details{label: r.Label, aliases: r.Aliases, replacedBy: r.ReplacedBy}
	for _, alias := range r.Aliases {
		d.aliases[alias] = n
	}
}

// mergeFields merges the traits and details of r into a loaded vertex. It
// copies strings, which may point into a reader's buffer.
func (d *Draft) mergeFields(n Node, r *index.Record) {
	sex, selfed := d.traits(n)
	d.node(n).traits = record.Traits(cmp.Or(r.Sex, sex), selfed || r.Selfed)
	if r.Label != "" {
		d.SetLabel(n, r.Label)
	}
	for _, alias := range r.Aliases {
		d.SetAlias(alias, n)
	}
	for _, name := range r.ReplacedBy {
		t := d.detailsOf(n)
		t.replacedBy = append(t.replacedBy, strings.Clone(name))
		t.edited = true
	}
}

// readFields sets the traits and details of r, which already has its parents.
func (d *Draft) readFields(r *index.Record, n Node) {
	r.Sex, r.Selfed = d.traits(n)
	r.Selfed = r.Selfed && len(r.Parents) > 0
	if d.node(n).hasDetails {
		t := d.details[n]
		d.normalize(n, t)
		r.Label = t.label
		r.Aliases = t.aliases
		r.ReplacedBy = t.replacedBy
	}
}

// detailsOf returns the details of a node, creating them if it has none.
func (d *Draft) detailsOf(n Node) *details {
	if v := d.node(n); !v.hasDetails {
		v.hasDetails = true
		d.details[n] = new(details)
	}
	return d.details[n]
}

func (d *Draft) traits(n Node) (sex index.Sex, selfed bool) {
	return record.SplitTraits(d.node(n).traits)
}

// normalize makes the lists of a vertex sorted sets again. It waits until they
// are read, as keeping them sorted would make many edits quadratic.
func (d *Draft) normalize(n Node, t *details) {
	if !t.edited {
		return
	}
	t.aliases = slices.DeleteFunc(t.aliases, func(alias string) bool { return !d.owns(n, alias) })
	t.aliases = sortedSet(t.aliases)
	t.replacedBy = sortedSet(t.replacedBy)
	t.edited = false
}

func sortedSet[T cmp.Ordered](list []T) []T {
	slices.Sort(list)
	return slices.Compact(list)
}

// owns reports whether an alias belongs to a loaded vertex.
func (d *Draft) owns(n Node, alias string) bool {
	owner, ok := d.aliases[alias]
	return ok && owner == n
}
