package rf2

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

const remedy = "the hierarchy is in sct2_Relationship_Snapshot_*.txt, in the release's folder Snapshot/Terminology"

// otherFiles tells the other files of a release by a title. The first that fits wins.
var otherFiles = []struct{ title, what string }{
	{"definitionStatusId", "concepts"},
	{"term", "descriptions"},
	{"owlExpression", "OWL axioms"},
	{"refsetId", "the members of a reference set"},
	{"alternateIdentifier", "other identifiers"},
	{"value", "relationships to concrete values"},
}

// columns has the places of the fields that matter.
type columns struct {
	id, time, active, source, destination, kind int
	// width is the fewest fields that show all of those to be whole.
	width int
}

// columnOf finds a title in any case, and with or without marks between its words.
func columnOf(titles []string, title string) int {
	dropMarks := func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}
	return slices.IndexFunc(titles, func(t string) bool { return strings.EqualFold(strings.Map(dropMarks, t), title) })
}

// findHeader looks near the top for the titles that every file of a release has. It
// returns the number of lines above them and their separator, which is 0 if there
// are none.
func findHeader(head string) (above int, separator byte) {
	const mostHeadings = 10
	headings := 0
	for line := range strings.Lines(head) {
		if text.HasContent(line) {
			if strings.Contains(strings.ToLower(line), "effective") {
				separator = text.GuessSeparator(line) // the tab, unless a spreadsheet has changed it
				titles := text.Split(strings.TrimSuffix(line, "\n"), separator)
				if columnOf(titles, "effectiveTime") >= 0 && columnOf(titles, "active") >= 0 && columnOf(titles, "moduleId") >= 0 {
					return above, separator
				}
			}
			headings++
		}
		if headings > mostHeadings {
			break
		}
		above++
	}
	return 0, 0
}

// Detect reports whether a text has the header of any file of a release. [Read]
// refuses those that hold no hierarchy.
func Detect(head string) bool {
	_, separator := findHeader(head)
	return separator != 0
}

func findColumns(titles []string) (c columns, err error) {
	complete := true
	find := func(title string) int {
		column := columnOf(titles, title)
		complete = complete && column >= 0
		c.width = max(c.width, min(column+2, len(titles)))
		return column
	}
	c.id = find("id")
	c.time = find("effectiveTime")
	c.active = find("active")
	c.source = find("sourceId")
	c.destination = find("destinationId")
	c.kind = find("typeId")
	if complete {
		return c, nil
	}
	for _, file := range otherFiles {
		if columnOf(titles, file.title) >= 0 {
			return c, fmt.Errorf("this file of SNOMED CT lists %s; %s", file.what, remedy)
		}
	}
	return c, errors.New("the header lacks one of id, effectiveTime, active, sourceId, destinationId and typeId; " + remedy)
}
