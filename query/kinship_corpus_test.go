package query_test

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/peer"
	"github.com/lcadb/lcadb/query"
)

func corpusPedigree(tb testing.TB, file string) *db.DB {
	tb.Helper()
	return dbtest.Build(tb, source.File(corpus.Path(tb, "pedigree/"+file), nil), dbtest.Walk.Options)
}

func TestPublishedCoefficients(t *testing.T) {
	text, err := os.ReadFile(corpus.Path(t, "pedigree/published-values.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	built := map[string]*db.DB{}
	for _, row := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		file, want := fields[0], fields[2]
		if testing.Short() && strings.HasSuffix(file, ".gz") { // only the large files are compressed
			continue
		}
		if built[file] == nil {
			built[file] = corpusPedigree(t, file)
		}
		d := built[file]
		quantity, names, _ := strings.Cut(strings.TrimSuffix(fields[1], ")"), "(")
		if quantity == "MRCA set" {
			wantLCASet(t, d, strings.Split(names, ","), strings.Fields(want))
			continue
		}
		inView(t, d, func(v *query.View) {
			_, decimals, _ := strings.Cut(want, ".")
			if got := strconv.FormatFloat(published(t, v, quantity, names), 'f', len(decimals), 64); got != want {
				t.Errorf("%s: %s is %s, want %s", fields[0], fields[1], got, want)
			}
		})
	}
}

func wantLCASet(t *testing.T, d *db.DB, set, want []string) {
	t.Helper()
	inView(t, d, func(v *query.View) {
		got, err := v.LCAs(idsNamed(t, v, set...)...)
		slices.Sort(got)
		if err != nil || !slices.Equal(got, slices.Sorted(slices.Values(idsNamed(t, v, want...)))) {
			t.Errorf("the LCAs of %v are %v, %v; want %v", set, got, err, want)
		}
	})
}

func published(t *testing.T, v *query.View, quantity, names string) (value float64) {
	t.Helper()
	var err error
	switch quantity {
	case "F":
		value, err = v.Inbreeding(idsNamed(t, v, names)[0])
	case "kinship":
		ids := idsNamed(t, v, strings.Split(names, ",")...)
		value, err = v.Kinship(ids[0], ids[1])
	case "max F":
		for _, c := range drained(t, v.Inbreedings(t.Context(), nil)) {
			value = max(value, c.Value)
		}
	case "sum F":
		for _, c := range drained(t, v.Inbreedings(t.Context(), nil)) {
			value += c.Value
		}
	default:
		t.Fatalf("unknown quantity %q", quantity)
	}
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// studbookOf copies a view for the peer, and returns the number of each id.
func studbookOf(tb testing.TB, v *query.View) (*peer.Studbook, map[query.ID]int32) {
	tb.Helper()
	var g gen.Graph
	vertices := map[query.ID]gen.Vertex{}
	for i, id := range slices.Backward(drained(tb, v.Vertices())) {
		ids, err := v.Parents(id)
		if err != nil {
			tb.Fatal(err)
		}
		var parents []gen.Vertex
		for _, parent := range ids {
			parents = append(parents, vertices[parent])
		}
		vertices[id] = g.Add(strconv.Itoa(i), parents...)
	}
	book, numbers := peer.NewStudbook(&g), map[query.ID]int32{}
	for id, vertex := range vertices {
		numbers[id] = book.Numbers[vertex]
	}
	return book, numbers
}

// matchStudbook holds the inbreeding of everyone to the peer's.
func matchStudbook(tb testing.TB, d *db.DB) (book *peer.Studbook) {
	tb.Helper()
	inView(tb, d, func(v *query.View) {
		var numbers map[query.ID]int32
		book, numbers = studbookOf(tb, v)
		want := book.Inbreeding()
		for _, c := range drained(tb, v.Inbreedings(tb.Context(), nil)) {
			if math.Abs(c.Value-want[numbers[c.Vertex]]) > 1e-12 {
				tb.Fatalf("got %v, and the peer %v", c, want[numbers[c.Vertex]])
			}
		}
	})
	return book
}

func TestInbreedingMatchesMeuwissenAndLuo(t *testing.T) {
	for _, g := range []*gen.Graph{gen.Pedigree(1, 1000), gen.Herd(2, 2000, 100, 5), gen.RandomMating(3, 600, 10)} {
		matchStudbook(t, dbtest.Walk.Build(t, g))
	}
}

// askInbreeding asks for everyone's inbreeding, from a new view.
func askInbreeding(b *testing.B, d *db.DB) {
	dbtest.View(b, d, func(v *query.View) error { return endOf(v.Inbreedings(b.Context(), nil)) })
}

// BenchmarkInbreeding runs the two in turn and compares their medians, so that
// a busy machine slows both alike. The peer's sorting is not timed.
func BenchmarkInbreeding(b *testing.B) {
	for _, file := range []string{"vispedigree-big-family.csv.gz", "genea140.csv"} {
		b.Run(file, func(b *testing.B) {
			d := corpusPedigree(b, file)
			book := matchStudbook(b, d)
			var ours, theirs []float64
			for b.Loop() {
				start := time.Now()
				askInbreeding(b, d)
				middle := time.Now()
				book.Inbreeding()
				ours, theirs = append(ours, float64(middle.Sub(start))), append(theirs, float64(time.Since(middle)))
			}
			slices.Sort(ours)
			slices.Sort(theirs)
			b.ReportMetric(ours[b.N/2], "ns/op")
			b.ReportMetric(theirs[b.N/2], "meuwissen-luo-ns/op")
			b.ReportMetric(theirs[b.N/2]/ours[b.N/2], "x-meuwissen-luo")
		})
	}
}

// The peer is left out here: it visits thousands of ancestors for each animal.
func BenchmarkInbreedingOfHerd(b *testing.B) {
	d := dbtest.Walk.Build(b, gen.Herd(1, 1_000_000, 50_000, 100))
	b.ReportAllocs()
	for b.Loop() {
		askInbreeding(b, d)
	}
}
