// Package paths finds the vertices that a change to a file touches.
//
// The first use on a commit indexes its paths, in one pass over the vertices. After
// that a file costs one lookup for each folder above it.
package paths

import (
	"path"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

const (
	// Key is the attribute that holds the file or folder of a vertex.
	Key = "path"
	// Root is the folder that paths are relative to.
	Root = "."
)

// Clean returns a path as it is indexed. It undoes the quotes that git puts round
// an unusual name. Outside such quotes, a backslash is Windows' separator.
func Clean(word string) string {
	unquoted, err := strconv.Unquote(word)
	if err != nil || word[0] != '"' {
		unquoted = strings.ReplaceAll(word, `\`, "/")
	}
	return path.Clean(norm.NFC.String(unquoted))
}

// An Index leads from paths to vertices. Its lists must not be changed.
type Index struct {
	byPath map[string][]layout.Pos
	// Bazel's targets, by the file that they stand for and by their package's folder.
	byFile, byPackage map[string][]layout.Pos
}

type indexKey struct{}

// Of returns the index of a commit.
func Of(r *layout.Reader) *Index {
	return layout.Cached(r, indexKey{}, func() *Index {
		x := &Index{byPath: map[string][]layout.Pos{}, byFile: map[string][]layout.Pos{}, byPackage: map[string][]layout.Pos{}}
		for p := range r.Live {
			if value := r.Attribute(p, Key); value != "" {
				value = Clean(value)
				x.byPath[value] = append(x.byPath[value], p)
			}
			if folder, file, ok := bazelTarget(r.Name(p)); ok {
				x.byFile[file] = append(x.byFile[file], p)
				x.byPackage[folder] = append(x.byPackage[folder], p)
			}
		}
		return x
	})
}

// Find returns the vertices of a clean path: Bazel's targets for it, or else all
// those whose own path is the longest that holds it. It leaves out the root's.
func (x *Index) Find(file string) []layout.Pos {
	if isBuildFile(file) {
		if targets := x.byPackage[path.Dir(file)]; targets != nil {
			return targets
		}
	}
	if targets := x.byFile[file]; targets != nil {
		return targets
	}
	for end := len(file); end > 0; end = strings.LastIndexByte(file[:end], '/') {
		if end > index.MaxName { // no path is that long, and hashing each would be quadratic
			continue
		}
		if found := x.byPath[file[:end]]; found != nil {
			return found
		}
	}
	return nil
}

// RootOf returns the vertices of the root, unless a clean path lies outside it.
func (x *Index) RootOf(file string) []layout.Pos {
	first, _, _ := strings.Cut(file, "/")
	isDrive := len(first) == len("C:") && first[1] == ':'
	if first == "" || first == ".." || isDrive {
		return nil
	}
	return x.byPath[Root]
}
