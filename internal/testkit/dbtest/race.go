//go:build race

package dbtest

// Race says that the race detector is on, which makes pooled buffers allocate.
const Race = true
