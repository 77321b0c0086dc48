package decompose

import (
	"context"
	"errors"
	"testing"
)

// With no chains, Split returns before the layering, which otherwise checks the context.
func TestSplitIntoLevelsIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Split(ctx, Graph{nil, {0}}, nil, 0)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("Split returns %v, want context.Canceled", err)
	}
}
