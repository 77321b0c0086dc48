package git

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/index"
)

// A ref is a named object.
type ref struct {
	name   string // in full, such as refs/heads/main
	object string
	commit string // what the object peels to, or "" if that is no commit
}

// nameRules are what git puts round a short name, in the order in which it tries them.
var nameRules = []struct{ before, after string }{
	{"", ""}, {"refs/", ""}, {"refs/tags/", ""}, {"refs/heads/", ""}, {"refs/remotes/", ""}, {"refs/remotes/", "/HEAD"},
}

// ExpandPrefix returns a prefix for refs with the name of the repository's folder in
// place of {name}.
func ExpandPrefix(prefix, folder string) string {
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	name := filepath.Base(strings.TrimSuffix(folder, ".git"))
	return strings.ReplaceAll(prefix, "{name}", name)
}

// listRefs returns HEAD and then every ref.
func listRefs(ctx context.Context, repo *repository) ([]ref, error) {
	listed, err := repo.output(ctx, "", "for-each-ref", "--format=%(objectname) %(refname)")
	if err != nil {
		return nil, err
	}
	refs := []ref{{name: "HEAD"}}
	query := []string{"HEAD^{}"}
	for line := range strings.SplitSeq(listed, "\n") {
		if object, name, ok := strings.Cut(line, " "); ok {
			refs = append(refs, ref{name: name, object: object})
			query = append(query, object+"^{}") // for-each-ref itself peels only one level
		}
	}
	commits, err := findCommits(ctx, repo, query)
	if err != nil {
		return nil, err
	}
	for i := range refs {
		refs[i].commit = commits[i]
	}
	return refs, nil
}

// findCommits returns the commit that each revision names, or "" for any other.
func findCommits(ctx context.Context, repo *repository, revisions []string) ([]string, error) {
	out, err := repo.output(ctx, strings.Join(revisions, "\n")+"\n", "cat-file", "--batch-check=%(objectname) %(objecttype)")
	if err != nil {
		return nil, err
	}
	answers := strings.Split(out, "\n")
	if len(answers) != len(revisions) {
		return nil, fmt.Errorf("git cat-file gave %d answers for %d names", len(answers), len(revisions))
	}
	commits := make([]string, len(answers))
	for i, answer := range answers {
		if commit, ok := strings.CutSuffix(answer, " commit"); ok {
			commits[i] = commit
		}
	}
	return commits, nil
}

// emitAliases gives the commit of each ref every name by which git would find that
// ref, and the id of an annotated tag.
func emitAliases(r *reader.Reading, refs []ref) error {
	prefix := ExpandPrefix(r.RefPrefix, r.Name)
	refs = slices.DeleteFunc(slices.Clone(refs), func(ref ref) bool {
		unfit := !utf8.ValidString(ref.name) || len(prefix)+len(ref.name) > index.MaxName
		if unfit && ref.commit != "" {
			r.Warnf(0, "the ref %.80q cannot be an alias: its name is too long or not UTF-8", ref.name)
		}
		return unfit || ref.commit == ""
	})

	aliases := make([][]string, len(refs))
	taken := map[string]bool{}
	for _, rule := range nameRules {
		for i, ref := range refs {
			short, begins := strings.CutPrefix(norm.NFC.String(ref.name), rule.before)
			short, ends := strings.CutSuffix(short, rule.after)
			if begins && ends && !taken[short] {
				taken[short] = true
				aliases[i] = append(aliases[i], prefix+short)
			}
		}
	}
	for i, ref := range refs {
		if aliases[i] == nil {
			r.Warnf(0, "the ref %.80q cannot be an alias: another has the same name once accents are composed", ref.name)
			continue
		}
		if ref.object != "" && ref.object != ref.commit {
			aliases[i] = append(aliases[i], ref.object)
		}
		if err := r.Emit(&reader.Entry{Record: index.Record{Name: ref.commit, Aliases: aliases[i]}}); err != nil {
			return err
		}
	}
	return nil
}
