// Package lint finds the faults of a family tree.
package lint

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/query/internal/pedigree"
	"github.com/lcadb/lcadb/query/internal/people"
)

type pos = layout.Pos

// A Kind is a kind of fault.
type Kind uint8

// The kinds, in the order in which those of one person are listed.
const (
	TooManyParents Kind = iota
	ParentsOfOneSex
	BornBeforeParent
	Placeholder
	TwinsDiffer
	OwnAncestor
)

// A Fault is one thing that is wrong with a person.
type Fault struct {
	Kind   Kind
	Person pos
	Others []pos // in canonical order
}

type finder struct {
	r      *layout.Reader
	faults []Fault
	// These hold what has been looked at, of the few that need it.
	twins, placeholders map[pos]bool
}

// Find returns the faults of some distinct people and of the placeholders among
// their parents, in the canonical order of the person.
func Find(r *layout.Reader, ps []pos, everyone bool) []Fault {
	f := &finder{r: r, twins: map[pos]bool{}, placeholders: map[pos]bool{}}
	for _, p := range ps {
		parents := people.BirthParents(r, p)
		f.checkParents(p, parents)
		f.checkYears(p, parents)
		f.checkPlaceholder(p)
		if !everyone {
			for parent := range parents.All {
				f.checkPlaceholder(parent)
			}
		}
		if r.HasLinks() {
			f.checkTwins(p)
		}
	}
	if r.Condense || len(f.twins) > 0 { // nothing else allows a cycle
		for _, cycle := range pedigree.NewSurvey(r, ps).Cycles {
			f.add(OwnAncestor, cycle[0], cycle[1:])
		}
	}
	slices.SortStableFunc(f.faults, func(a, b Fault) int {
		return cmp.Or(r.Compare(a.Person, b.Person), cmp.Compare(a.Kind, b.Kind))
	})
	return f.faults
}

func (f *finder) add(kind Kind, person pos, others []pos) {
	f.r.Sort(others)
	f.faults = append(f.faults, Fault{kind, person, others})
}

func (f *finder) checkParents(p pos, parents layout.PosList) {
	_, selfed := f.r.Traits(p)
	switch n := parents.Len(); {
	case n > 2 || n == 2 && selfed:
		f.add(TooManyParents, p, slices.Collect(parents.All))
	case n == 2 && f.haveOneSex(parents.At(0), parents.At(1)):
		f.add(ParentsOfOneSex, p, slices.Collect(parents.All))
	}
}

func (f *finder) sex(p pos) index.Sex {
	sex, _ := f.r.Traits(p)
	return sex
}

func (f *finder) haveOneSex(a, b pos) bool {
	return f.sex(a) != index.SexUnknown && f.sex(a) == f.sex(b)
}

// aboutYears is how far from the truth a year that is only "about" may be.
const aboutYears = 10

// birthBound returns the latest year in which p can have been born, or the earliest.
func (f *finder) birthBound(p pos, latest bool) (bound int, known bool) {
	text := f.r.Attribute(p, index.KeyBorn)
	if text == "" {
		return 0, false
	}
	year, ok := people.ParseYear(text)
	switch {
	case year.Qualifier == "before":
		return year.Number, ok && latest
	case year.Qualifier == "after":
		return year.Number, ok && !latest
	case year.Qualifier == "about" && latest:
		return year.Number + aboutYears, ok
	case year.Qualifier == "about":
		return year.Number - aboutYears, ok
	}
	return year.Number, ok
}

func (f *finder) checkYears(p pos, parents layout.PosList) {
	latest, known := f.birthBound(p, true)
	if !known {
		return
	}
	var younger []pos
	for parent := range parents.All {
		if earliest, known := f.birthBound(parent, false); known && latest < earliest {
			younger = append(younger, parent)
		}
	}
	if younger != nil {
		f.add(BornBeforeParent, p, younger)
	}
}

// checkTwins looks at the set of twins that p is in, if p holds a link to one.
func (f *finder) checkTwins(p pos) {
	var record index.Record
	f.r.Extras(p, &record)
	isTwin := func(l index.NamedLink) bool { return l.Kind == index.LinkIdenticalTwin }
	if f.twins[p] || !slices.ContainsFunc(record.Links, isTwin) {
		return
	}
	genome := pedigree.GenomeOf(f.r, p)
	sexes := map[index.Sex]bool{}
	mostParents := 0
	for _, twin := range genome.Members {
		f.twins[twin] = true
		sexes[f.sex(twin)] = true
		mostParents = max(mostParents, people.BirthParents(f.r, twin).Len())
	}
	// One twin may know only the father, and another only the mother.
	parents := genome.Parents
	makeACouple := len(parents) == 2 && !genome.Selfed && !f.haveOneSex(parents[0], parents[1])
	if sexes[index.Male] && sexes[index.Female] || len(parents) > mostParents && !makeACouple {
		f.r.Sort(genome.Members)
		f.add(TwinsDiffer, genome.Members[0], genome.Members[1:])
	}
}
