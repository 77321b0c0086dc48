package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

type pair = [2]gen.Vertex

// A subject is a graph, its database, and the pairs that every side is asked.
type subject struct {
	name     string
	graph    *gen.Graph
	pairs    []pair
	database string
	info     db.Info
}

func (s *subject) String() string {
	return fmt.Sprintf("%s: %d vertices, %d edges, depth %d, %s, served by the %s",
		s.name, s.info.Vertices, s.info.Edges, s.info.Depth, mebibytes(s.info.Bytes), tier(s.info))
}

// tier names the fastest index that a database holds.
func tier(info db.Info) string {
	switch {
	case info.LCATable:
		return "table"
	case info.Closure:
		return "closure"
	}
	return "walk"
}

// key names the inputs of the peers, which depend on the graph alone.
func (s *subject) key() string { return s.info.Digest[:16] }

func shapeNames() (names []string) {
	for _, s := range gen.Shapes() {
		names = append(names, s.Name)
	}
	return names
}

// load builds the graph that the user gave, with the default options.
func (b *bench) load(ctx context.Context) (*subject, error) {
	s := &subject{name: b.source, database: filepath.Join(b.scratch, "subject.lcadb")}
	src := source.File(b.source, &b.read)
	if b.source == "" {
		s.name = "generated " + b.shape
		src = generated(gen.Shapes()[slices.Index(shapeNames(), b.shape)].Make(b.seed, b.size))
	}
	if err := s.build(ctx, src, build.Options{}); err != nil {
		return nil, err
	}
	if s.info.Vertices == 0 {
		return nil, fmt.Errorf("%s has no vertices", s.name)
	}
	if err := view(s.database, s.readGraph); err != nil {
		return nil, err
	}
	s.pairs = s.graph.Pairs(b.seed, b.pairs)
	return s, nil
}

func generated(g *gen.Graph) *source.Source {
	return source.Stream("generated", g.Reader(), &source.Options{Format: source.Parents})
}

func (s *subject) build(ctx context.Context, src *source.Source, index build.Options) (err error) {
	s.info, err = db.Build(ctx, s.database, &db.BuildOptions{Index: index, Force: true}, src)
	return err
}

// readGraph numbers the stored vertices in reverse canonical order, so that
// equal graphs get equal numbers.
func (s *subject) readGraph(v *query.View) error {
	var ids []query.ID
	for id, err := range v.Vertices() {
		if err != nil {
			return err
		}
		ids = append(ids, id)
	}
	s.graph = new(gen.Graph)
	vertices := make(map[query.ID]gen.Vertex, len(ids))
	for _, id := range slices.Backward(ids) {
		name, errName := v.Name(id)
		above, errParents := v.Parents(id)
		if err := errors.Join(errName, errParents); err != nil {
			return err
		}
		parents := make([]gen.Vertex, len(above))
		for i, p := range above {
			parents[i] = vertices[p]
		}
		vertices[id] = s.graph.Add(name, parents...)
	}
	return nil
}

// ids returns the pairs as a view knows them.
func (s *subject) ids(v *query.View) (ids [][2]query.ID, err error) {
	ids = make([][2]query.ID, len(s.pairs))
	for i, p := range s.pairs {
		for side, vertex := range p {
			ids[i][side], err = v.Lookup(s.graph.Name(vertex))
			if err != nil {
				return nil, err
			}
		}
	}
	return ids, nil
}

// names returns the names of pair i.
func (s *subject) names(i int) (a, b string) {
	return s.graph.Name(s.pairs[i][0]), s.graph.Name(s.pairs[i][1])
}

// use opens a database for the length of a call. None stays open between
// measurements, as pages that are mapped cannot be evicted.
func use(path string, f func(*db.DB) error) error {
	d, err := db.Open(path, &db.Options{ReadOnly: true})
	if err != nil {
		return err
	}
	return errors.Join(f(d), d.Close())
}

func view(path string, f func(*query.View) error) error {
	return use(path, func(d *db.DB) error { return d.View(f) })
}

// create writes a file and syncs it, so that no write-back disturbs a timing.
func create(path string, write func(io.Writer) error) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(f), f.Sync(), f.Close())
}
