package source

import (
	"github.com/lcadb/lcadb/index"
)

// reversed returns a visitor that gives emit each edge the other way round.
func reversed(emit func(*Entry) error) func(*Entry) error {
	var turned Entry
	edge := make([]index.Link, 1)
	return func(e *Entry) error {
		for _, l := range e.Parents {
			edge[0] = index.Link{Parent: e.Name, Weight: l.Weight}
			turned = Entry{Record: index.Record{Name: l.Parent, Parents: edge}, Line: e.Line, Defines: true}
			if err := emit(&turned); err != nil {
				return err
			}
		}

		turned = *e
		turned.Parents = nil
		if len(e.Parents) > 0 && !saysMoreThanEdges(&e.Record) {
			return nil
		}
		return emit(&turned)
	}
}

func saysMoreThanEdges(r *index.Record) bool {
	return r.Label != "" || len(r.Aliases) > 0 || len(r.ReplacedBy) > 0 || r.Sex != index.SexUnknown ||
		len(r.Attributes) > 0 || len(r.Links) > 0
}
