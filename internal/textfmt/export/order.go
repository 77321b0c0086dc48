package export

import (
	"io"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/jsonl"
)

// An Order returns the distinct parents of a record in the order in which they were
// given. Its methods are the formats that can keep that order.
type Order func(*index.Record) ([]string, error)

// JSONL is [JSONL], with the key parent_order where a record lists its parents otherwise.
func (o Order) JSONL(w io.Writer, g Graph) error {
	e := jsonl.NewEncoder(w)
	if err := o.each(g, e.EncodeInOrder); err != nil {
		return err
	}
	return e.Close()
}

// Parents is [Parents], with each row in the order given.
func (o Order) Parents(w io.Writer, g Graph) error {
	return Parents(w, func(visit func(*index.Record) error) error {
		return o.each(g, func(r *index.Record, order []string) error {
			if order != nil {
				jsonl.Reorder(r.Parents, order)
			}
			return visit(r)
		})
	})
}

// each visits the records with their orders, which are nil where there is no choice.
func (o Order) each(g Graph, visit func(*index.Record, []string) error) error {
	return g(func(r *index.Record) error {
		if len(r.Parents) < 2 {
			return visit(r, nil)
		}
		order, err := o(r)
		if err != nil {
			return err
		}
		return visit(r, order)
	})
}
