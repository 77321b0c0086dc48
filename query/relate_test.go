package query_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// relationOf returns a relation, and each of its descents as the text
// "ancestors/line to A/line to B/those with an unknown parent".
func relationOf(t *testing.T, d *db.DB, a, b string, limit int) (rel query.Relation, descents []string) {
	t.Helper()
	dbtest.View(t, d, func(v *query.View) error {
		x, errA := v.Lookup(a)
		y, errB := v.Lookup(b)
		var err error
		rel, err = v.Relate(x, y, limit)
		spell := func(ids []query.ID) (names []string) {
			for _, id := range ids {
				name, failed := v.Name(id)
				names = append(names, name)
				err = errors.Join(err, failed)
			}
			return names
		}
		for _, r := range rel.Relationships {
			for _, d := range r.Descents {
				descents = append(descents, descentText(spell(d.Ancestors), spell(d.LineA), spell(d.LineB), spell(d.OtherParentUnknown), r.Half))
			}
		}
		return errors.Join(errA, errB, err)
	})
	return rel, descents
}

func descentText(ancestors, lineA, lineB, unknown []string, half bool) string {
	var parts []string
	for _, names := range [][]string{slices.Sorted(slices.Values(ancestors)), lineA, lineB, unknown} {
		parts = append(parts, strings.Join(names, " "))
	}
	if half {
		parts = append(parts, "half")
	}
	return strings.Join(parts, "/")
}

func termsOf(rel query.Relation) string {
	var terms []string
	for _, r := range rel.Relationships {
		terms = append(terms, r.Term)
	}
	return strings.Join(terms, "; ")
}

func TestRelateCases(t *testing.T) {
	for _, c := range []struct {
		name, arrows, terms  string
		kinship, coefficient float64
	}{
		{"half siblings", "M>X F>X M>Y G>Y", "half sibling", 0.125, 0.25},
		{"a couple counts once", "M>X F>X M>Y F>Y", "sibling", 0.25, 0.5},
		{"other parent unknown", "M>X F>X M>Y", "sibling", 0.125, 0.25},
		{"double first cousins", "A>E B>E A>F B>F C>G D>G C>H D>H E>X G>X F>Y H>Y", "double first cousin", 0.125, 0.25},
		{"above the LCA", "A>E B>E A>F B>F A>G B>G E>X F>X E>Y H>Y G>H", "half sibling; first cousin; first cousin once removed", 0.25, 0.5 / math.Sqrt(1.25*1.125)},
		{"father and grandfather", "X>D D>Y X>Y", "parent; grandparent", 0.375, 0.75 / math.Sqrt(1.25)},
		{"spouses", "X>C Y>C", "", 0, 0},
	} {
		rel, _ := relationOf(t, buildArrows(t, c.arrows, build.Options{}), "X", "Y", 10)
		if termsOf(rel) != c.terms || !rel.Exact || rel.Kinship != c.kinship || math.Abs(rel.Coefficient-c.coefficient) > 1e-15 {
			t.Errorf("%s: got %+v; want %+v", c.name, rel, c)
		}
	}
}

func TestRelateWithoutCoefficients(t *testing.T) {
	for arrows, want := range map[string]string{
		"A>X B>X C>X A>Y B>Y": "A B/X/Y/",
		"A>B B>A A>X B>Y":     "A/X/Y/X Y",
		"X>A A>X A>Y":         "X//Y/",
		"X>Y Y>X":             "X///",
	} {
		rel, got := relationOf(t, buildArrows(t, arrows, build.Options{Condense: true}), "X", "Y", 10)
		if !slices.Equal(got, []string{want}) || !errors.Is(rel.NoCoefficient, query.ErrNotPedigree) {
			t.Errorf("%s: got %q and %v; want %q and no coefficient", arrows, got, rel.NoCoefficient, want)
		}
	}
}

func TestRelateRefusesBadRequests(t *testing.T) {
	inView(t, buildArrows(t, "A>B", build.Options{}), func(v *query.View) {
		a, _ := v.Lookup("A")
		if _, err := v.Relate(a, a, 0); !errors.Is(err, db.ErrInvalid) {
			t.Errorf("a limit of 0: %v", err)
		}
		if _, err := v.Relate(a, query.None, 1); !errors.Is(err, query.ErrInvalidID) {
			t.Errorf("None: %v", err)
		}
	})
}

