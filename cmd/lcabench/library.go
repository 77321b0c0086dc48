package main

import (
	"context"
	"errors"
)

// A library is a peer that runs in this process, from files of its own.
type library struct {
	name  string
	files string
	all   bool // it gives every LCA, and not the first
	open  func() (ask asker, closeFiles func() error, err error)
}

// againstLibrary compares lcadb with a peer that stays open, and then with
// both opened cold for each pair.
func (b *bench) againstLibrary(ctx context.Context, s *subject, l library) error {
	timeOurs, first := b.timeLCA, "open and LCA"
	if l.all {
		timeOurs, first = b.timeAllLCAs, "open and all LCAs"
	}
	ours, err := timeOurs(ctx, s)
	if err = errors.Join(err, preload(l.files)); err != nil {
		return err
	}
	ask, closeFiles, err := l.open()
	if err != nil {
		return err
	}
	theirs, err := b.timeEach(ctx, l.name, b.pairs, "", ask)
	if err = errors.Join(err, closeFiles()); err != nil {
		return err
	}
	if err := b.contest(s, warm, ours, theirs); err != nil {
		return err
	}
	ours, err = b.timeEach(ctx, first, b.starts, s.database, s.openAndAsk(l.all))
	if err != nil {
		return err
	}
	theirs, err = b.timeEach(ctx, l.name, b.starts, l.files, l.openAndAsk)
	if err != nil {
		return err
	}
	return b.contest(s, cold, ours, theirs)
}

func (l library) openAndAsk(ctx context.Context, i int) (answer, error) {
	ask, closeFiles, err := l.open()
	if err != nil {
		return nil, err
	}
	got, err := ask(ctx, i)
	return got, errors.Join(err, closeFiles())
}
