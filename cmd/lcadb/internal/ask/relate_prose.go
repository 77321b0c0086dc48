package ask

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/index"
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
	closer, farther := tiesToTell(rel)
	for _, tie := range closer {
		n.tie(tie)
		n.say("")
	}
	switch {
	case rel.Ways == 0 && len(closer) > 0:
		n.say("They have no known ancestor in common by birth.")
		return n.err
	case rel.Ways == 0:
		n.say("%s are not related: they have no known ancestor in common.", n.people(a, b))
		return n.err
	case a == b:
		n.say("%s are the same person.", n.people(a, b))
	default:
		n.relationships(rel)
	}
	for _, tie := range farther {
		n.say("")
		n.tie(tie)
	}
	n.say("")
	switch {
	case errors.Is(rel.NoCoefficient, index.ErrLimit):
		n.say("No kinship or coefficient of relationship: there are too many ancestors. 'lcadb kinship' takes the time.")
	case rel.NoCoefficient != nil:
		n.say("No kinship or coefficient of relationship: %v", rel.NoCoefficient)
	default:
		n.say("Kinship: %s", strconv.FormatFloat(rel.Kinship, 'f', -1, 64))
		n.say("Wright's coefficient of relationship: %s", strconv.FormatFloat(rel.Coefficient, 'f', -1, 64))
	}
	return n.err
}

// nearTie is the most steps in a tie that is told although another is closer.
const nearTie = 4

// tiesToTell returns the ties to tell before the relationships by blood, and after.
func tiesToTell(rel query.Relation) (closer, farther []query.Tie) {
	for i, tie := range rel.Ties {
		isCloser := rel.Ways == 0 || len(tie.Steps) < rel.Relationships[0].ToA+rel.Relationships[0].ToB
		switch {
		case len(tie.Steps) > nearTie && (i > 0 || !isCloser):
		case isCloser:
			closer = append(closer, tie)
		default:
			farther = append(farther, tie)
		}
	}
	return closer, farther
}

func (n *narrator) tie(t query.Tie) {
	n.terms(t.Term, t.Converse, "", "")
	if len(t.Steps) == 1 {
		return
	}
	path := n.people(n.a)
	for _, step := range t.Steps {
		path += " → " + step.Kind + " " + n.people(step.To)
	}
	n.say("  %s", path)
}

// terms says what each is to the other. The sentence ends with ways, and then with
// aside if the two share a term.
func (n *narrator) terms(term, converse, ways, aside string) {
	if term == converse && !strings.Contains(term, " of ") {
		n.say("%s are %s%s%s.", n.people(n.a, n.b), pluralTerm(term), ways, aside)
		return
	}
	n.say("%s is the %s of %s, and %s the %s of %s%s.",
		n.people(n.a), term, n.people(n.b), n.bareName(n.b), converse, n.bareName(n.a), ways)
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
	n.terms(r.Term, r.Converse, ways, n.laterGeneration(r))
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
	if slices.ContainsFunc(d.Ancestors, n.isKnown) {
		n.say("  through %s%s", n.people(d.Ancestors...), doubt)
	} else {
		n.say("  through unknown parents")
	}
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
		texts[i] = "unknown"
		if n.isKnown(id) || id == n.a || id == n.b {
			texts[i] = n.out.VertexText(id, true)
		}
	}
	return strings.Join(texts, separator)
}

// isKnown reports whether a person is more than a placeholder.
func (n *narrator) isKnown(id query.ID) bool {
	mark, err := n.out.View.Attribute(id, index.KeyPlaceholder)
	n.err = cmp.Or(n.err, err)
	return mark == ""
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
	if before, ok := strings.CutSuffix(term, "-in-law"); ok {
		return before + "s-in-law"
	}
	if before, ok := strings.CutSuffix(term, "wife"); ok {
		return before + "wives"
	}
	return term + "s"
}
