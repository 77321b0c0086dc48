// Package gedcom finds the people of a GEDCOM file, version 5.5 to 7, with their
// parents, partners, years and names.
//
// Records point both forwards and back, so the file is read to its end first.
// Only ids, names, years and pointers are kept. Names stay as bytes until then, since
// the header may be wrong about the encoding and CONC may split a character.
package gedcom

import (
	"iter"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// options say how to read a file.
type options struct {
	// AllLinks makes edges of the links to adoptive, foster, step and other parents.
	AllLinks bool
	// Encoding overrides the header, for text that is not UTF-8 or UTF-16.
	Encoding string
	// Warn must be set.
	Warn func(*text.LineError)
}

// A Person is an INDI record, or a placeholder for a parent.
type Person struct {
	// Name is the xref without its @. If that is missing or was used before, #
	// and the line are added.
	Name    string
	Label   string
	Line    int
	Sex     index.Sex
	Selfed  bool // one person is both partners of a family that this one is born to
	Parents []Parent

	Attributes []index.Attribute
	Links      []index.NamedLink
}

// A Parent is an edge, with the first line that states it.
type Parent struct {
	Name string
	Line int
}

// readPeople consumes lines, and returns the people in the order of the file. The
// sequence can be used once, and reuses the lists. Time and memory are linear in
// the people and pointers.
func readPeople(lines *text.Lines, opts options) (iter.Seq[Person], error) {
	t := &tree{opts: opts}
	if err := (&parser{tree: t}).parse(lines); err != nil {
		return nil, err
	}
	if err := t.decodeNames(); err != nil {
		return nil, err
	}
	t.resolve()
	return t.all, nil
}

// An xrefID numbers the distinct xrefs. Zero stands for a missing one.
type xrefID int32

// none is the place of a record that does not exist.
const none = -1

// An xref leads to the first person and the first family that have it.
type xref struct {
	text           string
	person, family int32
}

type person struct {
	name, label string
	line        int
	xref        xrefID
	sex         index.Sex
	otherNames  string // one a line, until they are decoded
	life
}

type family struct {
	line     int
	xref     xrefID
	partners [2]int32 // by side
	union    union
}

// A tree is what is kept of a file.
type tree struct {
	opts     options
	xrefs    []xref
	people   []person
	families []family
	pointers []pointer
	charset  string // the header's CHAR
	doubts   [doubtKinds]int
	closest  []tie // by person: scratch for addParents
}

// A doubt is a kind of warning that a file may earn many times.
type doubt uint8

const (
	dangling doubt = iota
	repeatedXref
	missingXref
	strayLine
	unknownLink
	extraPartner
	bothPartners
	loneAdopter
	badCharacter
	doubtKinds
)

var doubtNames = [doubtKinds]string{
	dangling:     "dangling pointers",
	repeatedXref: "repeated xrefs",
	missingXref:  "people without an xref",
	strayLine:    "lines that are not GEDCOM",
	unknownLink:  "links of unknown kinds",
	extraPartner: "partners too many",
	bothPartners: "families with one person as both partners",
	loneAdopter:  "adoptions by one partner",
	badCharacter: "names with unreadable characters",
}

// shown is how many doubts of a kind are reported singly.
const shown = 5

func (t *tree) doubtf(kind doubt, line int, format string, args ...any) {
	t.doubt(kind, text.Errorf(line, format, args...))
}

// doubt counts a warning, and reports it if it is among the first of its kind.
func (t *tree) doubt(kind doubt, warning *text.LineError) {
	t.doubts[kind]++
	if t.doubts[kind] <= shown {
		t.opts.Warn(warning)
	}
}

func (t *tree) countDoubts() {
	for kind, n := range t.doubts {
		if n > shown {
			t.warnf(0, "%d %s in all; the first %d are shown", n, doubtNames[kind], shown)
		}
	}
}

func (t *tree) warnf(line int, format string, args ...any) {
	t.opts.Warn(text.Errorf(line, format, args...))
}

func tooLong(line int, what string) error {
	return text.Errorf(line, "the %s is longer than %d bytes: %w", what, index.MaxName, index.ErrLimit)
}
