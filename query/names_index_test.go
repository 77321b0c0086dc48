package query_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// meanings returns the names of the vertices that a text may mean, sorted.
func meanings(tb testing.TB, v *query.View, text string) []string {
	tb.Helper()
	id, err := v.TryResolve(text)
	var ambiguous *query.AmbiguousError
	if errors.As(err, &ambiguous) {
		return slices.Sorted(slices.Values(ambiguous.Candidates))
	}
	dbtest.Must(tb, err)
	if id == query.None {
		return nil
	}
	name, err := v.Name(id)
	dbtest.Must(tb, err)
	return []string{name}
}

// Labels and abbreviations follow vertices that are added, relabelled, moved and removed.
// The database is checked when it is closed.
func TestLooseNamesFollowChanges(t *testing.T) {
	corpus.SkipIfShort(t)
	labels := []string{"", "Roda", "RODA", "Émile", "e\u0301MILE", "Virga", strings.Repeat("Long ", 40), "山田"}
	groups := [][]string{{"Roda", "RODA"}, {"Émile", "e\u0301MILE"}, {"Virga"}, {labels[6]}, {"山田"}}
	nameOf := func(i int) string { return fmt.Sprintf("ab%02X%036d", i%5, i) }
	rng := rand.New(rand.NewPCG(1, 2))
	d := dbtest.Open(t, t.TempDir()+"/g.lcadb", nil)
	model := map[string]string{}
	for step := range unlessShort(150, 50) {
		i := 1 + rng.IntN(30)
		name := nameOf(i)
		dbtest.Must(t, d.Update(func(b *db.Batch) error {
			if _, stored := model[name]; stored && rng.IntN(4) == 0 {
				delete(model, name)
				return b.Remove(name)
			}
			rec := index.Record{Name: name, Label: labels[rng.IntN(len(labels))]}
			if _, stored := model[nameOf(i-1)]; stored && rng.IntN(2) == 0 {
				rec.Parents = []index.Link{{Parent: nameOf(i - 1)}}
			}
			model[name] = rec.Label
			return b.Set(rec)
		}))
		inView(t, d, func(v *query.View) {
			check := func(text string, fits func(name, label string) bool) {
				var want []string
				for name, label := range model {
					if fits(name, label) {
						want = append(want, name)
					}
				}
				slices.Sort(want)
				if got := meanings(t, v, text); !slices.Equal(got, want) {
					t.Fatalf("step %d: %q means %q, want %q", step, text, got, want)
				}
			}
			for _, group := range groups {
				check(strings.ToLower(group[0]), func(_, label string) bool { return slices.Contains(group, label) })
			}
			check("AB030", func(name, _ string) bool { return strings.HasPrefix(name, "ab030") })
		})
	}
}

func TestSuggestionsRunOut(t *testing.T) {
	d := dbtest.Build(t, source.Stream("g.edges", strings.NewReader("alpha beta\nbeta gamma\n"), nil), dbtest.Walk.Options)
	for range 2 { // each view has a budget of its own
		inView(t, d, func(v *query.View) {
			suggested := 0
			for range 400 {
				if id, err := v.TryResolve("alpah"); id != query.None || err != nil {
					t.Fatalf("TryResolve: %v, %v", id, err)
				}
				var unknown *query.UnknownError
				if _, err := v.Resolve("alpah"); errors.As(err, &unknown) && slices.Equal(unknown.Near, []string{"alpha"}) {
					suggested++
				}
			}
			if suggested != 300 {
				t.Errorf("%d suggestions", suggested)
			}
		})
	}
}

func TestSuggestionsInALargeGraph(t *testing.T) {
	if testing.Short() {
		t.Skip("the graph is large")
	}
	var text strings.Builder
	text.WriteString("id,parent,name\nalpha,,Roda rara\n")
	for i := range 300_000 {
		fmt.Fprintf(&text, "%d,,\n", i)
	}
	inView(t, dbtest.Build(t, source.Stream("g", strings.NewReader(text.String()), nil), dbtest.Walk.Options), func(v *query.View) {
		for typed, want := range map[string]string{"alpah": "alpha", "roda raa": "Roda rara", "ALPHA": "alpha"} {
			var unknown *query.UnknownError
			if _, err := v.Resolve(typed); !errors.As(err, &unknown) || !slices.Equal(unknown.Near, []string{want}) {
				t.Errorf("%s: %v", typed, err)
			}
		}
	})
}

// BenchmarkDrawManyLCAs reports how many times as long a drawing takes, in all three
// formats, with ten times the LCAs.
func BenchmarkDrawManyLCAs(b *testing.B) {
	var graphs [2]*db.DB
	for i, n := range [...]int{2000, 20_000} {
		var text strings.Builder
		for j := range n {
			fmt.Fprintf(&text, "r%d a\nr%d b\n", j, j)
		}
		graphs[i] = dbtest.Build(b, source.Stream("g.edges", strings.NewReader(text.String()), nil), dbtest.Closure.Options)
	}
	var spent [2]time.Duration
	for b.Loop() {
		for i, d := range graphs {
			inView(b, d, func(v *query.View) {
				start := time.Now()
				drawing, err := v.Draw(idsNamed(b, v, "a", "b")...)
				dbtest.Must(b, errors.Join(err, drawing.WriteDOT(io.Discard), drawing.WriteMermaid(io.Discard), drawing.WriteSVG(io.Discard)))
				spent[i] += time.Since(start)
			})
		}
	}
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "x-time")
}
