package query_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/oracle"
	"github.com/lcadb/lcadb/query"
)

// A setQuery lists vertices for a set of them.
type setQuery func(*query.View, ...query.ID) ([]query.ID, error)

var setQueries = map[string]setQuery{
	"lcas":        (*query.View).LCAs,
	"any":         func(v *query.View, ids ...query.ID) ([]query.ID, error) { return v.LCAsAny(ids[0], ids[1:]...) },
	"down":        (*query.View).HighestCommonDescendants,
	"independent": (*query.View).Independent,
	"ancestors":   func(v *query.View, ids ...query.ID) ([]query.ID, error) { return dbtest.Collect(v.Ancestors(ids...)) },
	"descendants": func(v *query.View, ids ...query.ID) ([]query.ID, error) { return dbtest.Collect(v.Descendants(ids...)) },
	"set": func(v *query.View, ids ...query.ID) ([]query.ID, error) {
		set, err := v.AncestorSet(ids...)
		if err != nil {
			return nil, err
		}
		return dbtest.Collect(v.Members(set))
	},
}

// byNames asks a query with names, and returns names.
func (q setQuery) byNames(t *testing.T, d *db.DB, names ...string) (found []string) {
	t.Helper()
	dbtest.View(t, d, func(v *query.View) (err error) {
		ids := make([]query.ID, len(names))
		for i, name := range names {
			ids[i], err = v.Resolve(name)
			if err != nil {
				return err
			}
		}
		ids, err = q(v, ids...)
		if err != nil {
			return err
		}
		found = make([]string, len(ids))
		for i, id := range ids {
			found[i], err = v.Name(id)
			if err != nil {
				return err
			}
		}
		return nil
	})
	return found
}

func TestSetTraps(t *testing.T) {
	g := parse(t, "R>S S>A S>B R>C  r>a r>b a>c b>c a>d b>d c>e d>e")
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		d := c.Build(t, g)
		for _, row := range [][3]string{
			{"lcas", "A B C", "R"},
			{"any", "A B C", "S"},
			{"any", "C A B", "R"},
			{"any", "c d A", "a b"},
			{"any", "A", ""},
			{"down", "a b", "c d"},
			{"down", "r a c", "c"},
			{"down", "A B", ""},
			{"independent", "R S A A C", "A C"},
			{"ancestors", "A B", "S R"},
			{"ancestors", "S A", "S R"},
			{"ancestors", "R R", ""},
			{"descendants", "R S", "A B C S"},
			{"set", "A C", "A C S R"},
		} {
			if got := setQueries[row[0]].byNames(t, d, strings.Fields(row[1])...); strings.Join(got, " ") != row[2] {
				t.Errorf("%s %s = %v, want %s", row[0], row[1], got, row[2])
			}
		}
		if got, err := d.Ancestors("A"); err != nil || !slices.Equal(got, []string{"S", "R"}) {
			t.Errorf("Ancestors(A) = %v, %v", got, err)
		}
		if got, err := d.Descendants("S"); err != nil || !slices.Equal(got, []string{"A", "B"}) {
			t.Errorf("Descendants(S) = %v, %v", got, err)
		}
		if got, err := d.Distance("A", "C"); err != nil || got != 3 {
			t.Errorf("Distance(A, C) = %d, %v", got, err)
		}
		if ahead, behind, err := d.AheadBehind("A", "C"); err != nil || ahead != 2 || behind != 1 {
			t.Errorf("AheadBehind(A, C) = %d, %d, %v", ahead, behind, err)
		}
	})
}

// Thousands of names take the union of many sets, and a collapsed pedigree has
// too many paths to follow.
func TestLargeSets(t *testing.T) {
	for _, g := range []*gen.Graph{gen.Pedigree(1, corpus.Sized(6000, 6000)), gen.Collapsed(1, 400)} {
		var set []gen.Vertex
		for _, p := range g.Pairs(1, g.Len()/2) {
			set = append(set, p[0])
		}
		o := oracle.New(g)
		dbtest.Each(t, []dbtest.Config{dbtest.Closure, dbtest.Walk}, func(t *testing.T, c dbtest.Config) {
			d := c.Build(t, g)
			for name, want := range map[string][]gen.Vertex{
				"independent": o.Independent(set...), "any": o.LCAsAny(set[0], set[1:]...),
				"ancestors": o.Ancestors(set...), "descendants": o.Descendants(set...),
				"down": o.HighestCommonDescendants(set...),
			} {
				if got := setQueries[name].byNames(t, d, g.Names(set)...); !slices.Equal(got, g.Names(want)) {
					t.Errorf("%s: %d vertices differ from the oracle's %d", name, len(got), len(want))
				}
			}
		})
	}
}

func TestSetQueriesOfNothingAndOfBadIDs(t *testing.T) {
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		dbtest.View(t, c.Build(t, parse(t, "A>B")), func(v *query.View) error {
			for name, q := range setQueries {
				if _, err := q(v, query.None); !errors.Is(err, query.ErrInvalidID) {
					t.Errorf("%s of None: %v", name, err)
				}
				if name == "any" {
					continue // it takes at least one
				}
				if got, err := q(v); err != nil || got != nil {
					t.Errorf("%s of nothing = %v, %v", name, got, err)
				}
			}
			if _, err := dbtest.Collect(v.Members(roaring.BitmapOf(0, 2))); !errors.Is(err, query.ErrInvalidID) {
				t.Errorf("Members of a number past the last: %v", err)
			}
			return nil
		})
	})
}

func TestAncestorSetIsTheCallers(t *testing.T) {
	g := gen.History(1, corpus.Sized(2000, 2000))
	last := gen.Vertex(g.Len() - 1)
	want := g.Names(oracle.New(g).AncestorSet(last))
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		var kept *roaring.Bitmap
		t.Run("open", func(t *testing.T) {
			d := c.Build(t, g)
			setQuery(func(v *query.View, ids ...query.ID) (_ []query.ID, err error) {
				kept, err = v.AncestorSet(ids...)
				if err != nil {
					return nil, err
				}
				other, err := v.AncestorSet(ids...)
				if err == nil {
					other.Flip(0, uint64(g.Len()))
				}
				return nil, err
			}).byNames(t, d, g.Name(last))
			members := setQuery(func(v *query.View, _ ...query.ID) ([]query.ID, error) { return dbtest.Collect(v.Members(kept)) })
			if got := members.byNames(t, d); !slices.Equal(got, want) {
				t.Errorf("a later view finds %d members, which differ from the oracle's %d", len(got), len(want))
			}
		})
		if got := len(kept.ToArray()); got != len(want) {
			t.Errorf("%d members once the database is closed, want %d", got, len(want))
		}
	})
}

func TestAheadBehindAllocatesNothing(t *testing.T) {
	if dbtest.Race {
		t.Skip("the race detector empties pools")
	}
	g := gen.History(1, corpus.Sized(2000, 2000))
	pairs := g.Pairs(1, corpus.Sized(100, 100))
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		wantNoAllocations(t, c.Build(t, g), g, pairs, func(v *query.View, a, b query.ID) error {
			_, _, err := v.AheadBehind(a, b)
			return err
		})
	})
}
