package query_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// wideBatches makes up generations that are wide enough for the walk to probe, with
// founders who come late and parents from further back. The last batch has edits.
func wideBatches(cyclic bool) (batches [3][]index.Record) {
	const width, size = 200, 14 * 200
	random := rand.New(rand.NewPCG(7, 15))
	name := func(i int) string { return fmt.Sprint("v", i*1009%size) }
	link := func(child, parent int) index.Record {
		return index.Record{Name: name(child), Parents: []index.Link{{Parent: name(parent)}}}
	}
	for i := range size {
		batch := &batches[i/(size-width)]
		*batch = append(*batch, index.Record{Name: name(i)})
		for range min(i/width, []int{0, 1, 2, 3, 3, 3, 4, 4}[random.IntN(8)]) {
			back := min(i/width, 1+random.IntN(8)/7)
			parent := (i/width-back)*width + random.IntN(width)
			*batch = append(*batch, link(i, parent))
			if cyclic && random.IntN(100) == 0 {
				*batch = append(*batch, link(parent, i))
			}
		}
	}
	for range 5 {
		batches[2] = append(batches[2], link(size-width-1-random.IntN(width), random.IntN(size/2)))
	}
	return batches
}

// The graphs that the oracle can check are too narrow for some paths of the walk, so
// here it is held to the closure.
func TestWalkOfAWideGraph(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, cyclic := range []bool{false, true} {
		var answers [2][]string
		for i, c := range []dbtest.Config{dbtest.Closure, dbtest.Walk} {
			c.Options.Condense = cyclic
			d := dbtest.Open(t, t.TempDir()+"/wide.lcadb", &db.Options{Index: c.Options})
			for _, batch := range wideBatches(cyclic) {
				dbtest.Must(t, d.Update(func(b *db.Batch) (err error) {
					for _, r := range batch {
						err = errors.Join(err, b.Put(r))
					}
					return err
				}))
			}
			c.Serves(t, d)
			inView(t, d, func(v *query.View) { answers[i] = answersToRandomPairs(t, v) })
		}
		for i, want := range answers[0] {
			if got := answers[1][i]; got != want {
				t.Fatalf("cyclic %t: got %s, want %s", cyclic, got, want)
			}
		}
	}
}

func answersToRandomPairs(t *testing.T, v *query.View) (answers []string) {
	random := rand.New(rand.NewPCG(1, 2))
	ids := drained(t, v.Vertices())
	for range unlessShort(3000, 500) {
		a, b := ids[random.IntN(len(ids))], ids[random.IntN(len(ids))]
		is, isErr := v.IsAncestor(a, b)
		lca, lcaErr := v.LCA(a, b)
		dbtest.Must(t, errors.Join(isErr, lcaErr))
		answer := fmt.Sprint(is)
		for _, id := range []query.ID{a, b, lca} {
			if id != query.None {
				name, err := v.Name(id)
				dbtest.Must(t, err)
				answer += " " + name
			}
		}
		answers = append(answers, answer)
	}
	return answers
}
