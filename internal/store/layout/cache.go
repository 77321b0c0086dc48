package layout

import (
	"sync"
	"sync/atomic"
	"time"
)

// A cacheSlot holds one value of [Cached].
type cacheSlot[T any] struct {
	mu    sync.Mutex
	made  atomic.Bool
	value T
}

// Cached returns the value that r keeps under key, and calls create to make it
// if there is none yet. The value is shared by the readers of a commit, so it suits what
// is derived from one commit and is costly to compute.
//
// As with a context, a key should be of a private type, and must always be used
// with the same T. Callers with the same key wait for create; those with other
// keys do not. A caller that waits polls its own stop signal. If create panics,
// nothing is kept and the next call tries again.
func Cached[T any, K comparable](r *Reader, key K, create func() T) T {
	entry, ok := r.cache.Load(key)
	if !ok {
		entry, _ = r.cache.LoadOrStore(key, new(cacheSlot[T]))
	}
	slot := entry.(*cacheSlot[T])
	for !slot.made.Load() {
		tried := slot.tryFill(create)
		if !tried {
			r.Stop.Poll()
			time.Sleep(time.Millisecond)
		}
	}
	return slot.value
}

// tryFill makes the value, or returns false if another goroutine is doing so.
func (s *cacheSlot[T]) tryFill(create func() T) bool {
	if !s.mu.TryLock() {
		return false
	}
	defer s.mu.Unlock()
	if !s.made.Load() {
		s.value = create()
		s.made.Store(true)
	}
	return true
}
