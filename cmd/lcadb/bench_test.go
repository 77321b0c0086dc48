package main

import (
	"errors"
	"io"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/query"
)

// BenchmarkBatch compares "lca --stdin" with the library calls that it makes,
// on random pairs of Git's history. Both sides open the file each time.
func BenchmarkBatch(b *testing.B) {
	const pairs = 200000
	path := filepath.Join(b.TempDir(), "git.lcadb")
	lcadb(b, "", "build", path, corpus.Path(b, "history/git.parents.gz"))
	view := func(use func(*query.View) error) {
		if err := frame.WithReadOnly(path, func(d *db.DB) error { return d.View(use) }); err != nil {
			b.Fatal(err)
		}
	}
	var queries string
	view(func(v *query.View) (err error) {
		queries, err = randomPairs(v, pairs)
		return err
	})
	names := strings.Fields(queries)

	var command, library time.Duration
	for b.Loop() {
		start := time.Now()
		if code := run([]string{"lca", "--stdin", path}, strings.NewReader(queries), io.Discard, io.Discard); code != frame.ExitDone {
			b.Fatalf("exit %d", code)
		}
		middle := time.Now()
		view(func(v *query.View) error { return answerPairs(v, names) })
		command += middle.Sub(start)
		library += time.Since(middle)
	}
	b.ReportMetric(float64(command)/float64(b.N)/pairs, "ns/line")
	b.ReportMetric(float64(command)/float64(library), "x-library")
}

func randomPairs(v *query.View, n int) (string, error) {
	var ids []query.ID
	for id, err := range v.Vertices() {
		if err != nil {
			return "", err
		}
		ids = append(ids, id)
	}
	random := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for i := range 2 * n {
		var err error
		text, err = v.AppendName(text, ids[random.IntN(len(ids))])
		if err != nil {
			return "", err
		}
		text = append(text, "\t\n"[i%2])
	}
	return string(text), nil
}

func answerPairs(v *query.View, names []string) error {
	var buf []byte
	for i := 0; i < len(names); i += 2 {
		x, errX := v.Lookup(names[i])
		y, errY := v.Lookup(names[i+1])
		lca, err := v.LCA(x, y)
		if err == nil && lca != query.None {
			buf, err = v.AppendName(buf[:0], lca)
		}
		if err != nil || errX != nil || errY != nil {
			return errors.Join(errX, errY, err)
		}
	}
	return nil
}
