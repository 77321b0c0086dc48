package query_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// tieMarks gives the kind of link for each mark of tiedFamily.
var tieMarks = map[byte]string{
	'=': index.LinkSpouse, '/': index.LinkFormerSpouse, '~': index.LinkPartner, '&': index.LinkIdenticalTwin,
	'+': index.LinkAdoptiveParent, '%': index.LinkFosterParent, '^': index.LinkStepParent, '?': index.LinkOtherParent,
}

// tiedFamily stores facts such as "P>c", a birth, and "P+c", an adoption. A person is
// a letter, and male if it is a capital. With allEdges, every parent has an edge.
func tiedFamily(t *testing.T, facts string, allEdges bool) *db.DB {
	t.Helper()
	d := dbtest.Open(t, t.TempDir()+"/ties.lcadb", nil)
	dbtest.Must(t, d.Update(func(b *db.Batch) (err error) {
		person := func(name string) index.Record {
			if unicode.IsUpper(rune(name[0])) {
				return index.Record{Name: name, Sex: index.Male}
			}
			return index.Record{Name: name, Sex: index.Female}
		}
		for fact := range strings.FieldsSeq(facts) {
			first, second := person(fact[:1]), person(fact[2:])
			if fact[1] == '>' || allEdges && strings.ContainsAny(fact, "+%^?") {
				second.Parents = []index.Link{{Parent: first.Name}}
			}
			if fact[1] != '>' {
				second.Links = []index.NamedLink{{Kind: tieMarks[fact[1]], To: first.Name}}
			}
			err = errors.Join(err, b.Put(first), b.Put(second))
		}
		return err
	}))
	return d
}

func TestTies(t *testing.T) {
	corpus.SkipIfShort(t)
	// Each case asks about its A or a, and its B or b.
	for _, c := range []struct{ facts, ties, blood string }{
		{"A=b", "husband/wife", ""},
		{"a/B", "former wife/former husband", ""},
		{"a~B", "partner/partner", ""},
		{"a>x x=B", "mother-in-law/son-in-law", ""},
		{"a>x x/B", "former mother-in-law/former son-in-law", ""},
		{"a>y y>x x=B", "grandmother-in-law/grandson-in-law", ""},
		{"A=x P>x P>b", "brother-in-law/sister-in-law", ""},
		{"A=x P>x P>Y Y=b", "husband of a sister of the husband/wife of a brother of the wife", ""},
		{"A=x P>x q>x P>b r>b", "husband of a half sister/half sister of the wife", ""},
		{"A=x G>P G>Q P>x Q>b", "husband of a first cousin/first cousin of the wife", ""},
		{"A=x G>x G>P P>b", "husband of an aunt/niece of the wife", ""},
		{"A/x x=B", "former husband of the wife/husband of the former wife", ""},
		{"a=P P>B", "stepmother/stepson", ""},
		{"a=P P>B a^B", "stepmother/stepson", ""},
		{"a/P P>B", "former wife of the father/son of the former husband", ""},
		{"a=G G>P P>B", "step-grandmother/step-grandson", ""},
		{"P>a q>B P=q", "stepsister/stepbrother", ""},
		{"P>A q>B P=q P^B q^A", "stepbrother/stepbrother", ""},
		{"A+b", "adoptive father/adopted daughter", ""},
		{"A+b A=x x>b", "adoptive father/adopted daughter", ""},
		{"P%A P>b", "foster brother/foster sister", ""},
		{"a?B", "non-birth mother/non-birth son", ""},
		{"G>P G>q P>A q+B", "first cousin by adoption/first cousin by adoption", ""},
		{"A=x x>B A>B", "", "father"},
		{"a=G G>P a>P P>B", "", "grandmother"},
		{"P=q P>A q>A q>B R>B P^B", "", "half brother"},
		{"G+P P>A P>b", "", "brother"},
		{"A>P P>b A+b", "adoptive father/adopted daughter", "grandfather"},
		{"G>P G>Q P>A Q>b A=b", "husband/wife", "first cousin"},
		{"A=x P>x P=y y=B", "", ""},
		{"P>A P>B P>C A&C C&B", "", "identical twin"},
		{"a&b", "", "identical twin"},
	} {
		name := func(letters string) string { return string(c.facts[strings.IndexAny(c.facts, letters)]) }
		for _, allEdges := range []bool{false, true} {
			rel, _ := relationOf(t, tiedFamily(t, c.facts, allEdges), name("Aa"), name("Bb"), 10)
			var ties []string
			for _, tie := range rel.Ties {
				ties = append(ties, tie.Term+"/"+tie.Converse)
			}
			if got := strings.Join(ties, "; "); got != c.ties || termsOf(rel) != c.blood || !rel.Exact {
				t.Errorf("%s, all edges %t: got %q and %q", c.facts, allEdges, got, termsOf(rel))
			}
		}
	}
}

