package query

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lcadb/lcadb/index"
)

// A Relation is how two people, A and B, are related.
type Relation struct {
	// Relationships holds the closest, closest first. It is empty if the two
	// are unrelated.
	Relationships []Relationship
	// Ways counts every [Descent] found, listed or not. Unless Exact is set
	// there may be more, none of fewer generations than one that is listed.
	Ways  int
	Exact bool
	// Kinship is that of [View.Kinship]. Coefficient is Wright's coefficient
	// of relationship: twice the kinship, corrected for the inbreeding of each.
	// Both take in every way, found or not.
	Kinship, Coefficient float64
	// NoCoefficient, if it is not nil, wraps [ErrNotPedigree] and says why
	// Kinship and Coefficient were left zero.
	NoCoefficient error
}

// A Relationship gathers the descents that have one name.
type Relationship struct {
	// Term is what A is to B in English, such as "half uncle" or "double first
	// cousin once removed", and Converse what B is to A. Each follows the sex
	// of the one it describes. Two different couples make a term double.
	Term, Converse string
	// ToA and ToB count the generations from the ancestors down to each. One
	// is zero in a direct line; both are, and the term is "self", if A is B.
	ToA, ToB int
	// Half says that the lines begin with half siblings.
	Half bool
	// Ways counts its descents. Unless Exact is set there may be more.
	Ways  int
	Exact bool
	// Descents lists as many of them as the limit allows, at least one.
	Descents []Descent
}

// A Descent is one way to be related: two lines that share only the ancestors
// they come from.
type Descent struct {
	// Ancestors holds a couple or one person; in a direct line, A or B. There
	// are more only where people have more than two parents.
	Ancestors []ID
	// LineA runs from a child of the ancestors down to A, and is empty if A is
	// the ancestor. LineB is the same for B.
	LineA, LineB []ID
	// OtherParentUnknown holds those at the head of the lines who have one
	// known parent, so that the relationship could be either full or half.
	OtherParentUnknown []ID
}

// Relate returns the relationships of a and b, with at most limit descents in
// all. They run through every junction, not only the LCAs. The closest has the
// fewest generations in its two lines together; then comes the one with the
// shortest line, and full before half. A condensed cycle counts as one person.
//
// Besides the coefficients it takes a sort of the ancestors and a bounded
// search, however many lines there are. The first relationship is always at the
// least distance, and the answer depends on the graph alone.
func (v *View) Relate(a, b ID, limit int) (Relation, error) {
	if limit < 1 {
		return Relation{}, fmt.Errorf("%w: the limit is %d, and must be 1 or more", index.ErrInvalid, limit)
	}
	rel, err := answer(v, []ID{a, b}, func() Relation { return v.relate(a, b, limit) })
	if err == nil && rel.Ways > 0 {
		rel.Kinship, rel.Coefficient, err = v.wright(a, b)
	}
	if errors.Is(err, ErrNotPedigree) {
		rel.NoCoefficient, err = err, nil
	}
	if err != nil {
		return Relation{}, err
	}
	return rel, nil
}

// wright returns the kinship and the coefficient of relationship (Wright 1922).
func (v *View) wright(a, b ID) (kinship, coefficient float64, err error) {
	if kinship, err = v.Kinship(a, b); err != nil {
		return 0, 0, err
	}
	variances := 1.0
	for _, id := range [...]ID{a, b} {
		f, err := v.Inbreeding(id)
		if err != nil {
			return 0, 0, err
		}
		variances *= 1 + f
	}
	return kinship, 2 * kinship / math.Sqrt(variances), nil
}

func (v *View) relate(a, b ID, limit int) Relation {
	s := newKinSearch(v.r, v.rep(a), v.rep(b))
	if s == nil {
		return Relation{Exact: true}
	}
	unfinished := s.run()
	if len(s.found) == 0 { // the budget did not reach even the closest
		s.follow(v.junctionPaths(v.rep(a), v.rep(b)))
	}
	rel := Relation{Ways: len(s.found), Exact: unfinished == farApart}
	slices.SortStableFunc(s.found, func(x, y way) int {
		return cmp.Or(x.compare(y.degree), slices.Compare(x.ancestors, y.ancestors))
	})
	for rest := s.found; len(rest) > 0 && limit > 0; {
		n := 1
		for n < len(rest) && rest[n].degree == rest[0].degree {
			n++
		}
		r := v.relationship(a, b, rest[:n])
		r.Exact = r.ToA+r.ToB < int(unfinished)
		for _, w := range rest[:min(n, limit)] {
			r.Descents = append(r.Descents, v.descent(s, w, [2]ID{a, b}))
		}
		rel.Relationships = append(rel.Relationships, r)
		rest, limit = rest[n:], limit-n
	}
	return rel
}

// relationship names ways of one degree, which are sorted by their ancestors.
func (v *View) relationship(a, b ID, ways []way) Relationship {
	couples := 1
	for i := 1; i < len(ways); i++ {
		if !slices.Equal(ways[i].ancestors, ways[i-1].ancestors) {
			couples++
		}
	}
	d := ways[0].degree
	r := Relationship{ToA: int(d.length[0]), ToB: int(d.length[1]), Half: d.blood == halfBlood, Ways: len(ways)}
	sexA, _ := v.r.Traits(pos(a))
	sexB, _ := v.r.Traits(pos(b))
	r.Term = kinTerm(r.ToA, r.ToB, sexA, r.Half, couples)
	r.Converse = kinTerm(r.ToB, r.ToA, sexB, r.Half, couples)
	return r
}

// descent spells out a way. The two people stand for their own components.
func (v *View) descent(s *kinSearch, w way, people [2]ID) (d Descent) {
	id := func(k kin) ID {
		for _, person := range people {
			if v.rep(person) == s.people[k] {
				return person
			}
		}
		return v.id(s.people[k])
	}
	for _, k := range w.ancestors {
		d.Ancestors = append(d.Ancestors, id(k))
	}
	lines := [...]*[]ID{&d.LineA, &d.LineB}
	for side, line := range s.lines(w) {
		for _, k := range line {
			*lines[side] = append(*lines[side], id(k))
		}
		if w.blood == unknownBlood && !s.hasBothParents(line[0]) {
			d.OtherParentUnknown = append(d.OtherParentUnknown, id(line[0]))
		}
	}
	return d
}
