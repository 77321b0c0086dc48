package relate

import (
	"strings"

	"github.com/lcadb/lcadb/index"
)

// TwinTerm is what each of two identical twins is to the other.
const TwinTerm = "identical twin"

// A Shape is all that the words for a tie between A and B depend on. The tie runs
// from A to X, up to an ancestor, down to Y, and on to B:
//
//	       ancestor
//	   Up  /      \  Down
//	A ~~~ X        Y ~~~ B
//
// An end without a marriage has X = A, or Y = B.
type Shape struct {
	A, B     End
	Up, Down int  // generations
	Half     bool // the two lines begin with half siblings
	// Via is the kind of link, such as index.LinkAdoptiveParent, by which one of the
	// generations is not by birth. It is empty if all are.
	Via string
}

// An End is one of the two people of a tie.
type End struct {
	Sex index.Sex
	// Marriage is index.LinkSpouse, LinkFormerSpouse or LinkPartner, or empty for none.
	Marriage  string
	SpouseSex index.Sex
}

// Converse returns the shape as seen from B.
func (s Shape) Converse() Shape {
	s.A, s.B = s.B, s.A
	s.Up, s.Down = s.Down, s.Up
	return s
}

// Term returns what A is to B, in words that fit "A is the ... of B". With no
// marriage and no Via it is the [BloodTerm] for one couple.
func (s Shape) Term() string {
	same := s.Up+s.Down == 0 // X is Y
	switch {
	case s.A.Marriage == "" && s.B.Marriage == "":
		return s.relative(s.A.Sex)
	case same && (s.A.Marriage == "" || s.B.Marriage == ""):
		return spouse(s.A.Marriage+s.B.Marriage, s.A.Sex)
	case same:
		return spouse(s.A.Marriage, s.A.Sex) + " of the " + spouse(s.B.Marriage, s.B.SpouseSex)
	}
	if word := s.inLaw(); word != "" {
		return word
	}
	term := s.relative(s.A.Sex)
	if s.A.Marriage != "" {
		relative := s.relative(s.A.SpouseSex)
		term = spouse(s.A.Marriage, s.A.Sex) + " of " + article(relative) + " " + relative
	}
	if s.B.Marriage != "" {
		term += " of the " + spouse(s.B.Marriage, s.B.SpouseSex)
	}
	return term
}

// inLaw returns the word for a tie through one marriage, if English has one.
func (s Shape) inLaw() string {
	var former string
	switch s.A.Marriage + s.B.Marriage { // matches only if one is empty
	case index.LinkSpouse:
	case index.LinkFormerSpouse:
		former = "former "
	default:
		return ""
	}
	if s.Via != "" || s.Half {
		return ""
	}
	direct := s.Up == 0 || s.Down == 0
	elderMarried := s.Up == 0 && s.A.Marriage != "" || s.Down == 0 && s.B.Marriage != ""
	switch {
	case elderMarried && former != "": // it may have ended before the child was born
		return ""
	case elderMarried:
		s.Via = index.LinkStepParent
		return s.relative(s.A.Sex)
	case direct, s.Up == 1 && s.Down == 1:
		return former + s.relative(s.A.Sex) + "-in-law"
	}
	return ""
}

// relative returns what X, of a given sex, is to Y.
func (s Shape) relative(sex index.Sex) string {
	term := BloodTerm(s.Up, s.Down, sex, s.Half, 1)
	immediate := s.Up <= 1 && s.Down <= 1 // a parent, a child or a sibling
	switch s.Via {
	case "":
		return term
	case index.LinkAdoptiveParent:
		switch {
		case !immediate:
			return term + " by adoption"
		case s.Down == 0:
			return "adopted " + term
		}
		return "adoptive " + term
	case index.LinkFosterParent:
		return prefixed("foster ", term)
	case index.LinkStepParent:
		if immediate {
			return "step" + term
		}
		return prefixed("step-", term)
	default:
		return prefixed("non-birth ", term)
	}
}

// prefixed puts a prefix before a term, and before both halves of "aunt or uncle".
func prefixed(prefix, term string) string {
	return prefix + strings.ReplaceAll(term, " or ", " or "+prefix)
}

var spouseNouns = [...]string{index.SexUnknown: "spouse", index.Male: "husband", index.Female: "wife"}

func spouse(marriage string, sex index.Sex) string {
	if sex > index.Female {
		sex = index.SexUnknown
	}
	switch marriage {
	case index.LinkPartner:
		return "partner"
	case index.LinkFormerSpouse:
		return "former " + spouseNouns[sex]
	default:
		return spouseNouns[sex]
	}
}

// article returns the word before "mother", "first cousin" or "11th cousin".
func article(term string) string {
	if term == parentNouns[index.Male] || term == parentNouns[index.Female] {
		return "the"
	}
	for _, start := range [...]string{"a", "e", "u", "8", "11th", "18th"} {
		if strings.HasPrefix(term, start) {
			return "an"
		}
	}
	return "a"
}
