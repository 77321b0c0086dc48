package query_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

func storeFamily(t *testing.T, records []index.Record) *db.DB {
	t.Helper()
	d := dbtest.Open(t, filepath.Join(t.TempDir(), "family.lcadb"), &db.Options{Index: build.Options{Condense: true}})
	dbtest.Must(t, d.Update(func(b *db.Batch) (err error) {
		for _, r := range records {
			err = errors.Join(err, b.Put(r))
		}
		return err
	}))
	return d
}

// Each genome of a breeding is carried by up to three people, of whom only the first
// surely has the parents. Step parents are drawn from everyone, and so make cycles.
func TestCoefficientsOfTwinsAndStepParents(t *testing.T) {
	corpus.SkipIfShort(t)
	for seed := range uint64(8) {
		rng := rand.New(rand.NewPCG(seed, 14))
		g := newBreeding(seed, 60, []int{3, 12}[seed%2])
		var records []index.Record
		var genomes []int // by record
		carriers := make([][]string, len(g.names))
		for i, parents := range g.parents {
			var edges []index.Link
			for _, p := range parents {
				if p >= 0 && (parents[0] != parents[1] || edges == nil) {
					edges = append(edges, index.Link{Parent: carriers[p][rng.IntN(len(carriers[p]))]})
				}
			}
			for twin := range max(1, rng.IntN(7)-3) {
				r := index.Record{Name: fmt.Sprint(rng.IntN(10), "-", g.names[i], "-", twin), Parents: slices.Clone(edges)}
				r.Selfed = parents[0] == parents[1] && edges != nil
				if twin > 0 {
					r.Parents = r.Parents[:rng.IntN(len(edges)+1)]
					holder, other := &r, records[len(records)-1].Name
					if rng.IntN(2) == 0 {
						holder, other = &records[len(records)-1], r.Name
					}
					holder.Links = append(holder.Links, index.NamedLink{Kind: index.LinkIdenticalTwin, To: other})
				}
				records = append(records, r)
				genomes = append(genomes, i)
				carriers[i] = append(carriers[i], r.Name)
			}
		}
		var names []string
		for i := range records {
			r := &records[i]
			names = append(names, r.Name)
			step := index.Link{Parent: records[rng.IntN(len(records))].Name}
			if rng.IntN(5) == 0 && !slices.Contains(r.Parents, step) {
				r.Parents = append([]index.Link{step}, r.Parents...)
				r.Links = append(r.Links, index.NamedLink{Kind: index.LinkStepParent, To: step.Parent})
			}
		}

		inView(t, storeFamily(t, records), func(v *query.View) {
			genome := map[query.ID]int{}
			for i, id := range idsNamed(t, v, names...) {
				genome[id] = genomes[i]
			}
			for _, c := range drained(t, v.Inbreedings(t.Context(), nil)) {
				parents := g.parents[genome[c.Vertex]]
				if want := g.kinship(parents[0], parents[1]); math.Abs(c.Value-want) > 1e-14 {
					t.Fatalf("seed %d: inbreeding %v, want %v", seed, c.Value, want)
				}
			}
			for _, pair := range drained(t, v.PairKinships(t.Context(), nil)) {
				alone, err := v.Kinship(pair.B, pair.A)
				if want := g.kinship(genome[pair.A], genome[pair.B]); err != nil || alone != pair.Answer || math.Abs(alone-want) > 1e-14 {
					t.Fatalf("seed %d: kinship %v and %v, %v; want %v", seed, pair.Answer, alone, err, want)
				}
			}
		})
	}
}

