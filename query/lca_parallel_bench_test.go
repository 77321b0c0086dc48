package query_test

import (
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkLCAInParallel shares one view among goroutines. Run it with -cpu 1,2:
// the time for a query should halve, as it writes to nothing that they share.
func BenchmarkLCAInParallel(b *testing.B) {
	const count = 1 << 12
	g := gen.History(1, 5000)
	for _, tier := range dbtest.Tiers() {
		inView(b, tier.Build(b, g), func(v *query.View) {
			ids, err := dbtest.IDs(v, g)
			dbtest.Must(b, err)
			pairs := g.Pairs(1, count)
			b.Run(tier.Name, func(b *testing.B) {
				b.RunParallel(func(pb *testing.PB) {
					for i := uint(0); pb.Next(); i++ {
						p := pairs[i%count]
						if _, err := v.LCA(ids[p[0]], ids[p[1]]); err != nil {
							b.Error(err)
							return
						}
					}
				})
			})
		})
	}
}
