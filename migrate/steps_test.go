package migrate

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/boltfile"
)

// stamping returns a step that adds its target to the head of the file.
func stamping(from, to int) task {
	return task{Step{From: from, To: to, Summary: "stamp"}, func(_ context.Context, old *boltfile.Tx, out *boltfile.Replacement) error {
		return out.Write(fmt.Appendf(nil, "%s>%d", old.Head(), to), nil)
	}}
}

func madeUp(current int) registry {
	return registry{current: current, steps: map[int]task{1: stamping(1, 2), 2: stamping(2, 4), 4: stamping(4, 5)}}
}

func TestPlan(t *testing.T) {
	for _, c := range []struct {
		registry registry
		from     int
		rewrite  bool
		want     []string
	}{
		{released, Current, false, nil},
		{released, Current, true, []string{"2 2 rewrite"}},
		{released, 1, false, []string{"1 2 rewrite"}},
		{madeUp(5), 1, false, []string{"1 2 stamp", "2 4 stamp", "4 5 stamp"}},
		{madeUp(5), 3, false, []string{"3 5 rewrite"}},
		{madeUp(5), 4, true, []string{"4 5 stamp", "5 5 rewrite"}},
		{madeUp(6), 4, true, []string{"4 5 stamp", "5 6 rewrite"}},
	} {
		steps, err := c.registry.plan(c.from, c.rewrite)
		var got []string
		for _, s := range steps {
			got = append(got, fmt.Sprintf("%d %d %.7s", s.From, s.To, s.Summary))
		}
		if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("got %q, %v; want %q", got, err, c.want)
		}
	}
	for from, want := range map[int]error{Oldest - 1: index.ErrCorrupt, Current + 1: index.ErrNewerFormat} {
		if _, err := released.plan(from, true); !errors.Is(err, want) {
			t.Errorf("from %d: %v, want %v", from, err, want)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// runOnHead runs steps on a file whose head is "1", and returns the last head.
func runOnHead(t *testing.T, steps []task) (string, error) {
	t.Helper()
	dir := t.TempDir()
	defer func() {
		if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
			t.Errorf("left behind: %v, %v", left, err)
		}
	}()
	first, err := boltfile.Replace(t.Context(), filepath.Join(dir, "first"), 0)
	must(t, err)
	defer first.Close()
	must(t, first.Write([]byte("1"), nil))
	from, err := first.Begin()
	must(t, err)
	defer from.End()

	path := filepath.Join(dir, "last")
	last, err := boltfile.Replace(t.Context(), path, 0)
	must(t, err)
	defer last.Close()
	if err := run(t.Context(), steps, path, from, last); err != nil {
		return "", err
	}
	result, err := last.Begin()
	must(t, err)
	defer result.End()
	return string(result.Head()), nil
}

func TestChainRunsInOrder(t *testing.T) {
	steps, err := madeUp(5).plan(1, false)
	must(t, err)
	if head, err := runOnHead(t, steps); err != nil || head != "1>2>4>5" {
		t.Errorf("got %q, %v", head, err)
	}

	failure := errors.New("a step failed")
	steps[1].run = func(context.Context, *boltfile.Tx, *boltfile.Replacement) error { return failure }
	if _, err := runOnHead(t, steps); !errors.Is(err, failure) {
		t.Errorf("got %v, want the step's failure", err)
	}
	if _, err := runOnHead(t, nil); err == nil {
		t.Error("a migration with no steps succeeds")
	}
}
