package record

import (
	"encoding/binary"

	"github.com/lcadb/lcadb/index"
)

// The extras of a record are its attributes and its links, which format 1 lacks:
//
//	list  the attributes, each a key and a value, by rising key
//	list  the links, each a kind and a name, in rising order
//
// No string is empty, and neither are both lists.

// HasExtras reports whether r has an attribute or a link.
func HasExtras(r *index.Record) bool { return len(r.Attributes)+len(r.Links) > 0 }

// AppendExtras appends the extras of r.
func AppendExtras(b []byte, r *index.Record) []byte {
	b = AppendAttributes(b, r.Attributes)
	b = binary.AppendUvarint(b, uint64(len(r.Links)))
	for _, link := range r.Links {
		b = AppendString(b, link.Kind)
		b = AppendString(b, link.To)
	}
	return b
}

// AppendAttributes appends the first list of the extras.
func AppendAttributes(b []byte, attributes []index.Attribute) []byte {
	b = binary.AppendUvarint(b, uint64(len(attributes)))
	for _, a := range attributes {
		b = AppendString(b, a.Key)
		b = AppendString(b, a.Value)
	}
	return b
}

// Extras reads attributes and links into r, reusing its slices.
func (d *Decoder) Extras(r *index.Record) {
	r.Attributes = d.Attributes(r.Attributes)
	r.Links = r.Links[:0]
	for n := d.Count(); n > 0 && !d.bad; n-- {
		link := index.NamedLink{Kind: d.name(), To: d.name()}
		if last := len(r.Links) - 1; last >= 0 && r.Links[last].Compare(link) >= 0 {
			d.fail()
		}
		r.Links = append(r.Links, link)
	}
	if !HasExtras(r) {
		d.fail()
	}
}

// Attributes reads the first list of the extras, into the storage of dst.
func (d *Decoder) Attributes(dst []index.Attribute) []index.Attribute {
	dst = dst[:0]
	for n := d.Count(); n > 0 && !d.bad; n-- {
		a := index.Attribute{Key: d.name(), Value: d.name()}
		if last := len(dst) - 1; last >= 0 && dst[last].Key >= a.Key {
			d.fail()
		}
		dst = append(dst, a)
	}
	return dst
}
