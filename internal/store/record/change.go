package record

import "github.com/lcadb/lcadb/index"

// A Change is what a commit did to one vertex: it removed the vertex of that
// name, or left it with exactly this record.
type Change struct {
	index.Record
	Removed bool
}

// A change is encoded as setTag and a record, or as removeTag and a name.
const (
	setTag    = 1
	removeTag = 2
)

// AppendChange appends the encoding of c.
func AppendChange(b []byte, c *Change) []byte {
	if c.Removed {
		return AppendString(append(b, removeTag), c.Name)
	}
	return Append(append(b, setTag), &c.Record)
}

// Change reads a change into c, reusing its slices.
func (d *Decoder) Change(c *Change) {
	switch d.Uint() {
	case setTag:
		c.Removed = false
		d.Record(&c.Record)
	case removeTag:
		c.Removed = true
		c.Name = d.name()
	default:
		d.fail()
	}
}
