package frame

import (
	"slices"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/query"
)

// DirectionAdvice returns what follows a sample edge of the sources: how to turn it
// round, or "" if their formats settle the direction. The verb is the one that goes
// before the flag, such as "add".
func (f *SourceFlags) DirectionAdvice(sources []*source.Source, verb string) string {
	switch {
	case !slices.ContainsFunc(sources, (*source.Source).DirectionGuessed):
		return ""
	case f.options.Reverse:
		return " (if that is backwards, leave out --reverse)"
	}
	return " (if that is backwards, " + verb + " --reverse)"
}

// ShowEdge names an edge into the deepest vertex, which has one unless the graph
// has none, and ends the line with advice.
func (a *App) ShowEdge(v *query.View, advice string) error {
	for id, err := range v.Vertices() {
		if err != nil {
			return err
		}
		record, err := v.Record(id)
		if err == nil && len(record.Parents) > 0 {
			a.Log.Printf("%s is a parent of %s%s", record.Parents[0].Parent, record.Name, advice)
		}
		return err
	}
	return nil
}
