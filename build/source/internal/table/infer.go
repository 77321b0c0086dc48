package table

import (
	"slices"
	"strings"
	"unicode"
)

// Titles are too many to list in pairs, so these words make more of them. All are
// written as titleKey writes them.
var (
	// keySuffixes end the title of a column that identifies something.
	keySuffixes = strings.Fields("id code key uuid guid uid number no nr ref sha hash slug uri iri path name")
	// thingTitles name the vertex that a row is about.
	thingTitles = strings.Fields("task job step stage target rule activity package pkg module project component library lib crate " +
		"artifact service model table file course class type term concept taxon category item node vertex commit rev revision " +
		"employee emp staff person user member org organization organisation department dept unit team group company account " +
		"region location folder page issue ticket part product child id name")
	// superiorTitles name a row's parent in a hierarchy, besides "parent" itself.
	superiorTitles = strings.Fields("parents manager mgr boss supervisor reportsto superior isa subclassof partof childof belongsto")
	// needTitles name what the vertex of a row needs, or comes from.
	needTitles = strings.Fields("requires require requirement requirements depends dependson dependency dependencies dep deps " +
		"needs prerequisite prerequisites prereq prereqs predecessor predecessors after runsafter blockedby imports " +
		"extends inherits inheritsfrom superclass supertype derivedfrom basedon upstream broader")
	// dependentTitles name what needs the vertex of a row, or comes from it.
	dependentTitles = strings.Fields("requiredby neededby usedby importedby dependent dependents blocks successor successors " +
		"children parentof downstream narrower")
)

// inferEdge reads titles that are no known pair, and reports whether it could.
func (h *Header) inferEdge() bool {
	if parent, child := referringColumns(h.Keys); parent >= 0 {
		h.Parent, h.Child = parent, child
		h.Layout = VertexRows
		return true
	}
	suffixes := append([]string{""}, keySuffixes...)
	find := func(titles ...string) int { return Column(h.Keys, titles, suffixes) }
	if superior := find(append([]string{"parent"}, superiorTitles...)...); superior >= 0 {
		h.Parent, h.Child = superior, h.subject(superior)
		h.Layout = VertexRows
	} else if need := find(needTitles...); need >= 0 {
		h.Parent, h.Child = need, h.subject(need)
		h.Layout = EdgeRows
	} else if dependent := find(dependentTitles...); dependent >= 0 {
		h.Parent, h.Child = h.subject(dependent), dependent
		h.Layout = EdgeRows
	}
	return h.Parent >= 0 && h.Child >= 0
}

// referringColumns finds a title that is another with "parent" in it, as
// parent_tax_id and tax_parent_id are to tax_id. It returns -1 for none.
func referringColumns(keys []string) (parent, child int) {
	for i, key := range keys {
		before, after, found := strings.Cut(key, "parent")
		rest := before + after
		if !found || keySuffix(rest) == "" && !slices.Contains(thingTitles, rest) {
			continue
		}
		for _, title := range []string{rest, "child" + rest, rest + "id", keySuffix(rest)} {
			if j := slices.Index(keys, title); j >= 0 && title != "" {
				return i, j
			}
		}
	}
	return -1, -1
}

// subject returns the column of the vertex that a row is about, given that of the
// vertex that it refers to, or -1. A title that ends alike is the likeliest, as
// category_id is beside parent_id.
func (h *Header) subject(reference int) int {
	keys := slices.Clone(h.Keys)
	keys[reference] = ""
	suffix := keySuffix(h.Keys[reference])
	if suffix != "" {
		if i := slices.Index(keys, suffix); i >= 0 {
			return i
		}
		if i := slices.IndexFunc(keys, func(key string) bool { return strings.HasSuffix(key, suffix) }); i >= 0 {
			return i
		}
	}
	suffixes := append([]string{""}, keySuffixes...)
	for i := range keys {
		if Column(keys[i:i+1], thingTitles, suffixes) == 0 || isKeyTitle(h.Fields[i]) && i != reference {
			return i
		}
	}
	return -1
}

// keySuffix returns the one of keySuffixes that a key ends in, or "".
func keySuffix(key string) (longest string) {
	for _, suffix := range keySuffixes {
		if len(suffix) > len(longest) && strings.HasSuffix(key, suffix) {
			longest = suffix
		}
	}
	return longest
}

// isKeyTitle reports whether the last word of a title is one of keySuffixes, as in
// "tax_id" and "taxonID" but not in "squid".
func isKeyTitle(title string) bool {
	suffix := keySuffix(titleKey(title))
	start := len(title) - len(suffix)
	if suffix == "" || start < 0 || !strings.EqualFold(title[start:], suffix) {
		return false
	}
	if start == 0 {
		return true
	}
	before, first := rune(title[start-1]), rune(title[start])
	return strings.ContainsRune("_ ", before) || unicode.IsLower(before) && unicode.IsUpper(first)
}

// isUsualTitle reports whether a word is far likelier a title than a name.
func isUsualTitle(title string) bool {
	usual := []string{"subject", "predicate", "object", "relation", "parent", "child", "source", "target", "from", "to"}
	key := titleKey(title)
	return slices.Contains(usual, key) || strings.HasSuffix(key, "id") && isKeyTitle(title)
}

// LabelColumn returns the column whose title says that it labels the child, or -1.
func (h *Header) LabelColumn() int {
	child := h.Keys[h.Child]
	stem := strings.TrimSuffix(child, keySuffix(child))
	for _, title := range []string{stem + "name", stem + "label", "label", "name", "fullname", "displayname", "scientificname", "title"} {
		if i := slices.Index(h.Keys, title); i >= 0 && i != h.Child && i != h.Parent {
			return i
		}
	}
	return -1
}

// NamingColumns returns the first few columns, other than the parent's, whose titles say
// that they may name the vertex of a row.
func (h *Header) NamingColumns() []int {
	const most = 8
	var columns []int
	for i, key := range h.Keys {
		names := keySuffix(key) != "" || slices.Contains(thingTitles, key) || key == "label" || key == "title"
		if names && i != h.Parent && len(columns) < most {
			columns = append(columns, i)
		}
	}
	return columns
}

// IsKindOfLink reports whether a column's title says that it tells links apart.
func (h *Header) IsKindOfLink(column int) bool {
	kinds := []string{"predicate", "relation", "relationship", "edgetype", "linktype"}
	return Column(h.Keys[column:column+1], kinds, []string{"", "id", "type"}) == 0
}
