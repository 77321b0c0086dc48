// Package record gives the records of the graph one binary form, by name. The
// digest, the change log and deltas are all made of it:
//
//	string  the name
//	list    the edges, each two strings: the parent's name and the weight
//	u8      the traits: the sex in bits 0 and 1, selfed in bit 2, and in bit 3 that extras follow
//	string  the label
//	list    the aliases, as strings
//	list    the replacements, as strings
//	extras  the attributes and the links, if there are any: see AppendExtras
//
// A string is a varint length and its bytes. A list is a varint count and its items.
package record

import (
	"encoding/binary"
	"fmt"

	"github.com/lcadb/lcadb/index"
)

const (
	sexMask    = 0b011
	selfedFlag = 0b100
	extrasFlag = 0b1000
)

// Traits packs the sex and selfing of a record into three bits.
func Traits(sex index.Sex, selfed bool) byte {
	if selfed {
		return byte(sex) | selfedFlag
	}
	return byte(sex)
}

// SplitTraits is the inverse of Traits. It ignores the higher bits.
func SplitTraits(traits byte) (sex index.Sex, selfed bool) {
	return index.Sex(traits & sexMask), traits&selfedFlag != 0
}

// Append appends the encoding of r.
func Append(b []byte, r *index.Record) []byte {
	b = AppendString(b, r.Name)
	b = binary.AppendUvarint(b, uint64(len(r.Parents)))
	for _, edge := range r.Parents {
		b = AppendString(b, edge.Parent)
		b = AppendString(b, edge.Weight)
	}
	return AppendDetails(b, r)
}

// AppendDetails appends what follows the edges of a record.
func AppendDetails(b []byte, r *index.Record) []byte {
	traits := Traits(r.Sex, r.Selfed)
	if !HasExtras(r) {
		return AppendTexts(append(b, traits), r)
	}
	b = AppendTexts(append(b, traits|extrasFlag), r)
	return AppendExtras(b, r)
}

// AppendTexts appends the label, aliases and replacements of r.
func AppendTexts(b []byte, r *index.Record) []byte {
	b = AppendString(b, r.Label)
	b = appendStrings(b, r.Aliases)
	return appendStrings(b, r.ReplacedBy)
}

// AppendString appends the length of s, and then s.
func AppendString(b []byte, s string) []byte {
	return append(binary.AppendUvarint(b, uint64(len(s))), s...)
}

func appendStrings(b []byte, list []string) []byte {
	b = binary.AppendUvarint(b, uint64(len(list)))
	for _, s := range list {
		b = AppendString(b, s)
	}
	return b
}

var errMalformed = fmt.Errorf("%w: a record is malformed", index.ErrCorrupt)

// A Decoder reads what the Append functions wrote. After a fault it returns
// zero values, and Err says so. No length is trusted beyond the bytes at hand.
type Decoder struct {
	rest string
	bad  bool
}

// NewDecoder copies b once; the strings it returns share that copy.
func NewDecoder(b []byte) Decoder { return Decoder{rest: string(b)} }

// NewStringDecoder is NewDecoder without the copy.
func NewStringDecoder(s string) Decoder { return Decoder{rest: s} }

// More reports whether anything is left to read.
func (d *Decoder) More() bool { return d.rest != "" }

// Err returns index.ErrCorrupt, wrapped, if the input was malformed.
func (d *Decoder) Err() error {
	if d.bad {
		return errMalformed
	}
	return nil
}

func (d *Decoder) fail() {
	d.rest = ""
	d.bad = true
}

// Uint reads a varint.
func (d *Decoder) Uint() (v uint64) {
	for i := 0; i < len(d.rest) && i < binary.MaxVarintLen64; i++ {
		c := d.rest[i]
		if i == binary.MaxVarintLen64-1 && c > 1 {
			break // more than 64 bits
		}
		v |= uint64(c&0x7F) << (7 * i)
		if c < 0x80 {
			d.rest = d.rest[i+1:]
			return v
		}
	}
	d.fail()
	return 0
}

// Int reads a signed varint, as binary.AppendVarint writes it.
func (d *Decoder) Int() int64 {
	v := d.Uint()
	return int64(v>>1) ^ -int64(v&1)
}

// Count reads the length of a list whose items take a byte or more.
func (d *Decoder) Count() int {
	n := d.Uint()
	if n > uint64(len(d.rest)) {
		d.fail()
		return 0
	}
	return int(n)
}

// Text reads a string.
func (d *Decoder) Text() (s string) {
	n := d.Count()
	s, d.rest = d.rest[:n], d.rest[n:]
	return s
}

// names reads a list of strings, none of them empty.
func (d *Decoder) names(list []string) []string {
	for n := d.Count(); n > 0 && !d.bad; n-- {
		list = append(list, d.name())
	}
	return list
}

// name reads a string that must not be empty.
func (d *Decoder) name() string {
	s := d.Text()
	if s == "" {
		d.fail()
	}
	return s
}

// Texts reads a label, aliases and replacements into r, reusing its slices.
func (d *Decoder) Texts(r *index.Record) {
	r.Label = d.Text()
	r.Aliases = d.names(r.Aliases[:0])
	r.ReplacedBy = d.names(r.ReplacedBy[:0])
}

// Record reads a record into r, reusing its slices.
func (d *Decoder) Record(r *index.Record) {
	r.Name = d.name()
	r.Parents = r.Parents[:0]
	for n := d.Count(); n > 0 && !d.bad; n-- {
		r.Parents = append(r.Parents, index.Link{Parent: d.name(), Weight: d.Text()})
	}
	d.Details(r)
}

// Details reads what follows the edges of a record: its traits, texts and extras.
func (d *Decoder) Details(r *index.Record) {
	traits := d.Uint()
	if traits > sexMask|selfedFlag|extrasFlag || traits&sexMask > uint64(index.Female) {
		d.fail()
	}
	r.Sex, r.Selfed = SplitTraits(byte(traits))
	d.Texts(r)
	r.Attributes = r.Attributes[:0]
	r.Links = r.Links[:0]
	if traits&extrasFlag != 0 {
		d.Extras(r)
	}
}
