package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
)

// A suite is a measurement that can be chosen by name. It has onGraph if it
// uses the graph that the user gave, and alone otherwise.
type suite struct {
	name, about string
	onGraph     func(*bench, context.Context, *subject) error
	alone       func(*bench, context.Context) error
}

var suites = []suite{
	{name: "lca", about: "LCA by id against the tuned walk and one memory read", onGraph: (*bench).byID},
	{name: "sqlite", about: "LCA against a recursive query in SQLite", onGraph: (*bench).againstSQLite},
	{name: "go-git", about: "all LCAs against go-git's MergeBase", onGraph: (*bench).againstGoGit},
	{name: "process", about: "one lcadb lca --all against one git merge-base --all", onGraph: (*bench).againstGit},
	{name: "stdin", about: "a query by name through lcadb lca --stdin against the LCA by id", onGraph: (*bench).throughStdin},
	{name: "build", about: "lcadb build against git commit-graph write --reachable", onGraph: (*bench).againstCommitGraph},
	{name: "threads", about: "queries on two goroutines against one", onGraph: (*bench).twoGoroutines},
	{name: "scale", about: "the build of a history of 10,000,000 against one of 1,000,000", alone: (*bench).buildAtScale},
	{name: "open", about: "open and first query at 10,000,000 against 10,000", alone: (*bench).openAtScale},
	{name: "shapes", about: "the shapes that hurt: sizes against budgets, and each tier against the walk", alone: (*bench).hardShapes},
	{name: "go", about: "the ratios that the Go benchmarks report; most need LCADB_CORPUS", alone: (*bench).goBenchmarks},
}

// A skip is the reason why a measurement cannot run here. It is no failure.
type skip string

func (s skip) Error() string { return string(s) }

// A bench is one run of the command.
type bench struct {
	options
	report
	// scratch holds what lcadb makes, which is never reused: it would be the
	// work of an older lcadb. It lies inside options.work.
	scratch string
	subject *subject
}

func measure(ctx context.Context, o options, out io.Writer) (err error) {
	b := &bench{options: o, report: report{out: out}}
	if b.work != "" {
		b.work, err = filepath.Abs(b.work)
		if err != nil {
			return err
		}
		if err := os.MkdirAll(b.work, 0o777); err != nil {
			return err
		}
	}
	b.scratch, err = os.MkdirTemp(b.work, "lcabench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if b.work == "" {
		b.work = b.scratch
	}
	b.preface(o.seed)
	for _, s := range suites {
		if !b.chosen(s) {
			continue
		}
		if s.onGraph != nil && b.subject == nil {
			b.subject, err = b.load(ctx)
			if err != nil {
				return err
			}
			b.printf("\n%s\n", b.subject)
		}
		if err = errors.Join(err, b.runSuite(ctx, s)); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return errors.Join(err, b.err)
}

func (b *bench) chosen(s suite) bool {
	return slices.ContainsFunc(b.suites, func(name string) bool {
		return name == s.name || name == "all" || name == "graph" && s.onGraph != nil
	})
}

func (b *bench) runSuite(ctx context.Context, s suite) (err error) {
	b.printf("\n%s: %s\n", s.name, s.about)
	defer b.flush()
	if s.onGraph != nil {
		err = s.onGraph(b, ctx, b.subject)
	} else {
		b.subject = nil // its memory would count in the peak of a child
		err = s.alone(b, ctx)
	}
	if why := skip(""); errors.As(err, &why) {
		b.note("skipped: %s", why)
	} else if err != nil {
		b.note("FAILED: %v", err)
		return fmt.Errorf("%s: %w", s.name, err)
	}
	return nil
}

// kept returns the path of an input in the work folder, calling create if it
// is not there. The input appears only when it is whole.
func (b *bench) kept(name string, create func(path string) error) (string, error) {
	path := filepath.Join(b.work, name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	partial := filepath.Join(b.scratch, name+".partial")
	if err := create(partial); err != nil {
		return "", errors.Join(err, os.RemoveAll(partial))
	}
	return path, os.Rename(partial, path)
}
