package main

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/internal/testkit/peer"
	"github.com/lcadb/lcadb/query"
)

func (b *bench) byID(ctx context.Context, s *subject) error {
	ours, err := b.timeLCA(ctx, s)
	if err != nil {
		return err
	}
	walk, err := b.timeWalk(ctx, s)
	if err != nil {
		return err
	}
	if err := b.contest(s, warm, ours, walk); err != nil {
		return err
	}
	floor, err := b.timeLoop(ctx, chase(b.seed, s.info.Bytes))
	if err != nil {
		return err
	}
	b.compare(ours.name, "one memory read", warm, ours.times, floor)
	b.note("each read depends on the last, at random in as much memory as the file takes; queries may overlap")
	first, err := b.timeEach(ctx, "open and LCA", b.starts, s.database, s.openAndAsk(false))
	if err != nil {
		return err
	}
	b.note("the walk has no file, so it is always warm and its loading is not counted")
	return b.contest(s, cold, first, walk)
}

// lcaLoop asks for the LCAs of ids, and stores them in got.
func lcaLoop(v *query.View, ids [][2]query.ID, got []query.ID) loop {
	return func(lo, hi int) (err error) {
		for i := lo; i < hi && err == nil; i++ {
			got[i], err = v.LCA(ids[i][0], ids[i][1])
		}
		return err
	}
}

func (b *bench) timeLCA(ctx context.Context, s *subject) (result, error) {
	got := make([]query.ID, len(s.pairs))
	return b.timeView(ctx, s, "LCA by id",
		func(v *query.View, ids [][2]query.ID) loop { return lcaLoop(v, ids, got) },
		func(i int) []query.ID { return got[i : i+1] })
}

func (b *bench) timeAllLCAs(ctx context.Context, s *subject) (result, error) {
	got := make([][]query.ID, len(s.pairs))
	return b.timeView(ctx, s, "all LCAs by id",
		func(v *query.View, ids [][2]query.ID) loop {
			return func(lo, hi int) (err error) {
				for i := lo; i < hi && err == nil; i++ {
					got[i], err = v.LCAs(ids[i][:]...)
				}
				return err
			}
		},
		func(i int) []query.ID { return got[i] })
}

// timeView times a loop over the pairs by id, and then names what it got.
func (b *bench) timeView(ctx context.Context, s *subject, name string,
	calls func(*query.View, [][2]query.ID) loop, got func(i int) []query.ID,
) (result, error) {
	r := result{name: name}
	if err := preload(s.database); err != nil {
		return r, err
	}
	err := view(s.database, func(v *query.View) error {
		ids, err := s.ids(v)
		if err != nil {
			return err
		}
		runtime.GC()
		r.times, err = b.timeLoop(ctx, calls(v, ids))
		r.answers = make([]answer, r.times.done())
		for i := 0; i < len(r.answers) && err == nil; i++ {
			r.answers[i], err = named(v, got(i))
		}
		return err
	})
	return r, err
}

func named(v *query.View, ids []query.ID) (names answer, err error) {
	for _, id := range ids {
		if id == query.None {
			continue
		}
		name, err := v.Name(id)
		if err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

// answer names an LCA, which may be gen.None.
func (s *subject) answer(lca gen.Vertex) answer {
	if lca == gen.None {
		return nil
	}
	return answer{s.graph.Name(lca)}
}

func (b *bench) timeWalk(ctx context.Context, s *subject) (result, error) {
	walker := peer.New(s.graph)
	ranks, got := make([][2]peer.Rank, len(s.pairs)), make([]peer.Rank, len(s.pairs))
	for i, p := range s.pairs {
		ranks[i] = [2]peer.Rank{walker.Rank(p[0]), walker.Rank(p[1])}
	}
	runtime.GC()
	times, err := b.timeLoop(ctx, func(lo, hi int) error {
		for i := lo; i < hi; i++ {
			got[i] = walker.LCA(ranks[i][0], ranks[i][1])
		}
		return nil
	})
	r := result{name: "tuned walk", times: times}
	for _, lca := range got[:times.done()] {
		r.answers = append(r.answers, s.answer(walker.Vertex(lca)))
	}
	return r, err
}

// chase returns a loop that follows one random cycle through size bytes, with
// a stop in each cache line.
func chase(seed uint64, size int64) loop {
	type line struct {
		next uint32
		_    [60]byte
	}
	lines := make([]line, size/64+1)
	random := rand.New(rand.NewPCG(seed, 0))
	for i := 1; i < len(lines); i++ { // each joins the cycle after an earlier one
		before := &lines[random.IntN(i)]
		lines[i].next, before.next = before.next, uint32(i)
	}
	var at uint32
	return func(lo, hi int) error {
		here := at
		for range hi - lo {
			here = lines[here].next
		}
		at = here
		return nil
	}
}

// openAndAsk opens the database afresh for each pair.
func (s *subject) openAndAsk(all bool) asker {
	return func(_ context.Context, i int) (answer, error) {
		x, y := s.names(i)
		return firstQuery(s.database, x, y, all)
	}
}

// firstQuery opens a database, asks it one question by name, and closes it.
func firstQuery(path, x, y string, all bool) (got answer, err error) {
	err = use(path, func(d *db.DB) (err error) {
		if all {
			got, err = d.LCAs(x, y)
			return err
		}
		lca, err := d.LCA(x, y)
		if lca != "" {
			got = answer{lca}
		}
		return err
	})
	return got, err
}

func (b *bench) twoGoroutines(ctx context.Context, s *subject) error {
	if runtime.GOMAXPROCS(0) < 2 {
		return skip("there is one CPU")
	}
	return view(s.database, func(v *query.View) error {
		ids, err := s.ids(v)
		if err != nil {
			return err
		}
		want := make([]query.ID, len(ids))
		warmed, err := b.timeLoop(ctx, lcaLoop(v, ids, want))
		if err != nil {
			return err
		}
		n := warmed.done()
		// A round lasts long enough for the waking of a thread not to count.
		const roundSpan = 50e6
		passes := 1 + int(min(roundSpan, float64(b.budget))/max(warmed.summary(n).mean*float64(n), 1))
		times := [2]sample{singly(), singly()}
		err = b.repeat(ctx, 4*b.rounds, func(int) error {
			for i := range times {
				ns, err := together(v, ids[:n], want[:n], i+1, passes)
				if err != nil {
					return err
				}
				times[i].add(ns)
			}
			return nil
		})
		if err == nil {
			b.compare("LCA by id on two goroutines", "on one", warm, times[1], times[0])
			b.note("the time is that of a round over its queries, %d for each goroutine", n*passes)
		}
		return err
	})
}

// together returns the nanoseconds a query when several goroutines go through
// the pairs at once, each from a different place.
func together(v *query.View, ids [][2]query.ID, want []query.ID, goroutines, passes int) (float64, error) {
	got := make([][]query.ID, goroutines)
	for g := range got {
		got[g] = slices.Repeat([]query.ID{^query.None}, len(ids))
	}
	ns, err := elapsed(func() error {
		var group errgroup.Group
		for g := range got {
			calls, from := lcaLoop(v, ids, got[g]), g*len(ids)/goroutines
			group.Go(func() (err error) {
				for i := 0; i < passes && err == nil; i++ {
					err = errors.Join(calls(from, len(ids)), calls(0, from))
				}
				return err
			})
		}
		return group.Wait()
	})
	for _, answers := range got {
		if err == nil && !slices.Equal(answers, want) {
			err = errors.New("answers differ between goroutines")
		}
	}
	return ns / float64(goroutines*passes*len(ids)), err
}
