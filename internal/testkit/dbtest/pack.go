package dbtest

import (
	"iter"
	"strconv"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// packSize is the most vertices that share a database. It keeps the table
// small and quick to fill, even if all of them are in the core.
const packSize = 2000

// A Pack is several graphs side by side in one, since a build waits for the
// disk however small its graph.
type Pack struct {
	// Whole is the disjoint union of the parts.
	Whole *gen.Graph
	// Parts are the graphs, each with a prefix of its own on its names.
	Parts []*gen.Graph
}

// Packs gathers graphs, in order, into packs whose cores fit the table.
// A graph too large to share has a pack to itself.
func Packs(graphs iter.Seq[*gen.Graph]) []Pack {
	var packs []Pack
	for g := range graphs {
		if len(packs) == 0 || packs[len(packs)-1].Whole.Len()+g.Len() > packSize {
			packs = append(packs, Pack{Whole: new(gen.Graph)})
		}
		pack, part := &packs[len(packs)-1], new(gen.Graph)
		part.Include(strconv.Itoa(len(pack.Parts))+"_", g)
		pack.Whole.Include("", part)
		pack.Parts = append(pack.Parts, part)
	}
	return packs
}

// Compare checks a view of p.Whole against the oracle, within each part and across
// them.
func (p Pack) Compare(v *query.View) error {
	for _, part := range p.Parts {
		if err := ComparePart(v, part); err != nil {
			return err
		}
	}
	return Compare(v, p.Whole)
}

// CompareAll builds the graphs in every configuration, and checks every answer
// against the oracle.
func CompareAll(t *testing.T, graphs iter.Seq[*gen.Graph]) {
	t.Helper()
	for i, pack := range Packs(graphs) {
		t.Run("pack"+strconv.Itoa(i), func(t *testing.T) {
			t.Parallel()
			Each(t, Configs(), func(t *testing.T, c Config) {
				View(t, c.Build(t, pack.Whole), pack.Compare)
			})
		})
	}
}
