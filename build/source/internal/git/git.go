// Package git reads the commits and refs of a repository, by running git.
package git

import (
	"bufio"
	"context"
	"io"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/revision"
)

// Read gives the commits and then the aliases. The refs are listed first and
// walked from, so an alias has its commit even if the repository changes.
func Read(ctx context.Context, r *reader.Reading) error {
	repo, err := openRepository(r.Name)
	if err != nil {
		return err
	}
	shallow, err := repo.output(ctx, "", "rev-parse", "--is-shallow-repository")
	if err != nil {
		return err
	}
	if shallow == "true" {
		r.Warnf(0, "the repository is shallow, so its oldest commits are read as roots; git fetch --unshallow completes it")
	}
	refs, err := listRefs(ctx, repo)
	if err != nil {
		return err
	}
	var g grafts
	if !r.Reversed { // a commit's entry would no longer hold its parents
		g, err = readGrafts(ctx, repo, refs)
		if err != nil {
			return err
		}
	}
	if len(g.replaced) > 0 {
		r.Have = nil // what the caller's commits lead to may have changed
	}
	err = repo.stream(ctx,
		func(w io.Writer) error { return writeRevisions(ctx, r, w, refs) },
		func(out io.Reader) error { return readCommits(ctx, r, out, g, shallow == "true") },
		"rev-list", "--parents", "--all", "--ignore-missing", "--stdin")
	if err != nil {
		return err
	}
	if err := emitCuts(r, g.cut); err != nil {
		return err
	}
	return emitAliases(r, refs)
}

// Deepens reports whether the repository in a folder knows a parent of any of
// roots, as a shallow clone does once it has been deepened. A graph with those
// roots then lacks commits that its tips seem to reach.
func Deepens(ctx context.Context, folder string, roots iter.Seq[string]) (deepens bool, err error) {
	repo, err := openRepository(folder)
	if err != nil {
		return false, err
	}
	err = repo.stream(ctx,
		func(w io.Writer) error { return writeCommits(ctx, bufio.NewWriter(w), "", roots) },
		func(out io.Reader) error {
			n, err := io.Copy(io.Discard, out)
			deepens = n > 0
			return err
		},
		"rev-list", "--no-walk", "--min-parents=1", "--ignore-missing", "--stdin")
	return deepens, err
}

// writeRevisions tells rev-list where to start and what to leave out.
func writeRevisions(ctx context.Context, r *reader.Reading, to io.Writer, refs []ref) error {
	w := bufio.NewWriter(to)
	for _, ref := range refs {
		if ref.commit == "" {
			continue
		}
		if _, err := w.WriteString(ref.commit + "\n"); err != nil {
			return err
		}
	}
	if r.Have == nil {
		return w.Flush()
	}
	return writeCommits(ctx, w, "^", r.Have)
}

// writeCommits writes the names that could be commits, each after a mark, and
// flushes.
func writeCommits(ctx context.Context, w *bufio.Writer, mark string, names iter.Seq[string]) error {
	for name := range names {
		// Git would take capitals for the same commit, but they are another vertex.
		if !table.IsObjectID(name) || strings.ContainsAny(name, "ABCDEF") {
			continue
		}
		if _, err := w.WriteString(mark + name + "\n"); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return w.Flush()
}

func readCommits(ctx context.Context, r *reader.Reading, out io.Reader, g grafts, shallow bool) error {
	lines, err := text.Open(ctx, out, 0, "")
	if err != nil {
		return err
	}
	defer lines.Close()
	var e reader.Entry
	replaced := []index.Attribute{{Key: revision.Grafted, Value: revision.Replaced}}
	rows := text.NewRows(lines, text.Blanks)
	for rows.Next() {
		e.SetParents(rows.Fields)
		e.Attributes = nil
		if g.replaced[e.Name] {
			e.Attributes = replaced
		}
		// A shallow repository does not know the parents of its oldest commits.
		e.Defines = !shallow || len(e.Parents) > 0 || g.replaced[e.Name]
		if err := r.Emit(&e); err != nil {
			return err
		}
	}
	return rows.Err()
}

// emitCuts names the parents that a shallow repository hides.
func emitCuts(r *reader.Reading, cut map[string][]string) error {
	for _, commit := range slices.Sorted(maps.Keys(cut)) {
		if len(cut[commit]) == 0 {
			continue
		}
		if err := r.Emit(&reader.Entry{Record: index.Record{Name: commit}, Unfetched: cut[commit]}); err != nil {
			return err
		}
	}
	return nil
}
