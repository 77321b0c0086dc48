package peer_test

import (
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/internal/testkit/peer"
)

func TestCounterMatchesOracle(t *testing.T) {
	for _, shape := range gen.Shapes() {
		g := shape.Make(1, 300)
		c, o := peer.NewCounter(g), oracle.New(g)
		for _, p := range g.Pairs(1, 300) {
			ahead, behind := c.AheadBehind(c.Rank(p[0]), c.Rank(p[1]))
			if a, b := o.AheadBehind(p[0], p[1]); ahead != a || behind != b {
				t.Fatalf("%s: AheadBehind%v = %d, %d; want %d, %d", shape.Name, p, ahead, behind, a, b)
			}
		}
	}
}
