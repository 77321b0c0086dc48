package depfile

import (
	"path"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/internal/support/lazy"
)

var (
	outputFile = lazy.Regexp(`.\.(?:o|obj|d|lo|a|so|gch|pch|gcm|pcm|bc|rlib|rmeta|cmo|cmx|cmi|hi)$`)
	sourceFile = lazy.Regexp(`(?i).\.(?:c|cc|cpp|cxx|c\+\+|cppm|h|hh|hpp|m|mm|cu|s|asm|f|f90|rs|swift|proto)$`)
)

// Detect reports whether a text is all rules about files, of which the first makes
// something that compilers make. YAML and other "key: value" text can have the
// same syntax, so that alone proves nothing.
func Detect(head string) bool {
	var p parser
	found := false
	for line := range strings.Lines(head) {
		complete, err := p.readLine(strings.TrimSuffix(line, "\n"), 0)
		switch {
		case err != nil:
			return false
		case !complete || found && len(p.prerequisites) == 0:
		case p.compiles():
			found = true
		case !found || !slices.ContainsFunc(p.prerequisites, isPath):
			return false
		}
	}
	return found || p.continued && p.compiles()
}

// compiles reports whether a rule is like the first of a compiler's.
func (r *rule) compiles() bool {
	if len(r.prerequisites) == 0 || !isPath(r.prerequisites[0]) {
		return false
	}
	if slices.ContainsFunc(r.targets, outputFile().MatchString) {
		return true
	}
	// A program has no extension: it lies in a folder, or is named after its source.
	target := clean(r.targets[0])
	source := clean(r.prerequisites[0])
	named := strings.HasPrefix(path.Base(source), target+".")
	return sourceFile().MatchString(source) && (strings.Contains(target, "/") || named || sourceFile().MatchString(target))
}

func isPath(word string) bool { return strings.ContainsAny(word, `./\`) }
