package source

import (
	"strings"

	"github.com/lcadb/lcadb/internal/support/lazy"
)

func init() {
	formats = append(formats, &format{name: GoMod, clues: map[clue]func(*table) bool{byModules: isModuleGraph}, read: readGoMod})
}

// isModuleGraph reports whether most rows are requirements. To ask it of all
// would let one damaged row make the rest an edge list, the wrong way round.
func isModuleGraph(t *table) bool {
	lead := 0
	for _, r := range t.sample {
		if isRequirement(r.fields) {
			lead++
		} else if !isGoMessage(r.fields) {
			lead--
		}
	}
	return lead > 0
}

var moduleVersion = lazy.Regexp(`^v\d+\.\d+\.\d`)

// isRequirement reports whether a row is a module and a module@version.
func isRequirement(fields []string) bool {
	if len(fields) != 2 {
		return false
	}
	module, version, _ := strings.Cut(fields[1], "@")
	return version != "" && (module == "go" || module == "toolchain" || moduleVersion().MatchString(version))
}

// isGoMessage reports whether a row is the progress that go prints to standard
// error. Its other messages may mean that the graph is not whole.
func isGoMessage(fields []string) bool {
	return len(fields) > 2 && fields[0] == "go:" && (fields[1] == "downloading" || fields[1] == "finding")
}

func readGoMod(r *reading) error {
	t, err := r.openTable()
	if err != nil {
		return err
	}
	if t.header != nil {
		return errorAt(t.header.line, "go mod graph prints no header; use --format edges")
	}
	e := Entry{Defines: true}
	for t.Next() {
		if err := t.readRequirement(&e); err != nil {
			return err
		}
	}
	return t.Err()
}

func (t *table) readRequirement(e *Entry) error {
	r := t.reading
	switch {
	case isGoMessage(t.Fields):
		return nil
	case len(t.Fields) != 2 || t.Fields[0] == "":
		return r.faultf(t.Line, "a row of go mod graph is a module and one that it requires, not %.80q", strings.Join(t.Fields, " "))
	case r.guessedBy == byModules && !isRequirement(t.Fields):
		return r.faultf(t.Line, "%.80q is not a module@version as in the other rows; if the file is whole, give --format gomod or edges", t.Fields[1])
	}
	for _, name := range t.Fields {
		if err := t.checkName(name); err != nil {
			return err
		}
	}
	e.setParents(t.Fields)
	e.Line = t.Line
	return r.emit(e)
}
