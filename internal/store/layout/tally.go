package layout

import (
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/weight"
)

// A Tally keeps totals up to date as records come and go.
type Tally struct {
	Totals
}

// Add counts a record in.
func (t *Tally) Add(r *index.Record) {
	t.count(r, 1)
	t.Digest.Add(r.Digest())
}

// Sub counts a record out.
func (t *Tally) Sub(r *index.Record) {
	t.count(r, -1)
	t.Digest.Sub(r.Digest())
}

func (t *Tally) count(r *index.Record, sign int64) {
	t.Vertices += sign
	t.Edges += sign * int64(len(r.Parents))
	for _, edge := range r.Parents {
		if edge.Weight == "" {
			continue
		}
		// A weight was checked when it was given.
		if v, _ := weight.Parse(edge.Weight); v.Kind() == weight.Date {
			t.Dates += sign
		} else {
			t.Numbers += sign
		}
	}
}