// everyDescent tries each pair of paths up from a and b.
func everyDescent(parents map[string][]string, a, b string) (all []string) {
	pathsDownTo := func(person string) [][]string {
		paths := [][]string{{person}}
		for i := 0; i < len(paths); i++ {
			for _, parent := range parents[paths[i][0]] {
				paths = append(paths, append([]string{parent}, paths[i]...))
			}
		}
		return paths
	}
	toB := pathsDownTo(b)
	for _, p := range pathsDownTo(a) {
		for _, q := range toB {
			x, y := p[1:], q[1:]
			if p[0] != q[0] || slices.ContainsFunc(x, func(s string) bool { return slices.Contains(y, s) }) {
				continue
			}
			shared := p[:1]
			var unknown []string
			half := false
			if len(x) > 0 && len(y) > 0 {
				shared = slices.DeleteFunc(slices.Clone(parents[x[0]]), func(s string) bool { return !slices.Contains(parents[y[0]], s) })
				unknown = slices.DeleteFunc([]string{x[0], y[0]}, func(s string) bool { return len(parents[s]) > 1 })
				half = len(shared) == 1 && len(unknown) == 0
			}
			all = append(all, descentText(shared, x, y, unknown, half))
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func TestRelateMatchesEnumeration(t *testing.T) {
	const people = 11
	for seed := range uint64(unlessShort(corpus.Sized(8, 300), 2)) {
		rng := rand.New(rand.NewPCG(seed, 0))
		parents := map[string][]string{"1": {"0"}}
		arrows := []string{"0>1"}
		for child := 2; child < people; child++ {
			name := strconv.Itoa(child)
			for _, parent := range rng.Perm(child)[:min(child, []int{1, 2, 2, 2, 2 + int(seed%2)}[rng.IntN(5)])] {
				parents[name] = append(parents[name], strconv.Itoa(parent))
				arrows = append(arrows, fmt.Sprintf("%d>%d", parent, child))
			}
		}
		var dbs []*db.DB
		for _, tier := range dbtest.Tiers() {
			rng.Shuffle(len(arrows), func(i, j int) { arrows[i], arrows[j] = arrows[j], arrows[i] })
			dbs = append(dbs, buildArrows(t, strings.Join(arrows, " "), tier.Options))
		}
		for pair := range people * people {
			a, b := strconv.Itoa(pair/people), strconv.Itoa(pair%people)
			want := everyDescent(parents, a, b)
			rel, got := relationOf(t, dbs[0], a, b, math.MaxInt)
			closestFirst := slices.IsSortedFunc(rel.Relationships, func(x, y query.Relationship) int { return x.ToA + x.ToB - y.ToA - y.ToB })
			if !slices.Equal(slices.Sorted(slices.Values(got)), want) || rel.Ways != len(want) || !rel.Exact || !closestFirst {
				t.Fatalf("%v: %s and %s: got %q, %+v; want %q", arrows, a, b, got, rel, want)
			}
			for _, d := range dbs[1:] {
				if few, first := relationOf(t, d, a, b, 4); few.Ways != rel.Ways || !slices.Equal(first, got[:min(len(got), 4)]) {
					t.Fatalf("%v: %s and %s: another tier begins %q; want %q", arrows, a, b, first, got)
				}
			}
		}
	}
}

func TestRelateCollapsedPedigree(t *testing.T) {
	corpus.SkipIfShort(t)
	g := gen.Collapsed(1, 400)
	var answers [][]string
	for _, tier := range dbtest.Tiers()[:unlessShort(3, 2)] {
		d := tier.Build(t, g)
		rel, descents := relationOf(t, d, g.Name(398), g.Name(399), 7)
		if termsOf(rel) != "sibling; first cousin; second cousin" || rel.Exact || rel.Ways < 1000 {
			t.Fatalf("got %s in %d ways, exact: %t", termsOf(rel), rel.Ways, rel.Exact)
		}
		for level, r := range rel.Relationships {
			if r.Ways != 1<<level || !r.Exact {
				t.Errorf("%s in %d ways, exact: %t; want exactly %d", r.Term, r.Ways, r.Exact, 1<<level)
			}
		}
		far, line := relationOf(t, d, g.Name(0), g.Name(399), 1)
		if r := far.Relationships[0]; r.Term != "197th great-grandparent" || r.Exact {
			t.Errorf("top to bottom: %s, exact: %t", r.Term, r.Exact)
		}
		answers = append(answers, slices.Concat(descents, line, []string{fmt.Sprint(rel.Ways, far.Ways)}))
	}
	if !reflect.DeepEqual(answers[1:], answers[:len(answers)-1]) {
		t.Errorf("the tiers differ: %q", answers)
	}
}

// The budget for distances ends long before the two lines meet.
func TestRelateFindsTheClosestBeyondItsBudget(t *testing.T) {
	corpus.SkipIfShort(t)
	const levels = 2000
	arrows := []string{"R>a0 R>b0"}
	for i := range levels {
		for _, side := range "ab" {
			arrows = append(arrows, fmt.Sprintf("%[1]c%[2]d>%[1]c%[3]d %[1]c%[2]d>%[1]cx%[2]d %[1]cx%[2]d>%[1]c%[3]d", side, i, i+1))
		}
	}
	arrows = append(arrows, "P>a0 Q>a0") // three parents spare the coefficients
	d := buildArrows(t, strings.Join(arrows, " "), build.Options{Tables: build.Off, Closure: build.Off})
	rel, _ := relationOf(t, d, fmt.Sprint("a", levels), fmt.Sprint("b", levels), 5)
	if termsOf(rel) != "2000th cousin" || rel.Ways != 1 || rel.Exact || rel.Relationships[0].Exact {
		t.Errorf("got %s in %d ways, exact: %t", termsOf(rel), rel.Ways, rel.Exact)
	}
}

func TestRelateElizabethAndPhilip(t *testing.T) {
	d := dbtest.Build(t, source.File(corpus.Path(t, "gedcom/royal92.ged"), nil), build.Options{})
	rel, descents := relationOf(t, d, "I52", "I57", 2)
	if termsOf(rel) != "second cousin once removed; third cousin" ||
		!strings.HasPrefix(descents[0], "I225 I226/") || !strings.HasPrefix(descents[1], "I1 I2/") {
		t.Errorf("got %s, by %q", termsOf(rel), descents)
	}
}
