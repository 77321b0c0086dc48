package query_test

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/query"
)

// A tangle is a random graph, as the parents of each vertex.
type tangle struct {
	rng     *rand.Rand
	cycles  bool
	parents map[string][]string
	made    []string // every name so far, oldest first
}

// give sets the record of the vertex made at index i. Its parents are older unless
// cycles are allowed.
func (g *tangle) give(b *db.Batch, i int) error {
	rec := index.Record{Name: g.made[i]}
	g.parents[rec.Name] = nil
	for range g.rng.IntN(4) {
		j := i - 1 - g.rng.IntN(8)
		if g.cycles && g.rng.IntN(3) == 0 {
			j = i + 1 + g.rng.IntN(3)
		}
		if j < 0 || j >= len(g.made) {
			continue
		}
		if _, exists := g.parents[g.made[j]]; exists {
			g.parents[rec.Name] = append(g.parents[rec.Name], g.made[j])
			rec.Parents = append(rec.Parents, index.Link{Parent: g.made[j]})
		}
	}
	return b.Set(rec)
}

// change adds vertices, gives some of the newest other parents, and removes one.
func (g *tangle) change(b *db.Batch, added int) (err error) {
	for range added {
		g.made = append(g.made, fmt.Sprintf("%c%d", 'a'+g.rng.IntN(26), len(g.made)))
		err = errors.Join(err, g.give(b, len(g.made)-1))
	}
	for range added {
		err = errors.Join(err, g.give(b, len(g.made)-1-g.rng.IntN(added+2)%len(g.made)))
	}
	gone := g.made[len(g.made)-1-g.rng.IntN(added)]
	delete(g.parents, gone)
	for name, parents := range g.parents {
		g.parents[name] = slices.DeleteFunc(parents, func(p string) bool { return p == gone })
	}
	return errors.Join(err, b.Remove(gone))
}

func TestSetsMatchTheOracle(t *testing.T) {
	corpus.SkipIfShort(t)
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, tier dbtest.Config) {
		for seed := range uint64(unlessShort(6, 2)) {
			g := &tangle{rng: rand.New(rand.NewPCG(seed, 1)), cycles: seed%2 == 1, parents: map[string][]string{}}
			opts := tier.Options
			opts.Condense = g.cycles
			d := dbtest.Open(t, t.TempDir()+"/sets.lcadb", &db.Options{Index: opts})
			for _, added := range []int{60, 2, 3, 2} {
				dbtest.Must(t, d.Update(func(b *db.Batch) error { return g.change(b, added) }))
				inView(t, d, func(v *query.View) { compareSets(t, v, oracle.NewSets(g.parents), g.rng) })
			}
		}
	})
}

func listed(tb testing.TB, v *query.View, ids iter.Seq2[query.ID, error]) (names []string) {
	tb.Helper()
	for _, id := range drained(tb, ids) {
		name, err := v.Name(id)
		dbtest.Must(tb, err)
		names = append(names, name)
	}
	return names
}

func compareSets(t *testing.T, v *query.View, o *oracle.Sets, rng *rand.Rand) {
	t.Helper()
	all := o.Where(func(string) bool { return true })
	ids := idsNamed(t, v, all...)
	var a, b []string
	want := func(op string, want []string) func(query.Set, error) {
		return func(got query.Set, err error) {
			dbtest.Must(t, err)
			if names := listed(t, v, got.Members()); !slices.Equal(names, want) || got.Len() != len(want) {
				t.Fatalf("%s of %v and %v: got %d, %v; want %v", op, a, b, got.Len(), names, want)
			}
			if names := listed(t, v, got.ParentsFirst()); !slices.Equal(names, o.ParentsFirst(want)) {
				t.Fatalf("%s, parents first: got %v", op, names)
			}
			for i, id := range ids {
				if got.Contains(id) != slices.Contains(want, all[i]) {
					t.Fatalf("%s: Contains is wrong about %s", op, all[i])
				}
			}
		}
	}
	random := func() ([]string, query.Set) {
		var names []string
		for range []int{0, 1, 1, 2, 3, 6, 40}[rng.IntN(7)] {
			names = append(names, all[rng.IntN(len(all))])
		}
		set, err := v.SetOf(idsNamed(t, v, names...)...)
		dbtest.Must(t, err)
		return names, set
	}
	want("All", all)(v.All())
	want("Named", o.Where(func(name string) bool { return strings.HasSuffix(name, "1") }))(v.Named("*1"))
	for range 15 {
		var x, y query.Set
		a, x = random()
		b, y = random()
		n := rng.IntN(4)
		want("Union", o.Union(a, b))(x.Union(y))
		want("Intersect", o.Intersect(a, b))(x.Intersect(y))
		want("Minus", o.Minus(a, b))(x.Minus(y))
		want("Ancestors", o.Ancestors(a))(x.Ancestors())
		want("Descendants", o.Descendants(a))(x.Descendants())
		want("AncestorsWithin", o.AncestorsWithin(a, n))(x.AncestorsWithin(n))
		want("DescendantsWithin", o.DescendantsWithin(a, n))(x.DescendantsWithin(n))
		want("Parents", o.Parents(a))(x.Parents())
		want("Children", o.Children(a))(x.Children())
		want("FirstParents", o.FirstParents(a))(x.FirstParents())
		want("Roots", o.Roots(a))(x.Roots())
		want("Heads", o.Heads(a))(x.Heads())
		want("LCAs", o.LCAs(a))(x.LCAs())
		want("Between", o.Intersect(o.Descendants(a), o.Ancestors(b)))(x.Between(y))
		want("Since", o.Minus(o.Ancestors(a), o.Ancestors(b)))(x.Since(y))
		want("Below", o.Intersect(a, o.Descendants(b)))(x.Below(y))
		want("the operand, afterwards,", o.Union(a, nil))(x, nil)
	}
}

