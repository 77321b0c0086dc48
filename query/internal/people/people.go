// Package people reads a vertex as a person, by the attributes and the kinds of link
// that package index names.
package people

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// IsParentKind reports whether a kind of link leads to a parent who is not one by birth.
func IsParentKind(kind string) bool {
	switch kind {
	case index.LinkAdoptiveParent, index.LinkFosterParent, index.LinkStepParent, index.LinkOtherParent:
		return true
	}
	return false
}

// BirthParents returns the parents of record that count as blood.
func BirthParents(r *layout.Reader, p layout.Pos) layout.PosList {
	parents := r.Parents(p)
	if !r.HasLinks() || parents.Len() == 0 {
		return parents
	}
	var rec index.Record
	r.Extras(p, &rec)
	others := slices.DeleteFunc(rec.Links, func(l index.NamedLink) bool { return !IsParentKind(l.Kind) })
	if len(others) == 0 {
		return parents
	}
	notBlood := map[string]bool{}
	for _, l := range others {
		notBlood[l.To] = true
	}
	var blood layout.PosList
	for parent := range parents.All {
		if !notBlood[string(r.Name(parent))] {
			blood = blood.With(parent)
		}
	}
	return blood
}

// IsPlaceholder reports whether a vertex stands for a parent who is not recorded.
func IsPlaceholder(r *layout.Reader, p layout.Pos) bool {
	return r.Attribute(p, index.KeyPlaceholder) != ""
}

// A Year is the value of [index.KeyBorn] or [index.KeyDied].
type Year struct {
	Number int
	// Qualifier is "about", "before", "after", or empty for an exact year.
	Qualifier string
}

// ParseYear reads a year, and reports whether the text is one.
func ParseYear(text string) (Year, bool) {
	qualifier, number, qualified := strings.Cut(text, " ")
	if !qualified {
		qualifier, number = "", text
	}
	n, err := strconv.Atoi(number)
	_, known := shortQualifiers[qualifier]
	return Year{Number: n, Qualifier: qualifier}, err == nil && known
}

var shortQualifiers = map[string]string{"": "", "about": "c. ", "before": "bef. ", "after": "aft. "}

// shortYear writes a stored year briefly. Any other text stays as it is.
func shortYear(text string) string {
	year, ok := ParseYear(text)
	switch {
	case !ok:
		return text
	case year.Number < 0:
		return shortQualifiers[year.Qualifier] + strconv.Itoa(-year.Number) + " BC"
	}
	return shortQualifiers[year.Qualifier] + strconv.Itoa(year.Number)
}

// Years returns a person's years, such as "1801-1870", "b. c. 1801" or "d. 1870". It
// is empty if neither is known.
func Years(r *layout.Reader, p layout.Pos) string {
	born := shortYear(r.Attribute(p, index.KeyBorn))
	died := shortYear(r.Attribute(p, index.KeyDied))
	switch {
	case born != "" && died != "":
		return born + "-" + died
	case born != "":
		return "b. " + born
	case died != "":
		return "d. " + died
	}
	return ""
}

// Caption returns a vertex as it is shown to a person: its label or else its name,
// and its years in brackets. A placeholder is "unknown".
func Caption(r *layout.Reader, p layout.Pos) string {
	if IsPlaceholder(r, p) {
		return "unknown"
	}
	caption := cmp.Or(r.Label(p), string(r.Name(p)))
	if years := Years(r, p); years != "" {
		caption += " (" + years + ")"
	}
	return caption
}
