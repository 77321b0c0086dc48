package query

import (
	"context"
	"errors"
	"testing"

	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/search"
)

func TestTheLastHolderReleasesOnce(t *testing.T) {
	releases := 0
	var view *View
	running, finish, result := make(chan struct{}), make(chan struct{}), make(chan error)
	err := Run(t.Context(), &layout.NewWriter(layout.Identity{}).Reader, func() { releases++ }, func(v *View) error {
		view = v
		go func() {
			result <- v.run(func() error {
				close(running)
				<-finish
				return nil
			})
		}()
		<-running
		return nil
	})
	if err != nil || releases != 0 {
		t.Fatalf("with a query running: %v, and %d releases", err, releases)
	}
	close(finish)
	for _, err := range []error{<-result, view.tryHold()} {
		if !errors.Is(err, ErrClosed) || releases != 1 {
			t.Errorf("got %v, and %d releases", err, releases)
		}
	}
}

func TestAPanicReleases(t *testing.T) {
	releases := 0
	defer func() {
		if recover() == nil || releases != 1 {
			t.Errorf("%d releases", releases)
		}
	}()
	_ = Run(t.Context(), &layout.NewWriter(layout.Identity{}).Reader, func() { releases++ }, func(*View) error { panic("in f") })
}

// The loop has no end of its own, and looks at nothing but the graph.
func TestContextEndsARunningSearch(t *testing.T) {
	w := layout.NewWriter(layout.Identity{})
	if err := w.AddVertex([]byte("a"), nil); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := Run(ctx, &w.Reader, func() {}, func(v *View) error {
		return v.run(func() error {
			cancel()
			for {
				search.ComponentParents(&v.r, 0)
			}
		})
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
