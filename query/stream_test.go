package query

import (
	"errors"
	"runtime"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

func TestStreamEndsAtDamage(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	const sound = 5 * blockSize
	run := func(l *lane[int]) {
		for i := 0; !l.stopped(); i++ {
			if !l.claim(1) {
				continue
			}
			if i == sound+1 {
				chunk.Failf("made-up damage")
			}
			l.emit(i)
		}
	}
	plan := func() job[int] { return job[int]{run: run, work: sound, block: 100} }
	var last error
	count := 0
	for i, err := range stream(t.Context(), new(View), "", nil, plan) {
		if last = err; err != nil {
			continue
		}
		if i != count {
			t.Fatalf("item %d is %d", count, i)
		}
		count++
	}
	if count != sound || !errors.Is(last, index.ErrCorrupt) {
		t.Errorf("ended after %d items with %v, want %d and damage", count, last, sound)
	}
}
