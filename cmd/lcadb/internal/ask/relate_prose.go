package ask

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// A narrator tells how a and b are related, in sentences.
type narrator struct {
	out  *output.Printer
	a, b query.ID
	err  error // the first failure
}

// describeRelation prints a relation for a person to read, with labels even in a pipe.
func describeRelation(p *output.Printer, a, b query.ID, rel query.Relation) error {
	n := &narrator{out: p, a: a, b: b}
	switch {
	case rel.Ways == 0:
		n.say("%s are not related: they have no known ancestor in common.", n.people(a, b))
		return n.err
	case a == b:
		n.say("%s are the same person.", n.people(a, b))
	default:
		n.relationships(rel)
	}
	n.say("")
	if rel.NoCoefficient != nil {
		n.say("No kinship or coefficient of relationship: %v", rel.NoCoefficient)
	} else {
		n.say("Kinship: %s", strconv.FormatFloat(rel.Kinship, 'f', -1, 64))
		n.say("Wright's coefficient of relationship: %s", strconv.FormatFloat(rel.Coefficient, 'f', -1, 64))
	}
	return n.err
}

func (n *narrator) relationships(rel query.Relation) {
	shown := 0
	for i, r := range rel.Relationships {
		if i > 0 {
			n.say("")
		}
		n.relationship(r)
		shown += len(r.Descents)
	}
	switch {
	case shown < rel.Ways:
		n.say("")
		n.say("They are related in %s. Shown: the closest %d; --limit shows more.", countWays(rel.Ways, rel.Exact), shown)
	case !rel.Exact:
		n.say("")
		n.say("They are related in %s. The search stopped there; no other has fewer generations.", countWays(rel.Ways, false))
	}
}

func (n *narrator) relationship(r query.Relationship) {
	if r.ToA+r.ToB == 0 {
		n.say("%s are on one cycle, so each is an ancestor of the other.", n.people(n.a, n.b))
		return
	}
	ways := ""
	if r.Ways > 1 {
		ways = ", in " + countWays(r.Ways, r.Exact)
	}
	if r.Term == r.Converse {
		n.say("%s are %s%s%s.", n.people(n.a, n.b), pluralTerm(r.Term), ways, n.laterGeneration(r))
	} else {
		n.say("%s is the %s of %s, and %s the %s of %s%s.",
			n.people(n.a), r.Term, n.people(n.b), n.bareName(n.b), r.Converse, n.bareName(n.a), ways)
	}
	for _, d := range r.Descents {
		n.descent(d)
	}
	if more := r.Ways - len(r.Descents); more > 0 {
		n.say("  and %d more", more)
	}
}

// laterGeneration says which of two removed cousins is farther from the ancestors.
func (n *narrator) laterGeneration(r query.Relationship) string {
	if r.ToA == r.ToB {
		return ""
	}
	later := n.a
	if r.ToB > r.ToA {
		later = n.b
	}
	return "; " + n.bareName(later) + " is of the later generation"
}

func (n *narrator) descent(d query.Descent) {
	if len(d.LineA) == 0 || len(d.LineB) == 0 {
		n.say("  in direct line: %s", n.line(slices.Concat(d.Ancestors, d.LineA, d.LineB)))
		return
	}
	doubt := ""
	switch len(d.OtherParentUnknown) {
	case 0:
	case 1:
		doubt = "; the other parent of " + n.people(d.OtherParentUnknown...) + " is unknown"
	default:
		doubt = "; the other parent is unknown for both " + n.people(d.OtherParentUnknown...)
	}
	n.say("  through %s%s", n.people(d.Ancestors...), doubt)
	n.say("    → %s", n.line(d.LineA))
	n.say("    → %s", n.line(d.LineB))
}

// say prints a line, unless an earlier one has failed.
func (n *narrator) say(format string, args ...any) {
	if n.err == nil {
		n.err = n.out.Line(fmt.Sprintf(format, args...))
	}
}

// people returns "A (label) and B (label)".
func (n *narrator) people(ids ...query.ID) string { return n.join(ids, " and ") }

// line returns a line of descent: "A (label) → B (label)".
func (n *narrator) line(ids []query.ID) string { return n.join(ids, " → ") }

// bareName returns the name of someone whose label the sentence has given already.
func (n *narrator) bareName(id query.ID) string { return n.out.VertexText(id, false) }

func (n *narrator) join(ids []query.ID, separator string) string {
	texts := make([]string, len(ids))
	for i, id := range ids {
		texts[i] = n.out.VertexText(id, true)
	}
	return strings.Join(texts, separator)
}

func countWays(n int, exact bool) string {
	if exact {
		return output.Count(n, "way", "ways")
	}
	return "at least " + output.Count(n, "way", "ways")
}

// pluralTerm returns the plural of a term that two people can share, such as
// "half brother" or "first cousin once removed".
func pluralTerm(term string) string {
	if before, after, ok := strings.Cut(term, "cousin"); ok {
		return before + "cousins" + after
	}
	return term + "s"
}
