// Package git reads the commits and refs of a repository, by running git.
package git

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// A ref is a named commit.
type ref struct {
	name   string // in full, such as refs/heads/main
	commit string
}

// refSpaces are the refs that become aliases, in the order in which git tries
// them for a short name.
var refSpaces = []string{"refs/tags/", "refs/heads/", "refs/remotes/"}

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
	err = repo.stream(ctx,
		func(w io.Writer) error { return writeRevisions(ctx, r, w, refs) },
		func(out io.Reader) error { return readCommits(ctx, r, out, shallow == "true") },
		"rev-list", "--parents", "--all", "--ignore-missing", "--stdin")
	if err != nil {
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

// listRefs returns HEAD, then the tags, branches and remote branches, leaving
// out those that lead to no commit.
func listRefs(ctx context.Context, repo *repository) ([]ref, error) {
	names, query := []string{"HEAD"}, []string{"HEAD^{}"}
	for _, space := range refSpaces {
		listed, err := repo.output(ctx, "", "for-each-ref", "--format=%(objectname) %(refname)", space)
		if err != nil {
			return nil, err
		}
		for line := range strings.SplitSeq(listed, "\n") {
			if object, name, ok := strings.Cut(line, " "); ok {
				names = append(names, name)
				query = append(query, object+"^{}")
			}
		}
	}
	// for-each-ref itself peels only one level of a tag of a tag.
	peeled, err := repo.output(ctx, strings.Join(query, "\n")+"\n", "cat-file", "--batch-check=%(objectname) %(objecttype)")
	if err != nil {
		return nil, err
	}
	answers := strings.Split(peeled, "\n")
	if len(answers) != len(names) {
		return nil, fmt.Errorf("git cat-file gave %d answers for %d refs", len(answers), len(names))
	}
	var refs []ref
	for i, answer := range answers {
		if commit, ok := strings.CutSuffix(answer, " commit"); ok {
			refs = append(refs, ref{names[i], commit})
		}
	}
	return refs, nil
}

// writeRevisions tells rev-list where to start and what to leave out.
func writeRevisions(ctx context.Context, r *reader.Reading, to io.Writer, refs []ref) error {
	w := bufio.NewWriter(to)
	for _, ref := range refs {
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

func readCommits(ctx context.Context, r *reader.Reading, out io.Reader, shallow bool) error {
	lines, err := text.Open(ctx, out, 0, "")
	if err != nil {
		return err
	}
	defer lines.Close()
	var e reader.Entry
	rows := text.NewRows(lines, text.Blanks)
	for rows.Next() {
		e.SetParents(rows.Fields)
		// A shallow repository does not know the parents of its oldest commits.
		e.Defines = !shallow || len(e.Parents) > 0
		if err := r.Emit(&e); err != nil {
			return err
		}
	}
	return rows.Err()
}

// emitAliases gives each ref its short name. Where refs share one, it goes to
// the ref that git would choose, and each also gets a name like heads/main.
func emitAliases(r *reader.Reading, refs []ref) error {
	uses := map[string]int{}
	for _, ref := range refs {
		uses[ref.spellings()[0]]++
	}
	taken := map[string]bool{}
	for _, ref := range refs {
		spellings := ref.spellings()
		wanted := min(uses[spellings[0]], 2)
		e := reader.Entry{Record: index.Record{Name: ref.commit}}
		for i, alias := range spellings {
			if !taken[alias] && (i < wanted || e.Aliases == nil) {
				taken[alias] = true
				e.Aliases = append(e.Aliases, alias)
			}
		}
		if e.Aliases == nil || !utf8.ValidString(ref.name) || len(ref.name) > index.MaxName {
			r.Warnf(0, "the ref %.80q cannot be an alias: its name is taken, too long or not UTF-8", ref.name)
			continue
		}
		if err := r.Emit(&e); err != nil {
			return err
		}
	}
	return nil
}

// spellings returns the names that git knows the ref by, shortest first.
func (r ref) spellings() []string {
	name := norm.NFC.String(r.name)
	for _, space := range refSpaces {
		if short, ok := strings.CutPrefix(name, space); ok {
			return []string{short, strings.TrimPrefix(name, "refs/"), name}
		}
	}
	return []string{name}
}