// familyRecords reads people written as "name<parent,parent sex=M born=1801 twin=other".
func familyRecords(text string) (records []index.Record) {
	for person := range strings.SplitSeq(text, "; ") {
		fields := strings.Fields(person)
		name, parents, _ := strings.Cut(fields[0], "<")
		r := index.Record{Name: name}
		for _, parent := range strings.FieldsFunc(parents, func(c rune) bool { return c == ',' }) {
			r.Parents = append(r.Parents, index.Link{Parent: parent})
		}
		for _, field := range fields[1:] {
			key, value, _ := strings.Cut(strings.ReplaceAll(field, "_", " "), "=")
			switch key {
			case "sex":
				r.Sex = map[string]index.Sex{"M": index.Male, "F": index.Female}[value]
			case "label":
				r.Label = value
			case "twin":
				r.Links = append(r.Links, index.NamedLink{Kind: index.LinkIdenticalTwin, To: value})
			case "step":
				r.Links = append(r.Links, index.NamedLink{Kind: index.LinkStepParent, To: value})
			default:
				r.Attributes = append(r.Attributes, index.Attribute{Key: key, Value: value})
			}
		}
		records = append(records, r)
	}
	return records
}

func joinNames(t *testing.T, v *query.View, ids []query.ID) string {
	t.Helper()
	var names []string
	for _, id := range ids {
		name, err := v.Name(id)
		dbtest.Must(t, err)
		names = append(names, name)
	}
	return strings.Join(names, ",")
}

func TestLintAndSplit(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, c := range []struct{ family, faults, blocked string }{
		{"k<a,b,c; g<k; s<a,b", "too_many_parents k a,b,c", "g,k"},
		{"k<a,b,c step=c; c sex=M; a sex=M", "", ""},
		{"k<a,b; a sex=F; b sex=F", "parents_of_one_sex k a,b", ""},
		{"k<a,b born=1800; a born=1801; b born=1800", "born_before_parent k a", ""},
		{"k<a,b born=before_1800; a born=after_1810; b born=before_1900", "born_before_parent k a", ""},
		{"k<a,b born=about_1800; a born=1805; b born=about_1850; j<a born=after_1700", "born_before_parent k b", ""},
		{"x<u,a; y<u,b; u label=N.N.", "placeholder_parent u x,y", ""},
		{"x<Unregistered; y<Unregistered", "placeholder_parent Unregistered x,y", ""},
		{"x<u,a; y<u,a; u label=Unknown", "", ""},
		{"x<u,a; y<u,b; u label=Unknown_Ashby; p<n; q<n; n label=Anna", "", ""},
		{"x<u; y<u; u label=unknown placeholder=yes", "", ""},
		{"s sex=M twin=t; t sex=F", "twins_differ s t", ""},
		{"s<a,b twin=t; t<a,c; k<t", "twins_differ s t", "k,s,t"},
		{"s<a twin=t; t<b; a sex=M; b sex=F", "", ""},
		{"s<a,b twin=t; t<u,w; u placeholder=yes; w placeholder=yes", "", ""},
		{"s twin=t; m<s; t<m; k<s", "own_ancestor t m,s", "t,k,m,s"},
		{"a<b; b<c; c<a; k<c; z", "own_ancestor a b,c", "k,a,b,c"},
		{"a<b; b<a step=a", "", ""},
	} {
		inView(t, storeFamily(t, familyRecords(c.family)), func(v *query.View) {
			faults, err := v.Lint(nil)
			dbtest.Must(t, err)
			var found []string
			for _, f := range faults {
				found = append(found, fmt.Sprint(f.Kind, " ", joinNames(t, v, []query.ID{f.Person}), " ", joinNames(t, v, f.Others)))
			}
			split, err := v.SplitPedigree(nil)
			dbtest.Must(t, err)
			if got := strings.Join(found, "|"); got != c.faults || joinNames(t, v, split.Blocked) != c.blocked {
				t.Errorf("%s: faults %q, blocked %q", c.family, got, joinNames(t, v, split.Blocked))
			}
			for _, id := range slices.Concat(split.Blocked, split.Sound) {
				if _, err := v.Inbreeding(id); errors.Is(err, query.ErrNotPedigree) != slices.Contains(split.Blocked, id) {
					t.Errorf("%s: %s gives %v", c.family, joinNames(t, v, []query.ID{id}), err)
				}
			}
		})
	}
}
