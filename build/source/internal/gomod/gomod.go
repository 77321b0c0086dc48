// Package gomod reads the output of go mod graph.
package gomod

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// IsModuleGraph reports whether most rows are requirements. To ask it of all
// would let one damaged row make the rest an edge list, the wrong way round.
func IsModuleGraph(t *table.Table) bool {
	lead := 0
	for _, r := range t.Sample {
		if isRequirement(r.Fields) {
			lead++
		} else if !isGoMessage(r.Fields) {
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

// Read reads a row "module requirement" for each edge.
func Read(t *table.Table) error {
	if t.Header != nil {
		return text.Errorf(t.Header.Line, "go mod graph prints no header").Try("Format", "edges", "")
	}
	e := reader.Entry{Defines: true}
	for t.Next() {
		if err := readRequirement(t, &e); err != nil {
			return err
		}
	}
	return t.Err()
}

func readRequirement(t *table.Table, e *reader.Entry) error {
	r := t.Reading
	switch {
	case isGoMessage(t.Fields):
		return nil
	case len(t.Fields) != 2 || t.Fields[0] == "":
		return r.Faultf(t.Line, "a row of go mod graph is a module and one that it requires, not %.80q", strings.Join(t.Fields, " "))
	case r.GuessedBy == reader.ByModules && !isRequirement(t.Fields):
		err := text.Errorf(t.Line, "%.80q is not a module@version as in the other rows", t.Fields[1])
		return r.Fault(err.Try("Format", "gomod", "if the file is whole").Try("Format", "edges", ""))
	}
	for _, name := range t.Fields {
		if err := t.CheckName(name); err != nil {
			return err
		}
	}
	e.SetParents(t.Fields)
	e.Line = t.Line
	return r.Emit(e)
}
