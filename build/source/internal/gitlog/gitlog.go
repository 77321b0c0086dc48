// Package gitlog recognises a list of commits with their parents, as
// git log --format='%h %p' prints it. Package parents reads it.
package gitlog

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

const (
	// shortestID is the least that git abbreviates to.
	shortestID = 4
	// leastChain is how many rows of a history with no root, fork or merge it takes
	// to outweigh the chance that they are an edge list.
	leastChain = 5
)

// HasShortIDs reports whether the rows are abbreviated commits, each followed by its
// parents. Short hexadecimal names alone are no evidence, so they must also look like
// hashes and form a history.
func HasShortIDs(t *table.Table) bool {
	if t.Header != nil || !holdsHashes(t) {
		return false
	}
	h := historyOf(t)
	return h.isOneWay() || h.isChain && len(t.Sample) >= leastChain && t.Separator == text.Blanks
}

// SettlesDirection reports whether the rows are hashes that form a history only if
// each row begins with the child.
func SettlesDirection(t *table.Table) bool { return holdsHashes(t) && historyOf(t).isOneWay() }

// holdsHashes reports whether the names are hexadecimal, and spread as hashes are
// and serial numbers and words are not.
func holdsHashes(t *table.Table) bool {
	const manyPrefixes = 32
	names, mixed := map[string]bool{}, 0
	prefixes := map[string]bool{}
	for _, row := range t.Sample {
		for _, name := range row.Fields {
			if len(name) < shortestID || strings.Trim(name, "0123456789abcdef") != "" {
				return false
			}
			if !names[name] && strings.ContainsAny(name, "abcdef") && strings.ContainsAny(name, "0123456789") {
				mixed++
			}
			names[name] = true
			prefixes[name[:2]] = true
		}
	}
	return 2*mixed >= len(names) && 2*len(prefixes) > min(len(names), manyPrefixes)
}

// A history is what the rows of a sample show, if each is a commit and its parents.
type history struct {
	isSound   bool // no commit has two rows, and many are the parent of another
	isChain   bool // each row's only parent has the next row
	hasRoot   bool // a parent has a row with no parents
	hasBranch bool // a fork or a merge
}

// isOneWay reports whether an edge list, parent first, would hardly have this shape.
func (h history) isOneWay() bool { return h.isSound && (h.hasRoot || h.hasBranch) }

func historyOf(t *table.Table) history {
	h := history{isChain: true}
	children := map[string]int{}
	for i, row := range t.Sample {
		for _, parent := range row.Fields[1:] {
			children[parent]++
			h.hasBranch = h.hasBranch || children[parent] > 1 || len(row.Fields) > 2
		}
		leadsOn := i+1 == len(t.Sample) || row.Field(1) == t.Sample[i+1].Field(0)
		h.isChain = h.isChain && len(row.Fields) == 2 && leadsOn
	}
	rows, parents := map[string]bool{}, 0
	for _, row := range t.Sample {
		id := row.Fields[0]
		rows[id] = true
		if children[id] > 0 {
			parents++
			h.hasRoot = h.hasRoot || len(row.Fields) == 1
		}
	}
	h.isSound = len(rows) == len(t.Sample) && 4*parents >= len(rows)
	return h
}
