package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query/internal/people"
	"github.com/lcadb/lcadb/query/internal/relate"
)

// RelativesOptions say whom [View.Relatives] lists. Nil means all by blood.
type RelativesOptions struct {
	// MaxUp and MaxDown, unless nil, leave out those whose Up or Down is greater.
	MaxUp, MaxDown *int
	// Ties adds those who are related by marriage, adoption and the like. A [Tie]
	// takes the place of a relationship by blood only if it has fewer steps.
	Ties bool
}

// A Relative is someone who is related to a person.
type Relative struct {
	Vertex ID
	// Term is what the relative is to the person, such as "half uncle". By blood it is
	// the first that [View.Relate] gives with the relative as A. Otherwise it is that of
	// one of their shortest ties.
	Term string
	// Blood says that Term is a relationship by blood.
	Blood bool
	// Up counts the generations from the person up to the common ancestors, and Down
	// those from there to the relative: 2 and 1 for an uncle, or for his wife.
	Up, Down int
	// Kinship is that of [View.Kinship], unless NoKinship is set. It is set where that
	// returns [ErrNotPedigree], and for everyone if the person has so many ancestors that
	// [View.Relate] leaves the coefficients out.
	Kinship   float64
	NoKinship bool
}

// Relatives returns everyone who is related to a person, but for placeholders. The
// closest come first: by the fewest steps of descent and marriage, then blood before
// ties, the shortest line, and full before half. Equals are in canonical order.
//
// It takes a few passes over the graph, and the inbreeding of the person's ancestors.
// Ties take another pass for each of the person's spouses.
func (v *View) Relatives(person ID, opts *RelativesOptions) ([]Relative, error) {
	if opts == nil {
		opts = new(RelativesOptions)
	}
	if exceeds(0, opts.MaxUp) || exceeds(0, opts.MaxDown) {
		return nil, fmt.Errorf("%w: a number of generations must be 0 or more", index.ErrInvalid)
	}
	found, err := answer(v, []ID{person}, func() []relate.Relative { return v.findRelatives(pos(person), opts) })
	if err != nil || len(found) == 0 {
		return nil, err
	}
	var relatives []Relative
	err = v.run(func() error {
		kinshipWith, err := v.kinshipsWith(pos(person))
		if err != nil {
			return err
		}
		relatives = v.describeRelatives(found, kinshipWith)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return relatives, nil
}

func exceeds(n int, bound *int) bool { return bound != nil && n > *bound }

// findRelatives returns the closest of each relative's relationship and tie, of
// those within the bounds.
func (v *View) findRelatives(person pos, opts *RelativesOptions) []relate.Relative {
	found := relate.BloodRelatives(&v.r, person)
	if opts.Ties {
		found = append(found, relate.TiedRelatives(&v.r, person)...)
	}
	found = slices.DeleteFunc(found, func(r relate.Relative) bool {
		return exceeds(r.Up, opts.MaxUp) || exceeds(r.Down, opts.MaxDown) || people.IsPlaceholder(&v.r, r.Person)
	})
	slices.SortStableFunc(found, func(a, b relate.Relative) int {
		return cmp.Or(cmp.Compare(a.Person, b.Person), cmp.Compare(a.Steps, b.Steps))
	})
	return slices.CompactFunc(found, func(a, b relate.Relative) bool { return a.Person == b.Person })
}

// kinshipsWith returns a function that gives anyone's kinship with a person, or false.
func (v *View) kinshipsWith(person pos) (func(pos) (float64, bool), error) {
	none := func(pos) (float64, bool) { return 0, false }
	rep := v.r.Representative(person)
	if !relate.CoefficientsAreCheap(&v.r, rep, rep) {
		return none, nil
	}
	g := v.pedigrees.Take(&v.r) // KinshipsWith says why it is not released
	err := g.Include([]pos{person}, v.inbreedingStep(context.Background()))
	if errors.Is(err, ErrNotPedigree) {
		return none, nil
	}
	if err != nil {
		return nil, err
	}
	return g.KinshipsWith(person), nil
}

// describeRelatives puts the closest first, and adds the kinships.
func (v *View) describeRelatives(found []relate.Relative, kinshipWith func(pos) (float64, bool)) []Relative {
	slices.SortFunc(found, func(a, b relate.Relative) int {
		if order := a.Compare(b); order != 0 {
			return order
		}
		return v.r.Compare(a.Person, b.Person)
	})
	relatives := make([]Relative, len(found))
	for i, r := range found {
		v.r.Stop.Poll()
		kinship, known := kinshipWith(r.Person)
		relatives[i] = Relative{Vertex: v.id(r.Person), Term: r.Term, Blood: r.Blood, Up: r.Up, Down: r.Down, Kinship: kinship, NoKinship: !known}
	}
	return relatives
}
