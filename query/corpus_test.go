package query_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/peer"
	"github.com/lcadb/lcadb/query"
)

// buildCorpus builds a real input, and makes sure that tier serves it.
func buildCorpus(tb testing.TB, file string, opts build.Options, tier dbtest.Config) *db.DB {
	tb.Helper()
	d := dbtest.Build(tb, source.File(corpus.Path(tb, file), nil), opts)
	tier.Serves(tb, d)
	return d
}

func wantCounts(t *testing.T, d *db.DB, vertices, edges int) {
	t.Helper()
	if info := dbtest.Info(t, d); info.Vertices != vertices || info.Edges != edges {
		t.Errorf("%d vertices and %d edges, want %d and %d", info.Vertices, info.Edges, vertices, edges)
	}
}

// matchingPeer returns a function that holds the LCAs of random pairs to the
// heap walk, which can afford far more of them than the oracle.
func matchingPeer(g *gen.Graph, pairs int) func(*query.View) error {
	return func(v *query.View) error {
		ids, err := dbtest.IDs(v, g)
		if err != nil {
			return err
		}
		walker := peer.New(g)
		for _, p := range g.Pairs(2, pairs) {
			got, err := v.LCA(ids[p[0]], ids[p[1]])
			if err != nil {
				return err
			}
			lca, want := walker.Vertex(walker.LCA(walker.Rank(p[0]), walker.Rank(p[1]))), query.None
			if lca != gen.None {
				want = ids[lca]
			}
			if got != want {
				return fmt.Errorf("LCA%v has id %d, want %d, %q", g.Names(p[:]), got, want, g.Name(lca))
			}
		}
		return nil
	}
}

// mergeBases returns the recorded answers of "git merge-base --all": in each
// row two commits, then their merge bases by name.
func mergeBases(t *testing.T) [][]string {
	t.Helper()
	text, err := os.ReadFile(corpus.Path(t, "history/git.merge-bases.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var rows [][]string
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Fields(line))
	}
	if len(rows) != 1000 {
		t.Fatalf("%d recorded answers, want 1000", len(rows))
	}
	return rows
}

func TestGitMergeBases(t *testing.T) {
	if testing.Short() {
		t.Skip("the recorded answers need the whole history; TestSetsAgreeWithGit asks git about a small one")
	}
	t.Parallel()
	rows, g := mergeBases(t), corpus.Graph(t, corpus.Git)
	rank := make(map[string]int, g.Len())
	for i, v := range g.Canonical() {
		rank[g.Name(v)] = i
	}
	for _, row := range rows {
		slices.SortFunc(row[2:], func(a, b string) int { return rank[a] - rank[b] })
	}
	check := func(t *testing.T, d *db.DB, rows [][]string) {
		wantCounts(t, d, 203_352, 259_768)
		for _, row := range rows {
			wantLCAs(t, d, row[:2], row[2:])
		}
	}
	t.Run("default", func(t *testing.T) {
		d := buildCorpus(t, corpus.Git, build.Options{}, dbtest.Closure)
		check(t, d, rows)
		dbtest.View(t, d, matching(g))
	})
	t.Run("walk", func(t *testing.T) {
		check(t, buildCorpus(t, corpus.Git, dbtest.Walk.Options, dbtest.Walk), rows[:corpus.Sized(50, len(rows))])
	})
}

func TestWordNet(t *testing.T) {
	t.Parallel()
	const dog, cat, carnivore = "02084071", "02121620", "02075296"
	g, configs := corpus.Graph(t, corpus.WordNet), dbtest.Tiers()
	if corpus.Long() {
		configs = dbtest.Configs()
	} else if testing.Short() {
		configs = []dbtest.Config{dbtest.Table}
	}
	dbtest.Each(t, configs, func(t *testing.T, c dbtest.Config) {
		d := buildCorpus(t, corpus.WordNet, c.Options, c)
		wantCounts(t, d, 82_115, 84_427)
		if c == dbtest.Table && !dbtest.Info(t, d).LCATable {
			t.Error("the default budget gives no table")
		}
		if got, err := d.LCA(dog, cat); err != nil || got != carnivore {
			t.Errorf("dog and cat meet at %q, %v; want %s", got, err, carnivore)
		}
		if !testing.Short() {
			dbtest.View(t, d, matching(g))
		}
		dbtest.View(t, d, matchingPeer(g, corpus.Sized(50_000, 50_000)))
	})
}

// The start of a real history is small enough for the table.
func TestStartOfCargo(t *testing.T) {
	t.Parallel()
	g := corpus.Graph(t, corpus.Cargo).Shallowest(unlessShort(corpus.Sized(3000, 7000), 300))
	dbtest.Each(t, dbtest.Configs(), func(t *testing.T, c dbtest.Config) {
		d := c.Build(t, g)
		dbtest.View(t, d, matching(g))
		dbtest.View(t, d, matchingPeer(g, 2000))
	})
}
