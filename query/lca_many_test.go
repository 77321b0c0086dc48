package query_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/query"
)

// wantLCAsOf holds LCAOf and LCAs of a set to the oracle. ids are by vertex.
func wantLCAsOf(v *query.View, o *oracle.Oracle, ids []query.ID, set []gen.Vertex) error {
	idsOf := func(vertices []gen.Vertex) (list []query.ID) {
		for _, x := range vertices {
			list = append(list, ids[x])
		}
		return list
	}
	want := idsOf(o.LCAs(set...))
	all, err := v.LCAs(idsOf(set)...)
	if err != nil || !slices.Equal(all, want) {
		return fmt.Errorf("the LCAs of %v are %v, want %v: %w", set, all, want, err)
	}
	first, err := v.LCAOf(idsOf(set)...)
	if err != nil || first != append(want, query.None)[0] {
		return fmt.Errorf("the LCA of %v is %v, want the first of %v: %w", set, first, want, err)
	}
	return nil
}

// Every set of three or more, each beginning with each of its members, in every small DAG.
func TestLCAOfEverySet(t *testing.T) {
	const pack = 128
	n := corpus.Sized(5, 6)
	for graphs := range slices.Chunk(slices.Collect(gen.Every(n)), pack) {
		all := new(gen.Graph)
		var starts []gen.Vertex
		for i, g := range graphs {
			starts = append(starts, all.Include(fmt.Sprint(i, "/"), g))
		}
		dbtest.View(t, dbtest.Table.Build(t, all), func(v *query.View) error {
			ids, err := dbtest.IDs(v, all)
			for i := 0; i < len(graphs) && err == nil; i++ {
				err = wantEverySet(v, graphs[i], ids[starts[i]:])
			}
			return err
		})
	}
}

func wantEverySet(v *query.View, g *gen.Graph, ids []query.ID) error {
	o := oracle.New(g)
	for mask := range 1 << g.Len() {
		var set []gen.Vertex
		for x := range g.Vertices() {
			if mask>>x&1 != 0 {
				set = append(set, x)
			}
		}
		for i := 0; i < len(set) && len(set) > 2; i++ {
			if err := wantLCAsOf(v, o, ids, slices.Concat(set[i:], set[:i])); err != nil {
				return fmt.Errorf("in %v: %w", g, err)
			}
		}
	}
	return nil
}

// withShortcuts returns a deep tree in which most vertices also have an earlier ancestor
// as a parent. One in mergeEvery has any earlier vertex as a further parent.
func withShortcuts(n, width, mergeEvery int) *gen.Graph {
	rng := rand.New(rand.NewPCG(15, uint64(n)))
	g := new(gen.Graph)
	g.Add("v0")
	for i := 1; i < n; i++ {
		parents := []gen.Vertex{gen.Vertex(i - 1 - rng.IntN(min(i, width)))}
		far := parents[0]
		for range rng.IntN(20) {
			if above := g.Parents(far); len(above) > 0 {
				far = above[rng.IntN(len(above))]
			}
		}
		parents = append(parents, far)
		if i%mergeEvery == 0 {
			parents = append(parents, gen.Vertex(rng.IntN(i)))
		}
		rng.Shuffle(len(parents), func(a, b int) { parents[a], parents[b] = parents[b], parents[a] })
		g.Add(fmt.Sprint("v", i), parents...)
	}
	return g
}

// growInBatches appends the vertices of g from the first on, in batches of a size.
func growInBatches(t *testing.T, d *db.DB, g *gen.Graph, first, size int) {
	t.Helper()
	for vertices := range slices.Chunk(slices.Collect(g.Vertices())[first:], size) {
		dbtest.Must(t, d.Update(func(b *db.Batch) (err error) {
			for i := 0; i < len(vertices) && err == nil; i++ {
				err = b.Add(g.Name(vertices[i]), g.Names(g.Parents(vertices[i]))...)
			}
			return err
		}))
	}
}

func TestShortcutsAmongMerges(t *testing.T) {
	for _, condense := range []bool{false, true} {
		g := withShortcuts(200, 4, 25)
		d := dbtest.Open(t, t.TempDir()+"/grown.lcadb", &db.Options{Index: build.Options{Tables: 1 << 26, Condense: condense}})
		growInBatches(t, d, g, 0, 20)
		if info := dbtest.Info(t, d); !info.JunctionTable || info.Core == 0 || info.Core > g.Len()/2 {
			t.Errorf("a core of %d; junction table %t", info.Core, info.JunctionTable)
		}
		dbtest.View(t, d, func(v *query.View) error { return dbtest.Compare(v, g) })
		_, err := d.Check(t.Context())
		dbtest.Must(t, err)
	}
}

func TestLongChainWithShortcutsHasATable(t *testing.T) {
	if testing.Short() {
		t.Skip("the chain must have more vertices than a table has rows")
	}
	const n = 100_000
	g := withShortcuts(n, 1, n)
	d := dbtest.Open(t, t.TempDir()+"/chain.lcadb", nil)
	first := n * 4 / 5
	growInBatches(t, d, g.Shallowest(first), 0, first)
	growInBatches(t, d, g, first, 4000) // by more than an eighth, which extends the table
	if info := dbtest.Info(t, d); !info.LCATable || info.Core != 0 || info.JunctionTable {
		t.Errorf("table %t, with a core of %d; junction table %t", info.LCATable, info.Core, info.JunctionTable)
	}
	if lca, err := d.LCA("v85000", "v7", "v99999"); lca != "v7" || err != nil {
		t.Errorf("got %q, %v", lca, err)
	}
	_, err := d.Check(t.Context())
	dbtest.Must(t, err)
}
