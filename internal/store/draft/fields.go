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

// details holds the lists that few vertices have, so that the others pay nothing
// for them. A label and attributes, which every vertex may have, are packed.
type details struct {
	aliases, replacedBy []string
	links               []link
	// edited says that the lists may be out of order and have repeats, and that
	// some aliases may have left the vertex. See normalize.
	edited bool
}

// loadDetails takes over the details of a stored record, which is already in
// normal form and owns its memory.
func (d *Draft) loadDetails(n Node, r *index.Record) {
	d.packLabel(n, r.Label)
	d.packAttributes(n, r.Attributes)
	if len(r.Aliases)+len(r.ReplacedBy)+len(r.Links) == 0 {
		return
	}
	t := d.detailsOf(n)
	*t = details{aliases: r.Aliases, replacedBy: r.ReplacedBy}
	for _, alias := range r.Aliases {
		d.aliases[alias] = n
	}
	for _, l := range r.Links {
		t.links = append(t.links, link{NamedLink: l})
	}
}

// mergeFields merges the traits and details of r into a loaded vertex, whose
// attributes become those given. It copies strings, which may point into a
// reader's buffer.
func (d *Draft) mergeFields(n Node, r *index.Record, attributes []index.Attribute) {
	sex, selfed := d.traits(n)
	d.node(n).traits = record.Traits(cmp.Or(r.Sex, sex), selfed || r.Selfed)
	if r.Label != "" {
		d.packLabel(n, r.Label)
	}
	if len(attributes) > 0 {
		d.packAttributes(n, attributes)
	}
	for _, alias := range r.Aliases {
		d.SetAlias(alias, n)
	}
	for _, name := range r.ReplacedBy {
		t := d.detailsOf(n)
		t.replacedBy = append(t.replacedBy, strings.Clone(name))
		t.edited = true
	}
	for _, l := range r.Links {
		d.addLink(n, l)
	}
}

// readFields sets the traits and details of r, which already has its parents. It
// reuses the slices of its attributes and links.
func (d *Draft) readFields(r *index.Record, n Node) {
	r.Sex, r.Selfed = d.traits(n)
	r.Selfed = r.Selfed && len(r.Parents) > 0
	r.Label = d.texts.get(d.packedOf(n).label)
	r.Attributes = d.attributes(r.Attributes, n)
	r.Links = r.Links[:0]
	if d.node(n).hasDetails {
		t := d.details[n]
		d.normalize(n, t)
		r.Aliases = t.aliases
		r.ReplacedBy = t.replacedBy
		for _, l := range t.links {
			r.Links = append(r.Links, l.NamedLink)
		}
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
	if d.linkCuts != nil {
		t.links = slices.DeleteFunc(t.links, func(l link) bool { return !d.linkInUse(n, l) })
	}
	if !t.edited {
		return
	}
	t.aliases = slices.DeleteFunc(t.aliases, func(alias string) bool { return !d.owns(n, alias) })
	t.aliases = sortedSet(t.aliases)
	t.replacedBy = sortedSet(t.replacedBy)
	slices.SortFunc(t.links, func(a, b link) int { return a.Compare(b.NamedLink) })
	t.links = slices.CompactFunc(t.links, func(a, b link) bool { return a.NamedLink == b.NamedLink })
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
