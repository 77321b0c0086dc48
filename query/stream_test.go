package query

import (
	"errors"
	"runtime"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/query/internal/parallel"
)

func TestStreamEndsAtDamage(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	const sound = 5 * parallel.BlockSize
	run := func(w *parallel.Worker[int]) {
		for i := 0; !w.Stopped(); i++ {
			mine := w.Claim(1)
			if !mine {
				continue
			}
			if i == sound+1 {
				chunk.Failf("made-up damage")
			}
			w.Emit(i)
		}
	}
	plan := func() parallel.Job[int] { return parallel.Job[int]{Run: run, Cost: sound, BlockLen: 100} }
	var last error
	count := 0
	v := &View{ctx: t.Context()}
	v.holds.Store(1)
	for i, err := range stream(t.Context(), v, "", nil, plan) {
		last = err
		if err != nil {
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
