package layout

import "sync"

// A cacheSlot holds one value of [Cached].
type cacheSlot[T any] struct {
	mu    sync.Mutex
	made  bool
	value T
}

// Cached returns the value that r keeps under key, and calls create to make it
// if there is none yet. The value lasts as long as the reader, so it suits what
// is derived from one commit and is costly to compute.
//
// As with a context, a key should be of a private type, and must always be used
// with the same T. Callers with the same key wait for create; those with other
// keys do not. If create panics, nothing is kept and the next call tries again.
func Cached[T any, K comparable](r *Reader, key K, create func() T) T {
	entry, ok := r.cache.Load(key)
	if !ok {
		entry, _ = r.cache.LoadOrStore(key, new(cacheSlot[T]))
	}
	slot := entry.(*cacheSlot[T])
	slot.mu.Lock()
	defer slot.mu.Unlock()
	if !slot.made {
		slot.value = create()
		slot.made = true
	}
	return slot.value
}
