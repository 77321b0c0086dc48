package layout

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

type testKey int

func TestCachedMakesEachValueOnce(t *testing.T) {
	r := &Reader{Commit: new(Commit)}
	var calls atomic.Int32
	var group sync.WaitGroup
	for i := range 16 {
		group.Add(1)
		go func() {
			defer group.Done()
			want := i % 2
			got := Cached(r, testKey(want), func() int {
				calls.Add(1)
				return want
			})
			if got != want {
				t.Errorf("key %d holds %d", want, got)
			}
		}()
	}
	group.Wait()
	if calls.Load() != 2 {
		t.Errorf("two values were made %d times", calls.Load())
	}
}

func TestCachedTriesAgainAfterDamage(t *testing.T) {
	r := &Reader{Commit: new(Commit)}
	err := chunk.Try(func() error {
		Cached(r, testKey(0), func() int {
			chunk.Failf("a bad chunk")
			return 1
		})
		return nil
	})
	if !errors.Is(err, index.ErrCorrupt) || chunk.Detail(err) != "a bad chunk" {
		t.Fatalf("got %v, want the damage", err)
	}
	if got := Cached(r, testKey(0), func() int { return 2 }); got != 2 {
		t.Errorf("got %d, want 2", got)
	}
}
