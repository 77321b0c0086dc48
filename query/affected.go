package query

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/query/internal/paths"
)

// Affected returns what some changes touch, with its descendants within depth
// edges, or all of them if depth is negative. [Set.ParentsFirst] gives an order to
// build them in. It also returns the changes that touch nothing.
//
// A change is the first of these that fits:
//
//  1. A name or an alias.
//  2. A path from the root of the workspace, as git prints it. In Bazel's graph it
//     is that source file, or for a BUILD file every target of its package. Otherwise
//     it is all the vertices whose attribute "path" is the longest that holds it.
//  3. A label, in its exact case. It is every vertex that has that label.
//  4. A file of the vertices whose path is ".". A label with a dot in it, such as
//     chart.js, may well be one, and so is both.
//
// The first change that is not a name takes a pass over the vertices, once for each
// generation. Apart from that, the cost follows the changes and the answer.
func (v *View) Affected(changes []string, depth int) (affected Set, unmatched []string, err error) {
	ids, err := answer(v, nil, func() (ids []ID) {
		seen := map[*pos]bool{} // many files may lead to one long list
		for _, change := range changes {
			v.r.Stop.Poll()
			touched := v.touchedBy(change)
			if len(touched) == 0 {
				unmatched = append(unmatched, change)
			} else if !seen[&touched[0]] {
				seen[&touched[0]] = true
				ids = append(ids, v.ids(touched)...)
			}
		}
		return ids
	})
	if err != nil {
		return Set{}, nil, err
	}
	changed, err := v.SetOf(ids...)
	if err != nil {
		return Set{}, nil, err
	}
	if depth < 0 {
		affected, err = changed.Descendants()
	} else {
		affected, err = changed.DescendantsWithin(depth)
	}
	return affected, unmatched, err
}

// touchedBy returns the vertices of one change, in a list that must not be changed.
func (v *View) touchedBy(change string) []pos {
	if change == "" {
		return nil
	}
	for _, text := range [...]string{change, norm.NFC.String(change)} {
		if p := v.findNameOrAlias(text); p != noPos {
			return []pos{p}
		}
	}
	// In a graph such as Ninja's, a file is known only by its name.
	file := paths.Clean(change)
	if p := v.findNameOrAlias(file); p != noPos && v.r.Attribute(p, paths.Key) == "" {
		return []pos{p}
	}
	index := paths.Of(&v.r)
	if found := index.Find(file); found != nil {
		return found
	}

	var labelled []pos
	for _, p := range v.r.FindLabel(change) {
		if v.r.Label(p) == change {
			labelled = append(labelled, p)
		}
	}
	switch {
	case labelled == nil:
		return index.RootOf(file)
	case strings.Contains(change, "."):
		return slices.Concat(labelled, index.RootOf(file))
	}
	return labelled
}

func (v *View) findNameOrAlias(text string) pos {
	if p := v.r.Find(text); p != noPos {
		return p
	}
	return v.r.FindAlias(text)
}
