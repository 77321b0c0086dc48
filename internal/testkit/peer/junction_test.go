package peer_test

import (
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/internal/testkit/peer"
)

func TestSearcherMatchesTheOracle(t *testing.T) {
	for _, g := range []*gen.Graph{gen.History(1, 300), gen.Pedigree(1, 300), gen.ManyRoots(1, 300), gen.Forest(1, 300), gen.ManyParents(1, 100)} {
		s, o := peer.NewSearcher(g), oracle.New(g)
		for _, p := range g.Pairs(1, 500) {
			got, toA, toB := s.Junction(s.Rank(p[0]), s.Rank(p[1]))
			want, wantA, wantB := o.NearestOf(o.CommonAncestors(p[:]...), p[0], p[1])
			if s.Vertex(got) != want || toA != wantA || toB != wantB {
				t.Fatalf("the junction of %v is %d %d %d, want %d %d %d", p, s.Vertex(got), toA, toB, want, wantA, wantB)
			}
		}
	}
}
