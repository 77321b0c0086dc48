package query_test

import (
	"slices"
	"testing"
	"time"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkRange lists ranges of about 100 commits near the tip of Git's history.
// "x-tenth" is the time against that of the same ranges in the newest tenth of it.
func BenchmarkRange(b *testing.B) {
	whole := corpus.Graph(b, corpus.Git)
	tenth := newestPart(whole, whole.Len()/10)
	for _, tier := range []dbtest.Config{dbtest.Closure, dbtest.Walk} {
		b.Run(tier.Name, func(b *testing.B) {
			inView(b, tier.Build(b, whole), func(large *query.View) {
				inView(b, tier.Build(b, tenth), func(small *query.View) {
					ranges := rangesOfAHundred(b, tenth, small, large)
					best := [2]time.Duration{time.Hour, time.Hour}
					for b.Loop() {
						for i, v := range [...]*query.View{large, small} {
							start := time.Now()
							for _, ends := range ranges {
								listRange(b, v, ends)
							}
							best[i] = min(best[i], time.Since(start))
						}
					}
					b.ReportMetric(float64(best[0])/float64(len(ranges)), "ns/op")
					b.ReportMetric(float64(best[0])/float64(best[1]), "x-tenth")
					b.ReportMetric(float64(len(ranges)), "ranges")
				})
			})
		})
	}
}

// newestPart returns the n deepest vertices, with the edges among them.
func newestPart(g *gen.Graph, n int) *gen.Graph {
	part := new(gen.Graph)
	copies := map[gen.Vertex]gen.Vertex{}
	for _, v := range slices.Backward(g.Canonical()[:n]) {
		var parents []gen.Vertex
		for _, p := range g.Parents(v) {
			if parent, kept := copies[p]; kept {
				parents = append(parents, parent)
			}
		}
		copies[v] = part.Add(g.Name(v), parents...)
	}
	return part
}

// rangesOfAHundred cuts the line of first parents from the deepest vertex into
// ranges, and returns the base and tip of those that have 90 to 110 commits in both views.
func rangesOfAHundred(b *testing.B, g *gen.Graph, small, large *query.View) (ranges [][2]string) {
	b.Helper()
	tip := g.Canonical()[0]
	for base := tip; len(g.Parents(base)) > 0; {
		base = g.Parents(base)[0]
		ends := [2]string{g.Name(base), g.Name(tip)}
		if n := listRange(b, large, ends); n >= 90 {
			if n <= 110 && n == listRange(b, small, ends) {
				ranges = append(ranges, ends)
			}
			tip = base
		}
	}
	if len(ranges) == 0 {
		b.Fatal("no range has 100 commits")
	}
	return ranges
}

func listRange(b *testing.B, v *query.View, ends [2]string) (n int) {
	var sets [2]query.Set
	for i, name := range ends {
		id, err := v.Lookup(name)
		if err == nil {
			sets[i], err = v.SetOf(id)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	commits, err := sets[1].Since(sets[0])
	if err == nil {
		err = endOf(commits.Members())
	}
	if err != nil {
		b.Fatal(err)
	}
	return commits.Len()
}
