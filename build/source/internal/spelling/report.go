package spelling

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// slipsShown is the most pairs that a warning lists.
const slipsShown = 5

// A slip is a name with no row, and another spelling of it.
type slip struct{ rowless, other *mention }

// Warning returns the warning for all that was added, or nil. It ends the check's use.
func (c *Check) Warning() *text.LineError {
	if c.texts.Len() == 0 {
		return nil // every name has only the folded spelling
	}
	var slips []slip
	first := map[uint64]*mention{}
	for _, bucket := range c.buckets {
		clear(first)
		for _, spellings := range variants(bucket, first) {
			slips = appendSlips(slips, spellings)
		}
	}
	if len(slips) == 0 {
		return nil
	}
	slices.SortFunc(slips, func(a, b slip) int {
		return cmp.Or(cmp.Compare(a.rowless.line, b.rowless.line), cmp.Compare(a.rowless.folded, b.rowless.folded),
			cmp.Compare(a.rowless.spelling, b.rowless.spelling))
	})

	shown := c.describe(slips[:min(len(slips), slipsShown)])
	if len(slips) > slipsShown {
		shown += fmt.Sprintf("; and %d more", len(slips)-slipsShown)
	}
	subject := "1 name has no row of its own and differs"
	if len(slips) > 1 {
		subject = fmt.Sprintf("%d names have no row of their own and differ", len(slips))
	}
	return text.Errorf(int(slips[0].rowless.line), "%s from another only in case or spacing; each spelling is read as a vertex: %s", subject, shown)
}

// variants returns the spellings of each name of a bucket that has several, in the
// order of the source. It uses first, which must be empty, for the first of each.
func variants(bucket [][]mention, first map[uint64]*mention) map[uint64][]*mention {
	several := map[uint64][]*mention{}
	later := map[key]*mention{}
	for _, chunk := range bucket {
		for i := range chunk {
			m := &chunk[i]
			seen := first[m.folded]
			switch {
			case seen == nil:
				first[m.folded] = m
			case seen.spelling == m.spelling:
				seen.merge(m)
			case later[m.key()] != nil:
				later[m.key()].merge(m)
			default:
				later[m.key()] = m
				if several[m.folded] == nil {
					several[m.folded] = []*mention{seen}
				}
				several[m.folded] = append(several[m.folded], m)
			}
		}
	}
	return several
}

// appendSlips pairs each spelling that has no row with one that has, or else with
// the first.
func appendSlips(slips []slip, spellings []*mention) []slip {
	meant := spellings[max(0, slices.IndexFunc(spellings, func(m *mention) bool { return m.hasRow }))]
	for _, m := range spellings {
		if m != meant && !m.hasRow {
			slips = append(slips, slip{m, meant})
		}
	}
	return slips
}

// describe lists slips with their lines, and with their names as far as those were kept.
func (c *Check) describe(slips []slip) string {
	names := map[key]string{}
	for name := range strings.SplitSeq(c.texts.String(), "\n") {
		k := c.keyOf(name)
		if slices.ContainsFunc(slips, func(s slip) bool { return s.rowless.folded == k.folded }) {
			names[k] = name
			names[key{folded: k.folded}] = string(appendFolded(nil, name))
		}
	}
	place := func(m *mention) string {
		if name, ok := names[m.key()]; ok {
			return fmt.Sprintf("%.60q on line %d", name, m.line)
		}
		return fmt.Sprintf("a name on line %d", m.line)
	}
	pairs := make([]string, len(slips))
	for i, s := range slips {
		pairs[i] = place(s.rowless) + " and " + place(s.other)
	}
	return strings.Join(pairs, "; ")
}
