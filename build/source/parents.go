package source

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/export"
)

var parentsFormat = format{
	name:      Parents,
	signature: hasParentsHeading,
	clues: map[clue]func(*table) bool{
		byExtension: func(t *table) bool { return t.extension == ".parents" },
		byObjectIDs: func(t *table) bool { return t.every(allObjectIDs) },
	},
	read: readParents,
}

// hasParentsHeading reports whether a text opens as an export does.
func hasParentsHeading(head string) bool { return strings.HasPrefix(head, export.ParentsHeading) }

func readParents(r *reading) error {
	t, err := r.openTable()
	if err != nil {
		return err
	}
	// The format was given in spite of a header, which can only be skipped.
	if h := t.header; h != nil {
		if h.child != 0 {
			return errorAt(h.line, "the header does not put the child first, as --format parents does; use --format edges")
		}
		t.skipHeader()
	} else if err := t.doubtHeader(0, 1); err != nil {
		return err
	}
	e := Entry{Defines: true}
	return t.eachRow(func(row row) error {
		if err := t.checkParentsRow(); err != nil {
			return r.fault(err)
		}
		e.setParents(row.fields)
		e.Line = row.line
		return r.emit(&e)
	})
}

func (t *table) checkParentsRow() error {
	if t.Fields[0] == "" {
		return errorAt(t.Line, "the first column, which names the child, is empty")
	}
	for _, name := range t.Fields {
		if err := t.checkName(name); err != nil {
			return err
		}
		if t.reading.guessedBy == byObjectIDs && name != "" && !hasObjectIDLength(name) {
			return errorAt(t.Line, "%.70q is not an object id like the names above it; if the file is whole, give --format", name)
		}
	}
	return t.checkLone(t.Fields[0])
}

// setParents fills e from a child's name followed by those of its parents.
func (e *Entry) setParents(names []string) {
	e.Name, e.Parents = names[0], e.Parents[:0]
	for _, name := range names[1:] {
		if name != "" {
			e.Parents = append(e.Parents, index.Link{Parent: name})
		}
	}
}

func allObjectIDs(r row) bool {
	return !slices.ContainsFunc(r.fields, func(name string) bool { return name != "" && !isObjectID(name) })
}

func hasObjectIDLength(name string) bool { return len(name) == 40 || len(name) == 64 }

// isObjectID reports whether name is a SHA-1 or SHA-256 hash in hexadecimal.
func isObjectID(name string) bool {
	if !hasObjectIDLength(name) {
		return false
	}
	for _, c := range []byte(name) {
		if c-'0' > 9 && (c|0x20)-'a' > 5 {
			return false
		}
	}
	return true
}
