package query_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// randomClan makes up an inbred family with every kind of link. An odd seed adds
// third parents, and every fourth cycles.
func randomClan(t *testing.T, seed uint64, c dbtest.Config) *db.DB {
	const size = 36
	random := rand.New(rand.NewPCG(seed, 14))
	kinds := []string{index.LinkSpouse, index.LinkSpouse, index.LinkSpouse, index.LinkPartner, index.LinkFormerSpouse,
		index.LinkAdoptiveParent, index.LinkStepParent, index.LinkFosterParent, index.LinkIdenticalTwin}
	c.Options.Condense = seed%4 == 3
	d := dbtest.Open(t, t.TempDir()+"/clan.lcadb", &db.Options{Index: c.Options})
	var records []index.Record
	for i := range size {
		earlier := func() string { return records[i-1-random.IntN(min(i, 6+int(seed%5)*4))].Name }
		r := index.Record{Name: fmt.Sprint("p", i*7%size), Sex: index.Sex(random.IntN(3))}
		for range min(i/3, []int{0, 1, 2, 2, 2, 2, 2, 2 + int(seed%2)}[random.IntN(8)]) {
			r.Parents = append(r.Parents, index.Link{Parent: earlier()})
		}
		if i > 0 && random.IntN(4) == 0 {
			r.Parents = slices.Clone(records[i-1].Parents)
		}
		r.Selfed = len(r.Parents) == 1 && random.IntN(4) == 0
		if i > 0 && seed%3 > 0 && random.IntN(2) == 0 {
			r.Links = []index.NamedLink{{Kind: kinds[random.IntN(len(kinds))], To: earlier()}}
		}
		if random.IntN(12) == 0 {
			r.Attributes = []index.Attribute{{Key: index.KeyPlaceholder, Value: "yes"}}
		}
		records = append(records, r)
	}
	if c.Options.Condense {
		records = append(records, index.Record{Name: records[size-9].Name, Parents: []index.Link{{Parent: records[size-3].Name}}})
	}
	for batch := range slices.Chunk(records, size/2) {
		dbtest.Must(t, d.Update(func(b *db.Batch) (err error) {
			for _, r := range batch {
				err = errors.Join(err, b.Put(r))
			}
			return err
		}))
	}
	return d
}

// wantAsRelate holds the relatives of a person to a loop over Relate and Kinship.
func wantAsRelate(t *testing.T, v *query.View, person query.ID, ties bool) {
	t.Helper()
	found, err := v.Relatives(person, &query.RelativesOptions{Ties: ties})
	dbtest.Must(t, err)
	place := map[query.ID]int{}
	for i, r := range found {
		place[r.Vertex] = i
	}
	steps := make([]int, len(found))
	for _, id := range drained(t, v.Vertices()) {
		rel, err := v.Relate(id, person, 1)
		placeholder, attributeErr := v.Attribute(id, index.KeyPlaceholder)
		dbtest.Must(t, errors.Join(err, attributeErr))
		want, length := closestOf(rel, ties)
		i, listed := place[id]
		names, _ := collectNames(v, func(yield func(query.ID, error) bool) { _ = yield(id, nil) && yield(person, nil) })
		if listed != (want.Term != "" && id != person && placeholder == "") {
			t.Fatalf("%q: listed is %t, and Relate gives %+v", names, listed, rel)
		}
		if !listed {
			continue
		}
		steps[i] = length
		want.Vertex = id
		want.Kinship, err = v.Kinship(id, person)
		want.NoKinship = errors.Is(err, query.ErrNotPedigree)
		got := found[i]
		if !want.Blood { // of ties of one length, any will do
			want.Up, want.Down = got.Up, got.Down
			if marriages := length - got.Up - got.Down; marriages >= 0 && marriages <= 2 && length > 2 {
				want.Term = got.Term
			}
		}
		if got != want {
			t.Fatalf("%q: got %+v, want %+v", names, got, want)
		}
	}
	if len(place) != len(found) || !slices.IsSorted(steps) {
		t.Errorf("%d relatives of %d are distinct, and have the steps %v", len(place), len(found), steps)
	}
}

func closestOf(rel query.Relation, ties bool) (closest query.Relative, steps int) {
	if len(rel.Relationships) > 0 {
		r := rel.Relationships[0]
		closest = query.Relative{Term: r.Term, Blood: true, Up: r.ToB, Down: r.ToA}
		steps = r.ToA + r.ToB
	}
	if ties && len(rel.Ties) > 0 && (!closest.Blood || len(rel.Ties[0].Steps) < steps) {
		return query.Relative{Term: rel.Ties[0].Term}, len(rel.Ties[0].Steps)
	}
	return closest, steps
}

func TestRelativesAgreeWithRelate(t *testing.T) {
	for seed := range uint64(corpus.Sized(12, 300)) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			inView(t, randomClan(t, seed, dbtest.Tiers()[seed/4%3]), func(v *query.View) {
				for i, person := range drained(t, v.Vertices()) {
					if i%3 == 0 {
						wantAsRelate(t, v, person, i%2 == 0)
					}
				}
			})
		})
	}
}

func royal92(tb testing.TB) *db.DB {
	return dbtest.Build(tb, source.File(corpus.Path(tb, "gedcom/royal92.ged"), nil), build.Options{})
}

func TestRelativesInRoyal92(t *testing.T) {
	inView(t, royal92(t), func(v *query.View) { wantAsRelate(t, v, idsNamed(t, v, "I52")[0], true) })
}

// BenchmarkRelatives lists the relatives of Elizabeth II, each time in a new view.
// "x-loop" is how many times faster that is than a loop over Relate.
func BenchmarkRelatives(b *testing.B) {
	d := royal92(b)
	start := time.Now()
	inView(b, d, func(v *query.View) {
		person := idsNamed(b, v, "I52")[0]
		for _, id := range drained(b, v.Vertices()) {
			_, err := v.Relate(id, person, 1)
			dbtest.Must(b, err)
		}
	})
	loop := time.Since(start)
	for _, ties := range []bool{false, true} {
		b.Run(fmt.Sprint("ties=", ties), func(b *testing.B) {
			for b.Loop() {
				inView(b, d, func(v *query.View) {
					_, err := v.Relatives(idsNamed(b, v, "I52")[0], &query.RelativesOptions{Ties: ties})
					dbtest.Must(b, err)
				})
			}
			b.ReportMetric(float64(loop)*float64(b.N)/float64(b.Elapsed()), "x-loop")
		})
	}
}
