package nameindex

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// So many names are tried that some share a hash.
func TestAgreesWithMap(t *testing.T) {
	corpus.SkipIfShort(t)
	var x Index
	var list []string
	places := map[string]int{}
	random := rand.New(rand.NewPCG(1, 2))
	for range 400_000 {
		name := strconv.Itoa(random.IntN(400_000))
		want, known := places[name]
		if got, found := x.Find(name, func(i int) string { return list[i] }); got != want || found != known {
			t.Fatalf("Find(%q) = %d, %v; want %d, %v", name, got, found, want, known)
		}
		if !known {
			x.Add(name, len(list))
			places[name], list = len(list), append(list, name)
		}
	}
}
