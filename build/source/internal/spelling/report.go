package spelling

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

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
	var first firstMentions
	for _, bucket := range c.buckets {
		first.reset(bucket)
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

// firstMentions is a hash table with linear probing, by folded hash. Its length is a
// power of two. A map would hash the hashes again.
type firstMentions []*mention

// reset empties the table, and makes it large enough for a bucket.
func (t *firstMentions) reset(bucket [][]mention) {
	mentions := uint(0)
	for _, chunk := range bucket {
		mentions += uint(len(chunk))
	}
	size := 2 << bits.Len(mentions)
	*t = slices.Grow((*t)[:0], size)[:size]
	clear(*t)
}

// slot returns the place that has a hash, or else the empty one for it.
func (t firstMentions) slot(folded uint64) **mention {
	mask := uint64(len(t)) - 1
	i := folded & mask
	for t[i] != nil && t[i].folded != folded {
		i = (i + 1) & mask
	}
	return &t[i]
}

// variants returns the spellings of each name of a bucket that has several, in the
// order of the source. It uses first, which must be empty, for the first of each.
func variants(bucket [][]mention, first firstMentions) map[uint64][]*mention {
	several := map[uint64][]*mention{}
	later := map[key]*mention{}
	for _, chunk := range bucket {
		for i := range chunk {
			m := &chunk[i]
			slot := first.slot(m.folded)
			seen := *slot
			switch {
			case seen == nil:
				*slot = m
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
		var k key
		k.folded, k.spelling = c.hashes(name, xxhash.Sum64String(name))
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