// In random families, the blood is that of the births alone, and each tie is a path
// of stored facts.
func TestTiesAreTrueAndLeaveBloodAlone(t *testing.T) {
	const people = "AbCdEfGhIj"
	kindsDown := map[byte]string{'>': "child", '+': "adopted child", '^': "step child", '=': "spouse"}
	kindsUp := map[byte]string{'>': "parent", '+': index.LinkAdoptiveParent, '^': index.LinkStepParent, '=': "spouse"}
	ties := 0
	for seed := range uint64(unlessShort(8, 2)) {
		rng := rand.New(rand.NewPCG(seed, 14))
		births := []string{}
		var others []string
		stored := map[string]bool{}
		for child := 1; child < len(people); child++ {
			for i, parent := range rng.Perm(child)[:min(child, 3)] {
				mark := [...]byte{'>', ">+="[rng.IntN(3)], "+^="[rng.IntN(3)]}[i]
				fact := string([]byte{people[parent], mark, people[child]})
				if mark == '>' {
					births = append(births, fact)
				} else {
					others = append(others, fact)
				}
				stored[fact[:1]+kindsDown[mark]+fact[2:]] = true
				stored[fact[2:]+kindsUp[mark]+fact[:1]] = true
			}
		}
		facts := strings.Join(slices.Concat(births, others), " ")
		plain, tied := tiedFamily(t, strings.Join(births, " "), false), tiedFamily(t, facts, seed%2 == 0)
		for pair := range len(people) * len(people) {
			a, b := string(people[pair/len(people)]), string(people[pair%len(people)])
			want, wantDescents := relationOf(t, plain, a, b, 1000)
			rel, descents := relationOf(t, tied, a, b, 1000)
			if termsOf(rel) != termsOf(want) || !slices.Equal(slices.Sorted(slices.Values(descents)), slices.Sorted(slices.Values(wantDescents))) {
				t.Fatalf("%s: %s and %s: got %q, want %q", facts, a, b, descents, wantDescents)
			}
			inView(t, tied, func(v *query.View) {
				for _, tie := range rel.Ties {
					ties++
					at := a
					for _, step := range tie.Steps {
						from, errFrom := v.Name(step.From)
						to, errTo := v.Name(step.To)
						if err := errors.Join(errFrom, errTo); err != nil || from != at || !stored[from+step.Kind+to] {
							t.Fatalf("%s: %s to %s as %s has the step %s %s %s, %v", facts, a, b, tie.Term, from, step.Kind, to, err)
						}
						at = to
					}
					if at != b {
						t.Fatalf("%s: %s to %s as %s ends at %s", facts, a, b, tie.Term, at)
					}
				}
			})
		}
	}
	if ties < 100 {
		t.Errorf("only %d ties were checked", ties)
	}
}

func TestRelateLeavesOutCostlyCoefficients(t *testing.T) {
	g := gen.Collapsed(1, 13_000)
	rel, _ := relationOf(t, dbtest.Walk.Build(t, g), g.Name(12_998), g.Name(12_999), 1)
	if termsOf(rel) != "sibling" || rel.Exact || !errors.Is(rel.NoCoefficient, db.ErrLimit) {
		t.Errorf("got %s, exact: %t, %v", termsOf(rel), rel.Exact, rel.NoCoefficient)
	}
}
