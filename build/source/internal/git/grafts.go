package git

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/table"
)

// grafts are the commits to which git gives other parents than their objects have.
type grafts struct {
	replaced map[string]bool // by a replace ref or a line of info/grafts
	// cut has the true parents of the oldest commits of a shallow repository.
	cut map[string][]string
}

func readGrafts(ctx context.Context, repo *repository, refs []ref) (grafts, error) {
	var g grafts
	paths, err := repo.output(ctx, "", "rev-parse", "--git-path", "info/grafts", "--git-path", "shallow")
	if err != nil {
		return g, err
	}
	graftsPath, shallowPath, _ := strings.Cut(paths, "\n")
	replaced, err := repo.firstColumn(graftsPath)
	if err != nil {
		return g, err
	}
	for _, ref := range refs {
		if id, ok := strings.CutPrefix(ref.name, "refs/replace/"); ok && table.IsObjectID(id) {
			replaced = append(replaced, id)
		}
	}
	// Tools that rewrite history leave replace refs for commits that are gone.
	originals, err := readParents(ctx, repo, replaced)
	if err != nil {
		return g, err
	}
	g.replaced = map[string]bool{}
	for id := range originals {
		g.replaced[id] = true
	}

	shallow, err := repo.firstColumn(shallowPath)
	if err != nil {
		return g, err
	}
	g.cut, err = readParents(ctx, repo, slices.DeleteFunc(shallow, func(id string) bool { return g.replaced[id] }))
	return g, err
}

// firstColumn returns the ids that begin the lines of one of git's files, if it exists.
func (g *repository) firstColumn(path string) (ids []string, err error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(g.dir, path)
	}
	content, err := os.ReadFile(path) //nolint:gosec // git names the file
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for line := range strings.Lines(string(content)) {
		if fields := strings.Fields(line); len(fields) > 0 && table.IsObjectID(fields[0]) {
			ids = append(ids, strings.ToLower(fields[0]))
		}
	}
	return ids, err
}

// readParents returns the parents written in each of the objects that is a commit.
func readParents(ctx context.Context, repo *repository, ids []string) (map[string][]string, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	original := *repo
	original.env = append(slices.Clone(repo.env), "GIT_NO_REPLACE_OBJECTS=1")
	rest, err := original.output(ctx, strings.Join(ids, "\n")+"\n", "cat-file", "--batch")
	if err != nil {
		return nil, err
	}
	// Each answer is "ID missing", or "ID TYPE SIZE" and the object, each ending in LF.
	commits := map[string][]string{}
	for rest != "" {
		var header string
		header, rest, _ = strings.Cut(rest, "\n")
		fields := strings.Fields(header)
		if len(fields) < 3 {
			continue
		}
		size, err := strconv.Atoi(fields[2])
		if err != nil || size < 0 || size > len(rest) {
			return nil, errors.New("git cat-file gave a malformed object")
		}
		if fields[1] == "commit" {
			commits[fields[0]] = parentsIn(rest[:size])
		}
		rest = strings.TrimPrefix(rest[size:], "\n")
	}
	return commits, nil
}

// parentsIn returns the parents of a commit object, which follow its first line.
func parentsIn(object string) (parents []string) {
	_, rest, _ := strings.Cut(object, "\n")
	for line := range strings.Lines(rest) {
		id, ok := strings.CutPrefix(strings.TrimSpace(line), "parent ")
		if !ok {
			break
		}
		parents = append(parents, id)
	}
	return parents
}
