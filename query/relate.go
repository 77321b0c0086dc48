package query

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query/internal/relate"
)

// A Relation is how two people, A and B, are related.
type Relation struct {
	// Relationships holds the closest by blood, closest first. It is empty if the
	// two are not related by blood.
	Relationships []Relationship
	// Ties holds the closest by marriage, adoption and the like, with the fewest
	// steps first. They come from the links that package index names, and count
	// towards none of the fields below.
	Ties []Tie
	// Ways counts every [Descent] found, listed or not. Unless Exact is set
	// there may be more, none of fewer generations than one that is listed.
	Ways  int
	Exact bool
	// Kinship is that of [View.Kinship]. Coefficient is Wright's coefficient
	// of relationship: twice the kinship, corrected for the inbreeding of each.
	// Both take in every way, found or not.
	Kinship, Coefficient float64
	// NoCoefficient, if it is not nil, says why Kinship and Coefficient were left
	// zero. It wraps [ErrNotPedigree], or db.ErrLimit if the ancestors are so many
	// that it is left to [View.Kinship].
	NoCoefficient error
}

// A Relationship gathers the descents that have one name.
type Relationship struct {
	// Term is what A is to B in English, such as "half uncle" or "double first
	// cousin once removed", and Converse what B is to A. Each follows the sex
	// of the one it describes. Two different couples make a term double. Such
	// siblings as are linked so are each an "identical twin".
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
	// are more only where people have more than two parents, and none only where
	// the lines begin with identical twins who have no parent in common on record.
	Ancestors []ID
	// LineA runs from a child of the ancestors down to A, and is empty if A is
	// the ancestor. LineB is the same for B.
	LineA, LineB []ID
	// OtherParentUnknown holds those at the head of the lines who have one
	// known parent, so that the relationship could be either full or half.
	OtherParentUnknown []ID
}

// Relate returns the relationships of a and b, with at most limit descents in
// all, and as many ties. Descents follow birth parents only. They run through every junction, not only the LCAs. The closest has the
// fewest generations in its two lines together; then comes the one with the
// shortest line, and full before half. A condensed cycle counts as one person.
//
// It takes a sort of the ancestors and a bounded search, however many lines there
// are, and leaves out coefficients that would take over a second or so. The first relationship is always at the
// least distance, and the answer depends on the graph alone.
func (v *View) Relate(a, b ID, limit int) (Relation, error) {
	if limit < 1 {
		return Relation{}, fmt.Errorf("%w: the limit is %d, and must be 1 or more", index.ErrInvalid, limit)
	}
	rel, err := answer(v, []ID{a, b}, func() Relation { return v.relation(a, b, limit) })
	if err == nil && rel.Ways > 0 {
		err = v.addCoefficients(&rel, a, b)
	}
	if err != nil && !errors.Is(err, ErrNotPedigree) && !errors.Is(err, index.ErrLimit) {
		return Relation{}, err
	}
	rel.NoCoefficient = err
	return rel, nil
}

var errCostlyCoefficients = fmt.Errorf("%w: the two have too many ancestors to work out the inbreeding of each in a moment", index.ErrLimit)

// addCoefficients sets the kinship of a and b and their coefficient of
// relationship (Wright, 1922). If it fails, it sets neither.
func (v *View) addCoefficients(rel *Relation, a, b ID) error {
	cheap, err := answer(v, nil, func() bool { return relate.CoefficientsAreCheap(&v.r, v.rep(a), v.rep(b)) })
	if err != nil {
		return err
	}
	if !cheap {
		return errCostlyCoefficients
	}
	kinship, err := v.Kinship(a, b)
	if err != nil {
		return err
	}
	variances := 1.0
	for _, id := range [...]ID{a, b} {
		inbreeding, err := v.Inbreeding(id)
		if err != nil {
			return err
		}
		variances *= 1 + inbreeding
	}
	rel.Kinship = kinship
	rel.Coefficient = 2 * kinship / math.Sqrt(variances)
	return nil
}

// relation is Relate without the coefficients.
func (v *View) relation(a, b ID, limit int) Relation {
	found := relate.Find(&v.r, v.rep(a), v.rep(b))
	rel := Relation{Ways: found.Len(), Exact: found.Complete(), Ties: v.ties(a, b, limit)}
	sexA, _ := v.r.Traits(pos(a))
	sexB, _ := v.r.Traits(pos(b))
	for g := range found.Groups {
		r := Relationship{ToA: g.ToA, ToB: g.ToB, Half: g.Half, Ways: len(g.Ways), Exact: g.Complete}
		r.Term, r.Converse = g.Terms(sexA, sexB)
		for _, way := range g.Ways[:min(len(g.Ways), limit)] {
			r.Descents = append(r.Descents, v.descent(found.Describe(way), a, b))
		}
		rel.Relationships = append(rel.Relationships, r)
		limit -= len(r.Descents)
		if limit == 0 {
			break
		}
	}
	if rel.Ways == 0 && v.r.HasLinks() {
		if d, found := relate.ThroughTwins(&v.r, v.rep(a), v.rep(b)); found {
			r := Relationship{ToA: len(d.Lines[0]), ToB: len(d.Lines[1]), Ways: 1, Descents: []Descent{v.descent(d, a, b)}}
			r.Term = relate.BloodTerm(r.ToA, r.ToB, sexA, false, 1)
			r.Converse = relate.BloodTerm(r.ToB, r.ToA, sexB, false, 1)
			r.Exact = r.ToA+r.ToB == 2 // only the closest way through twins is looked for
			rel.Relationships = []Relationship{r}
			rel.Ways = 1
			rel.Exact = r.Exact
		}
	}
	if relate.AreTwins(&v.r, pos(a), pos(b)) {
		rel.nameTwins()
	}
	return rel
}

// nameTwins renames the relationship of two siblings.
func (rel *Relation) nameTwins() {
	i := slices.IndexFunc(rel.Relationships, func(r Relationship) bool { return r.ToA == 1 && r.ToB == 1 })
	if i >= 0 {
		rel.Relationships[i].Term = relate.TwinTerm
		rel.Relationships[i].Converse = relate.TwinTerm
	}
}

// descent turns positions into ids. Where a or b is on a condensed cycle, it is
// named itself, in place of its representative.
func (v *View) descent(d relate.Descent, a, b ID) Descent {
	ids := func(ps []pos) (ids []ID) {
		for _, p := range ps {
			switch p {
			case v.rep(a):
				ids = append(ids, a)
			case v.rep(b):
				ids = append(ids, b)
			default:
				ids = append(ids, v.id(p))
			}
		}
		return ids
	}
	return Descent{
		Ancestors:          ids(d.Ancestors),
		LineA:              ids(d.Lines[0]),
		LineB:              ids(d.Lines[1]),
		OtherParentUnknown: ids(d.OneParentKnown),
	}
}
