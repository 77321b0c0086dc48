package migrate

import (
	"context"
	"fmt"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A task is a step with the code that carries it out.
type task struct {
	Step
	run func(ctx context.Context, from *boltfile.Tx, to *boltfile.Replacement) error
}

// A registry holds the steps towards one format.
type registry struct {
	current int
	// steps has, by the format that it reads, each step that does what the
	// general one cannot. A format with no entry takes the general step.
	steps map[int]task
}

var released = registry{current: Current}

// Plan returns the steps that bring a file to the current format, in order. A
// current file needs none, unless rewrite asks for the general step anyway.
//
// Package db calls Plan; applications call db.Migrate.
func Plan(file *boltfile.Tx, rewrite bool) ([]Step, error) {
	tasks, err := released.plan(file.Version(), rewrite)
	var steps []Step
	for _, t := range tasks {
		steps = append(steps, t.Step)
	}
	return steps, err
}

func (r registry) plan(from int, rewrite bool) ([]task, error) {
	switch {
	case from > r.current:
		return nil, fmt.Errorf("%w: the file has format %d, and this release knows format %d; upgrade lcadb",
			index.ErrNewerFormat, from, r.current)
	case from < Oldest:
		return nil, fmt.Errorf("%w: no release wrote format %d", index.ErrCorrupt, from)
	}
	var steps []task
	for from < r.current {
		step, ok := r.steps[from]
		if !ok {
			break
		}
		steps = append(steps, step)
		from = step.To
	}
	if from < r.current || rewrite {
		general := Step{From: from, To: r.current, Summary: "rewrite from the graph of record"}
		steps = append(steps, task{Step: general, run: rewriteAll})
	}
	return steps, nil
}

// rewriteAll is the general step. It reads only the records and the log, and
// derives everything else afresh.
func rewriteAll(ctx context.Context, from *boltfile.Tx, to *boltfile.Replacement) error {
	r, err := layout.NewReader(from)
	if err != nil {
		return err
	}
	return build.Rewrite(ctx, draft.Over(r), to)
}

// Run takes the steps of [Plan]. The first reads from, and the last fills to,
// the replacement for path.
//
// Package db calls Run; applications call db.Migrate.
func Run(ctx context.Context, path string, from *boltfile.Tx, to *boltfile.Replacement, rewrite bool) error {
	steps, err := released.plan(from.Version(), rewrite)
	if err != nil {
		return err
	}
	return run(ctx, steps, path, from, to)
}

// run takes each step on the result of the one before. Results in between are
// temporary files beside path.
func run(ctx context.Context, steps []task, path string, from *boltfile.Tx, to *boltfile.Replacement) error {
	if len(steps) == 0 {
		return fmt.Errorf("migrate %s: there is no step to take", path)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	step := steps[0]
	if len(steps) == 1 {
		return step.run(ctx, from, to)
	}
	between, err := boltfile.Replace(ctx, fmt.Sprintf("%s.format%d", path, step.To), 0)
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
	return run(ctx, steps[1:], path, result, to)
}
