package layout

import (
	"context"
	"testing"
	"time"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/runs"
)

// stopped reports whether f was abandoned by the signal of r.
func stopped(r *Reader, f func()) (is bool) {
	defer func() { is = recover() == &r.Stop }()
	f()
	return false
}

func TestReadsPollTheStopSignal(t *testing.T) {
	for _, condense := range []bool{false, true} {
		w := NewWriter(Identity{Settings: Settings{Condense: condense}})
		for p := range Pos(2) {
			if err := w.AddVertex([]byte{'a' + byte(p)}, nil); err != nil {
				t.Fatal(err)
			}
			w.AddOrder(0, uint32(2-p))
		}
		w.Vertices = 2
		r := &Reader{Commit: w.Commit}
		r.Stop.Raise(&context.Canceled)
		for name, read := range map[string]func(){
			"Parents":       func() { r.Parents(0) },
			"DAGParents":    func() { r.DAGParents(0) },
			"Children":      func() { r.Children(0)(func(Pos) bool { return true }) },
			"Texts":         func() { r.Texts(0, new(index.Record)) },
			"Live":          func() { r.Live(func(Pos) bool { return true }) },
			"Compare":       func() { r.Compare(0, 1) },
			"Sort":          func() { r.Sort([]Pos{0, 1}) },
			"Canonical":     func() { r.Canonical() },
			"SiblingGroups": func() { r.SiblingGroups() },
			"FindPrefix":    func() { r.FindPrefix("abcd") },
			"Union.Of":      func() { new(Union).Of(r, []Pos{0}) },
		} {
			if !stopped(r, read) {
				t.Errorf("%s went on", name)
			}
		}
		w.Parents(0) // another reader of the commit goes on
	}
}

// An LCA from the closure holds no commit, so it may meet any bytes.
func TestConsiderStopsOnACircularChain(t *testing.T) {
	w := NewWriter(Identity{})
	for p := range uint32(2) {
		entry := edit(&w.col[colOrder], p, orderEntrySize)
		le.PutUint32(entry[betterAt:], 1-p)
		le.PutUint32(entry[jumpAt:], 1-p)
	}
	time.AfterFunc(time.Millisecond, func() { w.Stop.Raise(&context.Canceled) })
	if !stopped(&w.Reader, func() { w.Consider(new(Earliest), runs.Run{Hi: 1}) }) {
		t.Error("it found an end")
	}
}

func TestWaitForACachedValueStops(t *testing.T) {
	maker := &Reader{Commit: new(Commit)}
	waiter := &Reader{Commit: maker.Commit}
	waiter.Stop.Raise(&context.Canceled)
	Cached(maker, testKey(0), func() int {
		if !stopped(waiter, func() { Cached(waiter, testKey(0), func() int { return 2 }) }) {
			t.Error("it did not wait")
		}
		return 1
	})
}
