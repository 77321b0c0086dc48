package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// hard lists the shapes that hurt, with their sizes.
var hard = []struct {
	name string
	size int
	make func(seed uint64, n int) *gen.Graph
}{
	{"herd", 1_000_000, func(seed uint64, n int) *gen.Graph { return gen.Herd(seed, n, n/15+1, 2+n/2001) }},
	{"random-mating", 300_000, func(seed uint64, n int) *gen.Graph { return gen.RandomMating(seed, n, n/30) }},
	{"chain", 5_000_000, gen.Chain},
	{"many-parents", 100_002, gen.ManyParents},
	{"dense-layers", 20_000, func(seed uint64, n int) *gen.Graph { return gen.DenseLayers(seed, n, max(n/100, 10)) }},
}

func hardNames() (names []string) {
	for _, h := range hard {
		names = append(names, h.name)
	}
	return names
}

func (b *bench) hardShapes(ctx context.Context) (err error) {
	for _, h := range hard {
		if !slices.Contains(b.shapes, h.name) || ctx.Err() != nil {
			continue
		}
		s := &subject{name: h.name, graph: h.make(b.seed, b.shrunk(h.size)), database: filepath.Join(b.scratch, "shape.lcadb")}
		s.pairs = s.graph.Pairs(b.seed, b.pairs)
		if failure := b.eachTier(ctx, s); failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", h.name, failure))
		}
		b.flush()
	}
	return err
}

// eachTier builds with the defaults, and then again without the index that
// served, until only the walk is left.
func (b *bench) eachTier(ctx context.Context, s *subject) error {
	walk, err := b.timeWalk(ctx, s)
	if err != nil {
		return err
	}
	for index := (build.Options{}); ; {
		ns, err := elapsed(func() error { return s.build(ctx, generated(s.graph), index) })
		if err != nil {
			return err
		}
		b.note("%s, built in %s", s, span(ns))
		if index == (build.Options{}) {
			if err := b.withinBudgets(s.info); err != nil {
				return err
			}
		}
		ours, err := b.timeLCA(ctx, s)
		if err = errors.Join(err, s.agree(ours, walk)); err != nil {
			return err
		}
		work := s.name + ", by the " + tier(s.info)
		if b.compare(work, walk.name, warm, ours.times, walk.times) > 2 {
			b.note("%s: MORE THAN TWICE AS SLOW as the tuned walk", work)
		}
		switch {
		case s.info.LCATable:
			index.Tables = build.Off
		case s.info.Closure:
			index.Tables, index.Closure = build.Off, build.Off
		default:
			return nil
		}
	}
}

// withinBudgets holds the sections against the defaults that build.Options
// documents.
func (b *bench) withinBudgets(info db.Info) (err error) {
	for _, budget := range []struct {
		sections []string
		limit    int64
	}{
		{[]string{"closure"}, max(256<<20, int64(info.Vertices)<<10)},
		{[]string{"lca_table", "junction_table"}, 64 << 20},
	} {
		var size int64
		for _, name := range budget.sections {
			i := slices.IndexFunc(info.Sections, func(s db.Section) bool { return s.Name == name })
			if i < 0 {
				return fmt.Errorf("the database has no section %s", name)
			}
			size += info.Sections[i].Bytes
		}
		text := fmt.Sprintf("%s: %s of %s", strings.Join(budget.sections, " and "), mebibytes(size), mebibytes(budget.limit))
		b.note("%s", text)
		if size > budget.limit {
			err = errors.Join(err, errors.New("over budget: "+text))
		}
	}
	return err
}
