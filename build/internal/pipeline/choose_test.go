package pipeline

import (
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

func TestChainsAreTakenWhereTheyPay(t *testing.T) {
	const n = 4000
	for name, c := range map[string]struct {
		graph *gen.Graph
		want  bool
	}{
		"random mating": {gen.RandomMating(1, 2*n, 80), true},
		"a forest":      {gen.Forest(1, n), false},
		"many roots":    {gen.ManyRoots(1, n), false},
		"dense layers":  {gen.DenseLayers(1, n, 60), false},
		"a path":        {gen.Chain(1, n), false},
	} {
		f, err := factor(t.Context(), graphOf(parentRows(c.graph)), 0)
		if err != nil {
			t.Fatal(err)
		}
		if got := len(f.chains) > 0; got != c.want {
			t.Errorf("%s has %d chains; want any: %v", name, len(f.chains), c.want)
		}
	}
}
