package draft

import (
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/record"
)

// packed holds the label and the attributes of a vertex among the draft's texts.
// A taxonomy has both on millions of vertices, and they cost the collector nothing.
type packed struct {
	label      textRef
	attributes textRef // as record.AppendAttributes writes them
}

// recentAttributes is how many sets of attributes a draft remembers, so as to hold
// equal ones once.
const recentAttributes = 1024

func (d *Draft) packedOf(n Node) packed {
	if int(n) >= d.packed.len {
		return packed{}
	}
	return *d.packed.at(int(n))
}

func (d *Draft) setPacked(n Node, p packed) {
	if p == d.packedOf(n) {
		return
	}
	for d.packed.len <= int(n) {
		d.packed.push(packed{})
	}
	*d.packed.at(int(n)) = p
}

func (d *Draft) packLabel(n Node, label string) {
	p := d.packedOf(n)
	p.label = d.texts.add(label)
	d.setPacked(n, p)
}

// packAttributes replaces the attributes of a vertex with sorted ones.
func (d *Draft) packAttributes(n Node, attributes []index.Attribute) {
	p := d.packedOf(n)
	p.attributes = 0
	if len(attributes) > 0 {
		d.scratch = record.AppendAttributes(d.scratch[:0], attributes)
		p.attributes = d.recent[string(d.scratch)]
	}
	if len(attributes) > 0 && p.attributes == 0 {
		if d.recent == nil || len(d.recent) == recentAttributes {
			d.recent = map[string]textRef{}
		}
		p.attributes = d.texts.add(string(d.scratch))
		d.recent[d.texts.get(p.attributes)] = p.attributes
	}
	d.setPacked(n, p)
}

// attributes returns those of a loaded vertex, in the storage of dst.
func (d *Draft) attributes(dst []index.Attribute, n Node) []index.Attribute {
	encoded := d.packedOf(n).attributes
	if encoded == 0 {
		return dst[:0]
	}
	decoder := record.NewStringDecoder(d.texts.get(encoded))
	return decoder.Attributes(dst)
}

// mergedAttributes returns what the attributes of a vertex become when r is put, or
// nil if r has none. It changes nothing, and fails if they would pass their limit.
func (d *Draft) mergedAttributes(r *index.Record) ([]index.Attribute, error) {
	if len(r.Attributes) == 0 {
		return nil, nil
	}
	merged := index.Record{Name: r.Name}
	if n := d.Find(r.Name); n != NoNode {
		d.Load(n)
		merged.Attributes = d.attributes(nil, n)
	}
	if len(merged.Attributes) == 0 && len(r.Attributes) == 1 {
		return r.Attributes, nil // the usual case, which needs no copy
	}
	merged.Merge(&index.Record{Attributes: r.Attributes})
	return merged.Attributes, merged.Check()
}

// RemoveAttribute removes a key from a vertex, if it has it.
func (d *Draft) RemoveAttribute(n Node, key string) {
	d.Load(n)
	d.packAttributes(n, slices.DeleteFunc(d.attributes(nil, n), func(a index.Attribute) bool { return a.Key == key }))
}
