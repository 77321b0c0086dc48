// Package migration plans and runs the steps between file formats.
package migration

import (
	"context"
	"fmt"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/migrate"
)

// A Step is what package migrate describes, with the work that it does.
type Step struct {
	migrate.Step
	run func(ctx context.Context, from *boltfile.Tx, to *boltfile.Successor) error
}

// A registry holds the steps towards one format.
type registry struct {
	current int
	// steps has, by the format that it reads, each step that does what the
	// general one cannot. A format with no entry takes the general step.
	steps map[int]Step
}

var released = registry{current: migrate.Current}

// Plan returns the steps from a format to the current one, in order. There are
// none from that itself, unless rewrite asks that the general step come last
// whatever the format. A later format is index.ErrNewerFormat.
func Plan(from int, rewrite bool) ([]Step, error) { return released.plan(from, rewrite) }

func (r registry) plan(from int, rewrite bool) ([]Step, error) {
	switch {
	case from > r.current:
		return nil, fmt.Errorf("%w: the file has format %d, and this release knows format %d; upgrade lcadb",
			index.ErrNewerFormat, from, r.current)
	case from < migrate.Oldest:
		return nil, fmt.Errorf("%w: no release wrote format %d", index.ErrCorrupt, from)
	}
	var steps []Step
	for from < r.current {
		step, ok := r.steps[from]
		if !ok {
			break
		}
		steps, from = append(steps, step), step.To
	}
	if from < r.current || rewrite {
		steps = append(steps, Step{migrate.Step{From: from, To: r.current, Summary: "rewrite from the graph of record"}, rewriteAll})
	}
	return steps, nil
}

// rewriteAll is the general step. It reads only the records and the log, and
// derives everything else afresh.
func rewriteAll(ctx context.Context, from *boltfile.Tx, to *boltfile.Successor) error {
	r, err := layout.NewReader(from)
	if err != nil {
		return err
	}
	return build.Rewrite(ctx, draft.Over(r), to)
}

// Run takes steps that [Plan] returned, each on the result of the one before.
// The first reads from, and the last fills to, the successor of path. Results
// in between are temporary files beside path.
func Run(ctx context.Context, steps []Step, path string, from *boltfile.Tx, to *boltfile.Successor) error {
	if len(steps) == 0 || steps[0].run == nil {
		return fmt.Errorf("migrate %s: the steps are not a plan", path)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	step := steps[0]
	if len(steps) == 1 {
		return step.run(ctx, from, to)
	}
	between, err := boltfile.Succeed(fmt.Sprintf("%s.format%d", path, step.To))
	if err != nil {
		return err
	}
	defer between.Close()
	if err := step.run(ctx, from, between); err != nil {
		return err
	}
	result, err := between.Begin()
	if err != nil {
		return err
	}
	defer result.End()
	return Run(ctx, steps[1:], path, result, to)
}
