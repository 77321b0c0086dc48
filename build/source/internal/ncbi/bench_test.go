package ncbi_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// madeUpDump returns a folder with a dump of NCBI's size and widths, and the same
// tree as tree.parents. Unless it is shuffled, parents come first, which is the
// cheapest order to build. NCBI's lies between the two.
func madeUpDump(b *testing.B, taxa int, shuffled bool) string {
	random := rand.New(rand.NewPCG(1, 2))
	ranks := []string{"species", "species", "species", "no rank", "genus", "strain"}
	// Taxon i has the id ids[i], and its parent is among the first tenth of those before it.
	ids := random.Perm(taxa)
	if !shuffled {
		slices.Sort(ids)
	}
	parents := make([]int, taxa)
	for i, id := range ids {
		parents[id] = ids[random.IntN(i/10+1)]
	}
	var nodes, names, merged, plain strings.Builder
	for id, parent := range parents {
		fmt.Fprintf(&nodes, "%d\t|\t%d\t|\t%s\t|\tXX\t|\t0\t|\t1\t|\t11\t|\t1\t|\t0\t|\t1\t|\t1\t|\t0\t|\t\t|\n", id+1, parent+1, ranks[id%len(ranks)])
		fmt.Fprintf(&names, "%d\t|\tGenus%d species%d\t|\t\t|\tscientific name\t|\n", id+1, parent, id)
		if id%3 != 0 {
			fmt.Fprintf(&names, "%d\t|\tGenus%d species%d Author, 1900\t|\t\t|\tauthority\t|\n", id+1, parent, id)
		}
		if id%30 == 0 {
			fmt.Fprintf(&merged, "%d\t|\t%d\t|\n", taxa+id+1, id+1)
		}
		if parent != id {
			fmt.Fprintln(&plain, id+1, parent+1)
		}
	}
	return folderOf(b, file{"nodes.dmp", nodes.String()}, file{"names.dmp", names.String()},
		file{"merged.dmp", merged.String()}, file{"tree.parents", plain.String()})
}

// BenchmarkBuild takes turns between building 2.5 million taxa from a dump, with their
// names, ranks and merged ids, and building the bare tree from a list of parents.
func BenchmarkBuild(b *testing.B) {
	b.Run("ordered", func(b *testing.B) { buildBothWays(b, false) })
	b.Run("shuffled", func(b *testing.B) { buildBothWays(b, true) })
}

func buildBothWays(b *testing.B, shuffled bool) {
	const taxa = 2_500_000
	folder := madeUpDump(b, taxa, shuffled)
	var spent [2]time.Duration
	for b.Loop() {
		for i, input := range []string{filepath.Join(folder, "tree.parents"), folder} {
			debug.FreeOSMemory()
			start := time.Now()
			info, err := db.Build(b.Context(), filepath.Join(folder, "out.lcadb"), &db.BuildOptions{Force: true}, source.File(input, nil))
			spent[i] += time.Since(start)
			dbtest.Must(b, err)
			if info.Vertices != taxa || info.Edges != taxa-1 {
				b.Fatalf("%d vertices and %d edges", info.Vertices, info.Edges)
			}
		}
	}
	b.ReportMetric(spent[0].Seconds()/float64(b.N), "parents-s")
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "x-parents")
}
