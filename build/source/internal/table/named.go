package table

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// find returns the columns that have a title: as it is written, or else in another
// case, or else with other punctuation.
func (h *Header) find(title string) []int {
	title = strings.TrimSpace(title)
	key := titleKey(title)
	for _, same := range []func(int) bool{
		func(i int) bool { return h.Fields[i] == title },
		func(i int) bool { return strings.EqualFold(h.Fields[i], title) },
		func(i int) bool { return h.Keys[i] == key && key != "" && !IsInteger(key) },
	} {
		var found []int
		for i := range h.Fields {
			if same(i) {
				found = append(found, i)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// has counts the titles that the header has. It may be nil.
func (h *Header) has(titles []string) (n int) {
	for _, title := range titles {
		if h != nil && h.find(title) != nil {
			n++
		}
	}
	return n
}

// namedHeader returns the line near the top that has the most of the titles that the
// options name. That is known, which may be nil, unless another line has more. Of
// equals, one that the rows' own separator splits wins, and then one that is no comment.
func namedHeader(lines *text.Lines, declared byte, titles []string, known *Header) *Header {
	if known.has(titles) == len(titles) {
		return known
	}
	likely := text.GuessSeparator(lines.Head())
	best := known
	bestScore := 4*known.has(titles) + 3
	var above []string
	preview := lines.Preview()
	for len(above) <= maxTitle {
		line, ok := preview.Next()
		if !ok {
			break
		}
		bonus := 0
		if text.HasContent(line) {
			bonus = 1
		} else {
			line = uncomment(line)
		}
		for _, separator := range possibleSeparators(declared) {
			h := splitHeader(line, preview.Number(), separator)
			score := 4*h.has(titles) + bonus
			if separator == likely {
				score += 2
			}
			if score > bestScore {
				best, bestScore = h, score
				best.commented = bonus == 0
				best.noteTitle(above)
			}
		}
		if bonus > 0 {
			above = append(above, line)
		}
	}
	if best != known {
		best.recognise()
	}
	return best
}

// noteTitle keeps the last line above the header that is as wide as it, for a warning.
func (h *Header) noteTitle(above []string) {
	for _, line := range above {
		if fields := text.Split(line, h.separator); len(fields) == len(h.Fields) {
			h.title = Row{Fields: fields}
		}
	}
}

// adopt makes the header agree with the child and the parents that the options name.
// With one or two parents it can then be read as a pedigree too.
func (h *Header) adopt(c *Chosen) {
	sameColumns := c.Child == h.Child && c.Parents[0] == h.Parent || c.Child == h.Parent && c.Parents[0] == h.Child
	if !sameColumns || h.Pedigree != nil {
		h.Layout = VertexRows
	}
	h.Child, h.Parent = c.Child, c.Parents[0]

	titled := h.Pedigree
	h.Pedigree = nil
	if len(c.Parents) > 2 {
		return
	}
	p := otherPedigreeColumns(h.Keys)
	p.Sire, p.Dam = c.Parents[0], -1
	if len(c.Parents) == 2 {
		p.Dam = c.Parents[1]
	}
	if titled != nil && slices.Contains(c.Parents, titled.Sire) && slices.Contains(c.Parents, titled.Dam) {
		p = *titled
	}
	p.ID = c.Child
	if p.Family == p.ID || slices.Contains(c.Parents, p.Family) {
		p.Family = -1
	}
	h.Pedigree = &p
}
