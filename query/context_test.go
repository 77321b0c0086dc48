package query_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"testing"
	"time"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// ladder returns a weighted pedigree of couples, each the parents of the next.
// With cycles condensed, it also has two cycles beside it.
func ladder(tb testing.TB, generations int, tier dbtest.Config) *db.DB {
	tb.Helper()
	var rows []string
	for i := range generations {
		for _, edge := range []string{"va%d,va%d,%d", "va%d,vb%d,%d", "vb%d,va%d,%d", "vb%d,vb%d,%d"} {
			rows = append(rows, fmt.Sprintf(edge, i, i+1, i))
		}
	}
	if tier.Options.Condense {
		rows = append(rows, "w,x,1", "x,w,1", "y,z,1", "z,y,1")
	}
	return dbtest.Build(tb, weightedSource(rows...), tier.Options)
}

// eachQuery calls f with every method of a view that can fail, found by reflection
// so that none is forgotten.
func eachQuery(f func(reflect.Method)) {
	view := reflect.TypeFor[*query.View]()
	for i := range view.NumMethod() {
		if m := view.Method(i); m.Name != "Len" && m.Name != "Generation" {
			f(m)
		}
	}
}

// prepare returns a call of a method on a ladder. The call runs an iterator to its
// end, calling seen for each item, and returns the error.
func prepare(tb testing.TB, v *query.View, m reflect.Method, generations int) func(seen func()) error {
	tb.Helper()
	ids := idsNamed(tb, v, "va2", fmt.Sprint("va", generations), fmt.Sprint("vb", generations))
	args := []reflect.Value{reflect.ValueOf(v)}
	for i := 1; i < m.Type.NumIn(); i++ {
		arg := reflect.New(m.Type.In(i))
		switch p := arg.Interface().(type) {
		case *context.Context:
			*p = context.Background()
		case *query.ID:
			*p = ids[i-1]
		case *[]query.ID:
			if m.Type.IsVariadic() { // otherwise nil, for every vertex
				*p = ids
			}
		case *int:
			*p = 3
		case *string:
			if i == 1 { // after a vertex it is a weight
				*p = "va1"
			}
		case **roaring.Bitmap:
			set, err := v.AncestorSet(ids...)
			dbtest.Must(tb, err)
			*p = set
		case **query.DecomposeOptions:
			*p = &query.DecomposeOptions{Edges: true}
		}
		args = append(args, arg.Elem())
	}
	call := m.Func.Call
	if m.Type.IsVariadic() {
		call = m.Func.CallSlice
	}
	return func(seen func()) error {
		results := call(args)
		last := results[len(results)-1]
		if last.Kind() == reflect.Func {
			for _, last = range last.Seq2() {
				if last.IsNil() {
					seen()
				}
			}
		}
		err, _ := last.Interface().(error)
		return err
	}
}

func TestEveryQueryFailsOnceItsViewStops(t *testing.T) {
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, tier dbtest.Config) {
		d := ladder(t, 12, tier)
		eachQuery(func(m reflect.Method) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			var call func(func()) error
			want := func(want error) {
				if err := call(func() {}); !errors.Is(err, want) {
					t.Errorf("%s: got %v, want %v", m.Name, err, want)
				}
			}
			dbtest.Must(t, d.ViewContext(ctx, func(v *query.View) error {
				call = prepare(t, v, m, 12)
				want(nil)
				cancel()
				_, _ = v.Lookup("va1") // or the top masks would answer for a moment longer
				want(context.Canceled)
				return nil
			}))
			want(query.ErrClosed)
		})
	})
}

func TestEveryIteratorStopsWithItsContext(t *testing.T) {
	tier := dbtest.Closure
	tier.Options.Condense = true
	condensed, plain := ladder(t, 12, tier), ladder(t, 12, dbtest.Closure)
	eachQuery(func(m reflect.Method) {
		if m.Type.Out(0).Kind() != reflect.Func {
			return
		}
		d := plain
		if m.Name == "Components" {
			d = condensed
		}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		items := 0
		err := d.ViewContext(ctx, func(v *query.View) error {
			return prepare(t, v, m, 12)(func() {
				items++
				cancel()
				_, _ = v.Lookup("va1") // or the view would learn of it a moment later
			})
		})
		if items != 1 || !errors.Is(err, context.Canceled) {
			t.Errorf("%s gave %d items and %v", m.Name, items, err)
		}
	})
}

// Nothing calls the view here, so it must hear of the deadline by itself.
func TestDeadlineEndsTheWorkersOfAWaitingIterator(t *testing.T) {
	d := dbtest.Table.Build(t, gen.Chain(1, 3000))
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	err := d.ViewContext(ctx, func(v *query.View) error {
		next, stop := iter.Pull2(v.PairLCAs(context.Background(), nil))
		defer stop()
		_, err, more := next()
		waitForWorkers(t)
		for err == nil && more {
			_, err, more = next()
		}
		return err
	})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestCancellingLeavesOtherViewsAlone(t *testing.T) {
	d := ladder(t, 12, dbtest.Walk)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	inView(t, d, func(v *query.View) {
		err := d.ViewContext(ctx, func(*query.View) error { return errors.New("it was called") })
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		eachQuery(func(m reflect.Method) { dbtest.Must(t, prepare(t, v, m, 12)(func() {})) })
	})
}

// BenchmarkCancel repeats each query on a large graph until a deadline passes.
// "ms-late" is the longest that one ran on after it.
func BenchmarkCancel(b *testing.B) {
	const generations = 250_000
	d := ladder(b, generations, dbtest.Walk)
	eachQuery(func(m reflect.Method) {
		b.Run(m.Name, func(b *testing.B) {
			var latest time.Duration
			for i := 0; b.Loop(); i++ {
				ctx, cancel := context.WithCancel(b.Context())
				err := d.ViewContext(ctx, func(v *query.View) (err error) {
					call := prepare(b, v, m, generations)
					cancelled := make(chan time.Time, 1)
					time.AfterFunc(time.Millisecond<<(2*(i%5)), func() {
						cancelled <- time.Now()
						cancel()
					})
					for err == nil {
						err = call(func() {})
					}
					latest = max(latest, time.Since(<-cancelled))
					return err
				})
				cancel()
				if !errors.Is(err, context.Canceled) {
					b.Fatal(err)
				}
			}
			b.ReportMetric(latest.Seconds()*1000, "ms-late")
		})
	})
}
