package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// A history is a generated one, too large to hold while it is measured.
type history struct {
	size              int
	parents, database string
}

func (b *bench) shrunk(size int) int { return max(size/b.shrink, 100) }

// histories returns one of each size, with their parents files in the work folder.
func (b *bench) histories(ctx context.Context, sizes ...int) (hs []history, err error) {
	if err := b.needCommand(ctx); err != nil {
		return nil, err
	}
	for _, size := range sizes {
		h := history{size: b.shrunk(size)}
		name := fmt.Sprintf("history-%d-%d", b.seed, h.size)
		h.database = filepath.Join(b.scratch, name+".lcadb")
		h.parents, err = b.kept(name+".parents", func(path string) error {
			return create(path, func(w io.Writer) error {
				_, err := io.Copy(w, gen.History(b.seed, h.size).Reader())
				return err
			})
		})
		if err != nil {
			return nil, err
		}
		hs = append(hs, h)
	}
	return hs, nil
}

func (b *bench) buildAtScale(ctx context.Context) error {
	hs, err := b.histories(ctx, 10_000_000, 1_000_000)
	if err != nil {
		return err
	}
	times, peaks := [2]sample{singly(), singly()}, [2]int64{}
	err = b.repeat(ctx, b.rounds, func(int) error {
		for i, h := range hs {
			if err := preload(h.parents); err != nil {
				return err
			}
			ns, peak, err := b.timeBuild(ctx, h.database, h.parents)
			if err != nil {
				return err
			}
			times[i].add(ns)
			peaks[i] = max(peaks[i], peak)
		}
		return nil
	})
	if err != nil {
		return err
	}
	b.compare(fmt.Sprint("lcadb build of ", hs[0].size), fmt.Sprint("of ", hs[1].size), warm, times[0], times[1])
	if peaks[0] == 0 {
		b.note("this system does not tell the peak resident memory of a child")
	} else {
		b.note("peak resident memory: %s against %s", mebibytes(peaks[0]), mebibytes(peaks[1]))
	}
	return nil
}

func (b *bench) openAtScale(ctx context.Context) error {
	hs, err := b.histories(ctx, 10_000_000, 10_000)
	if err != nil {
		return err
	}
	var names [2][]string
	for i, h := range hs {
		if _, err := os.Stat(h.database); err != nil {
			if _, _, err := b.timeBuild(ctx, h.database, h.parents); err != nil {
				return err
			}
		}
		names[i], err = h.draw(b.seed, 2*b.starts)
		if err = errors.Join(err, preload(h.database)); err != nil {
			return err
		}
	}
	for _, state := range []string{warm, cold} {
		times := [2]sample{singly(), singly()}
		err := b.repeat(ctx, b.starts, func(round int) error {
			for i, h := range hs {
				if state == cold {
					b.evict(h.database)
				}
				ns, err := elapsed(func() error {
					_, err := firstQuery(h.database, names[i][2*round], names[i][2*round+1], false)
					return err
				})
				if err != nil {
					return err
				}
				times[i].add(ns)
			}
			return nil
		})
		if err != nil {
			return err
		}
		b.compare(fmt.Sprint("open, LCA and close at ", hs[0].size), fmt.Sprint("at ", hs[1].size), state, times[0], times[1])
	}
	return nil
}

// draw returns the names of n vertices, each drawn uniformly.
func (h history) draw(seed uint64, n int) ([]string, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	wanted := map[int][]int{} // places among the names, by line
	for i := range n {
		line := random.IntN(h.size)
		wanted[line] = append(wanted[line], i)
	}
	f, err := os.Open(h.parents)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	names, rows := make([]string, n), bufio.NewScanner(f)
	for line := 0; rows.Scan(); line++ {
		for _, i := range wanted[line] {
			names[i], _, _ = strings.Cut(rows.Text(), " ")
		}
	}
	return names, rows.Err()
}
