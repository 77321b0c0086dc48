package query_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/peer"
	"github.com/lcadb/lcadb/query"
)

// collegeMessages returns the messages as a database and as the peer's
// timeline, whose vertices are the numbers in the file.
func collegeMessages(tb testing.TB) (d *db.DB, timeline *peer.Timeline, n int) {
	tb.Helper()
	path := corpus.Path(tb, "temporal/CollegeMsg.txt")
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	var contacts []peer.Contact
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var c peer.Contact
		if _, err := fmt.Sscan(line, &c.From, &c.To, &c.Time); err != nil {
			tb.Fatal(err)
		}
		c.Text = fmt.Sprint(c.Time)
		contacts = append(contacts, c)
		n = max(n, int(c.From)+1, int(c.To)+1)
	}
	return dbtest.Build(tb, source.File(path, nil), build.Options{Condense: true}), peer.NewTimeline(n, contacts), n
}

func TestPairArrivalsOfCollegeMessages(t *testing.T) {
	d, timeline, n := collegeMessages(t)
	want, missing := make([]string, n*n), 0
	timeline.Pairs(func(from, to uint32, arrival string) {
		want[int(from)*n+int(to)] = arrival
		missing++
	})
	dbtest.View(t, d, func(v *query.View) error {
		numbers := map[query.ID]int{}
		for i := 1; i < n; i++ {
			id, err := v.Lookup(fmt.Sprint(i))
			if err != nil {
				return err
			}
			numbers[id] = i
		}
		for p, err := range v.PairArrivals(t.Context(), nil) {
			if err != nil {
				return err
			}
			a, b := numbers[p.A], numbers[p.B]
			if p.Answer != want[a*n+b] {
				return fmt.Errorf("from %d to %d: %q, want %q", a, b, p.Answer, want[a*n+b])
			}
			want[a*n+b] = ""
			missing--
		}
		return nil
	})
	if missing != 0 {
		t.Errorf("%d pairs are missing", missing)
	}
}

// BenchmarkPairArrivals delivers every pair of CollegeMsg with the text of its
// arrival. "x-pass" is how many times faster that is than one pass from each
// source on one processor, by the median round of each, and "best-x-pass" by the
// fastest. Both have sorted their edges, and they take turns.
func BenchmarkPairArrivals(b *testing.B) {
	d, timeline, _ := collegeMessages(b)
	dbtest.View(b, d, func(v *query.View) error {
		if _, err := arrivalBytes(b, v); err != nil {
			return err
		}
		var ours, passes []time.Duration
		for b.Loop() {
			start := time.Now()
			got, err := arrivalBytes(b, v)
			if err != nil {
				return err
			}
			ours = append(ours, time.Since(start))
			b.StopTimer()
			want, start := 0, time.Now()
			timeline.Pairs(func(_, _ uint32, arrival string) { want += len(arrival) })
			passes = append(passes, time.Since(start))
			if got != want {
				return fmt.Errorf("%d bytes of answers, want %d", got, want)
			}
			b.StartTimer()
		}
		slices.Sort(ours)
		slices.Sort(passes)
		b.ReportMetric(float64(passes[b.N/2]), "pass-ns/op")
		b.ReportMetric(float64(passes[b.N/2])/float64(ours[b.N/2]), "x-pass")
		b.ReportMetric(float64(passes[0])/float64(ours[0]), "best-x-pass")
		return nil
	})
}

func arrivalBytes(b *testing.B, v *query.View) (n int, err error) {
	for p, err := range v.PairArrivals(b.Context(), nil) {
		if err != nil {
			return 0, err
		}
		n += len(p.Answer)
	}
	return n, nil
}