func TestSetsByGlob(t *testing.T) {
	corpus.SkipIfShort(t)
	d, _ := dbtest.Numbered(t, 200) // large enough that a removal compacts nothing
	rank := func(value string) []index.Attribute { return []index.Attribute{{Key: "rank", Value: value}} }
	dbtest.Must(t, d.Update(func(b *db.Batch) error {
		return errors.Join(
			b.Put(index.Record{Name: "//a:x", Aliases: []string{"tags/v1", "tags/v2"}, Attributes: rank("genus")}),
			b.Put(index.Record{Name: "//a/b:y", Aliases: []string{"heads/main"}, Attributes: rank("species")}),
			b.Put(index.Record{Name: "//a:gone", Aliases: []string{"tags/v0"}, Attributes: rank("genus")}),
		)
	}))
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Remove("//a:gone") }))
	inView(t, d, func(v *query.View) {
		want := func(want ...string) func(query.Set, error) {
			return func(got query.Set, err error) {
				t.Helper()
				if names := listed(t, v, got.Members()); err != nil || !slices.Equal(names, want) {
					t.Errorf("got %q, %v; want %q", names, err, want)
				}
			}
		}
		want("//a/b:y", "//a:x")(v.Named("//a*"))
		want("//a:x")(v.Named("//a:x"))
		want()(v.Named("//a:gone"))
		want("//a:x")(v.Aliased("tags/*"))
		want("//a/b:y")(v.Aliased("heads/main"))
		want()(v.Aliased("//a:x"))
		want("//a/b:y", "//a:x")(v.WithAttribute("rank", "*"))
		want("//a:x")(v.WithAttribute("rank", "genus"))
		want()(v.WithAttribute("path", "*"))
		if _, err := v.Named("a["); !errors.Is(err, db.ErrInvalid) {
			t.Errorf("a malformed glob: %v", err)
		}
	})
}

func TestSetsBelongToTheirView(t *testing.T) {
	want := func(want error) func(query.Set, error) {
		return func(_ query.Set, err error) {
			t.Helper()
			if !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		}
	}
	var old query.Set
	var oldID query.ID
	inView(t, buildArrows(t, "A>B", build.Options{}), func(v *query.View) {
		old, _ = v.All()
		oldID = idsNamed(t, v, "A")[0]
	})
	want(query.ErrClosed)(old.Descendants())
	want(query.ErrClosed)(old, endOf(old.Members()))
	inView(t, buildArrows(t, "A>B", build.Options{}), func(v *query.View) {
		all, err := query.Set{}.Ancestors()
		dbtest.Must(t, errors.Join(err, endOf(all.Members())))
		every, _ := v.All()
		all, err = all.Union(every)
		if err != nil || all.Len() != 2 || all.Contains(oldID) || all.Contains(query.None) {
			t.Errorf("the zero set and all have %d members, %v", all.Len(), err)
		}
		want(query.ErrInvalidID)(all.Union(old))
		want(query.ErrInvalidID)(v.SetOf(oldID))
		want(db.ErrInvalid)(all.AncestorsWithin(-1))
	})
}
