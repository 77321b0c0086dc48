package index

import "slices"

// MaxName is the most bytes in a name, an alias, a label or a weight, and in
// each text of an attribute or a link.
const MaxName = 4096

// MaxAttributes is the most bytes in the attributes of one vertex, counting the keys,
// the values, and four more for each attribute.
const MaxAttributes = 48 << 10

// A Record is one vertex of the graph of record, with the edges into it.
// Everything else in a database is derived from its records.
type Record struct {
	// Name identifies the vertex. It is never empty.
	Name string
	// Parents is a set: a repeated link counts once. The order in which the
	// parents were first given is kept, for git's ~N and ^N and for first parents. No other
	// answer depends on it, nor does the digest.
	Parents []Link
	// Label is the text that people know the vertex by. It need not be unique.
	Label string
	// Aliases are other names. An alias belongs to one vertex at a time.
	Aliases []string
	// ReplacedBy names the vertices that supersede an obsolete one.
	ReplacedBy []string
	// Sex is what the source says of an individual.
	Sex Sex
	// Selfed says that one parent stands in both roles, as in a
	// self-pollinated plant.
	Selfed bool
	// Attributes say more of the vertex, such as its "rank" or its "path". A key has
	// one value. A database returns them in the order of their keys.
	Attributes []Attribute
	// Links tie the vertex to others in ways that are no ancestry. They are a set,
	// which a database returns in the order of kind and then of name.
	Links []NamedLink
}

// An Attribute is a text about a vertex. Neither field is empty.
type Attribute struct {
	Key, Value string
}

// A NamedLink leads from the vertex whose record holds it to another, and is no
// edge. It can be found from either end, and goes when either is removed.
type NamedLink struct {
	// Kind says what the other vertex is to this one, such as "partner".
	Kind string
	// To is the name of the other vertex.
	To string
}

// Attribute returns the value of a key, or "" if the record has none.
func (r *Record) Attribute(key string) string {
	for _, a := range slices.Backward(r.Attributes) {
		if a.Key == key {
			return a.Value
		}
	}
	return ""
}

// A Link is an edge, seen from its child.
type Link struct {
	// Parent is the name of the parent.
	Parent string
	// Weight is a number or a date as it was written, or empty for none.
	Weight string
}

// Sex is the recorded sex of an individual.
type Sex uint8

// The sexes that a database tells apart.
const (
	SexUnknown Sex = iota
	Male
	Female
)

// String returns "male", "female" or "unknown".
func (s Sex) String() string {
	switch s {
	case Male:
		return "male"
	case Female:
		return "female"
	default:
		return "unknown"
	}
}
