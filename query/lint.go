package query

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/query/internal/lint"
	"github.com/lcadb/lcadb/query/internal/people"
)

// A FaultKind is a way in which a family tree can be wrong.
type FaultKind string

// The kinds of [Fault]. Each says who its Others are.
const (
	// TooManyParents is more than two birth parents, or two for one who is selfed.
	// Others holds them.
	TooManyParents FaultKind = "too_many_parents"
	// ParentsOfOneSex is two birth parents of one sex. Others holds them.
	ParentsOfOneSex FaultKind = "parents_of_one_sex"
	// BornBeforeParent is a child whose year of birth is surely earlier than that of
	// the birth parents in Others.
	BornBeforeParent FaultKind = "born_before_parent"
	// PlaceholderParent is a founder with a name such as "Unknown", whose children,
	// in Others, do not all share another parent.
	PlaceholderParent FaultKind = "placeholder_parent"
	// TwinsDiffer is identical twins with different sexes or parents. Others holds
	// the rest of them.
	TwinsDiffer FaultKind = "twins_differ"
	// OwnAncestor is a cycle of birth parents. Others holds the rest of it.
	OwnAncestor FaultKind = "own_ancestor"
)

// A Fault is something in a family tree that cannot be so, or is unlikely to be.
type Fault struct {
	Kind   FaultKind
	Person ID
	// Others holds the other people concerned, in canonical order.
	Others []ID
	// Problem says in English what is wrong, and names the first few of them. Remedy
	// says how to mend the tree.
	Problem, Remedy string
}

// faultTexts words each kind. A problem takes the person, and then the others.
var faultTexts = [...]struct {
	kind            FaultKind
	problem, remedy string
}{
	lint.TooManyParents: {TooManyParents, "%s has too many birth parents: %s",
		"keep one father and one mother; mark the others as adoptive, foster or step, or merge those who are one person"},
	lint.ParentsOfOneSex: {ParentsOfOneSex, "%s has two birth parents of one sex: %s",
		"correct the sex of one, or mark that one as adoptive, foster or step"},
	lint.BornBeforeParent: {BornBeforeParent, "%s was born before a parent: %s",
		"correct a year of birth, or link the child to the right parent, who may be a namesake"},
	lint.Placeholder: {PlaceholderParent, "%s looks like a placeholder, and makes kin of its children: %s",
		"leave that parent out, or give each family one of its own"},
	lint.TwinsDiffer: {TwinsDiffer, "%s differs in sex or parents from an identical twin: %s",
		"correct the sex or the parents, or do not mark them as identical"},
	lint.OwnAncestor: {OwnAncestor, "%s is their own ancestor by birth, through %s",
		"remove the link that is wrong, which often joins namesakes of two generations"},
}

// Lint returns the faults of the members of a set, in canonical order of the person.
// A nil set is every vertex. Only birth parents are judged.
//
// It takes one pass over the set and their parents. Where cycles are condensed or
// there are twins, it takes another over their ancestors.
func (v *View) Lint(set []ID) ([]Fault, error) {
	return answer(v, set, func() (faults []Fault) {
		var ps []pos
		if set == nil {
			ps = slices.Collect(v.r.Live)
		} else {
			ps = v.sortedSet(set)
		}
		for _, f := range lint.Find(&v.r, ps, set == nil) {
			text := &faultTexts[f.Kind]
			others := f.Others
			if len(others) == 0 { // a cycle of one
				others = []pos{f.Person}
			}
			faults = append(faults, Fault{
				Kind: text.kind, Person: v.id(f.Person), Others: v.ids(f.Others), Remedy: text.remedy,
				Problem: fmt.Sprintf(text.problem, v.mentionFew([]pos{f.Person}), v.mentionFew(others)),
			})
		}
		return faults
	})
}

// mentionFew names the first few people, each with the label and the years that are known.
func (v *View) mentionFew(ps []pos) string {
	const shown = 6
	var mentions []string
	for _, p := range ps[:min(len(ps), shown)] {
		mention := string(v.r.Name(p))
		details := []string{v.r.Label(p), people.Years(&v.r, p)}
		if people.IsPlaceholder(&v.r, p) {
			details = []string{people.Caption(&v.r, p)}
		}
		details = slices.DeleteFunc(details, func(text string) bool { return text == "" || text == mention })
		if len(details) > 0 {
			mention += " (" + strings.Join(details, ", ") + ")"
		}
		mentions = append(mentions, mention)
	}
	if len(ps) > shown {
		mentions = append(mentions, fmt.Sprintf("and %d more", len(ps)-shown))
	}
	return strings.Join(mentions, ", ")
}
