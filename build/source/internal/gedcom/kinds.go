package gedcom

import (
	"strings"

	"github.com/lcadb/lcadb/index"
)

// A role is the tag of a pointer. The first two are also the sides of a family.
type role uint8

const (
	husb role = iota
	wife
	chil
	fams
	famc
)

func (r role) String() string { return [...]string{"HUSB", "WIFE", "CHIL", "FAMS", "FAMC"}[r] }

// inFamily reports whether the pointer leads from a family to a person.
func (r role) inFamily() bool { return r <= chil }

// A pointer joins a person and a family, in either direction.
type pointer struct {
	line           int
	from           int32 // the record that it stands in
	to             xrefID
	person, family int32 // once resolved
	role           role
	says           [2]kinds // of a child, by the side of the parent
}

// kinds is the set of what a file says of one child and one parent.
type kinds uint16

// PEDI states one of these, of both parents at once.
const (
	birth kinds = 1 << iota
	adopted
	foster
	step
	other // a guardian, a sealing and so on

	notBirth = adopted | foster | step | other
	anyKind  = birth | notBirth
)

// ownShift turns those into what _FREL, _MREL and events state. They speak of one
// parent, and so outrank PEDI.
const ownShift = 5

const (
	ownBirth   = birth << ownShift
	ownAdopted = adopted << ownShift
)

const (
	notAdopter kinds = 1 << (2*ownShift + iota) // the other partner alone adopted
	birthDisproven
	restDisproven // every kind but birth

	disproven = birthDisproven | restDisproven
)

// A tie is what kinds come to. A greater one is closer, or surer.
type tie uint8

const (
	noTie tie = iota
	byOther
	byFoster
	byStep
	byAdoption
	// byPartner is the partner of one who adopted: most often a birth parent.
	byPartner
	unstated
	byBirth
)

func (t tie) isBirth() bool { return t >= byPartner }

var linkKinds = [...]string{
	byOther: index.LinkOtherParent, byFoster: index.LinkFosterParent, byStep: index.LinkStepParent, byAdoption: index.LinkAdoptiveParent,
}

func (k kinds) tie() tie {
	possible := anyKind
	if k&birthDisproven != 0 {
		possible &^= birth
	}
	if k&restDisproven != 0 {
		possible &^= notBirth
	}
	stated := k >> ownShift & possible
	if stated == 0 {
		stated = k & possible
		if k&notAdopter != 0 { // which narrows PEDI adopted to the other partner
			stated &^= adopted
		}
	}
	switch {
	case stated&birth != 0:
		return byBirth
	case stated&adopted != 0:
		return byAdoption
	case stated&step != 0:
		return byStep
	case stated&foster != 0:
		return byFoster
	case stated != 0:
		return byOther
	case k&disproven != 0:
		return noTie
	case k&notAdopter != 0:
		return byPartner
	}
	return unstated
}

// linkWords gives the meaning of the values of PEDI, _FREL and _MREL.
var linkWords = map[string]kinds{
	"": 0, "unknown": 0, "private": 0, "challenged": 0,
	"birth": birth, "natural": birth, "biological": birth,
	"adopted": adopted, "adoptive": adopted, "foster": foster, "step": step, "stepchild": step,
	"guardian": other, "sealing": other, "sealed": other, "sponsored": other, "related": other, "other": other,
	"disproven": disproven, "disproved": disproven, "none": disproven,
}

// qualify applies a line under FAMC or CHIL, and reports false for a kind of
// link that it does not know.
func (p *pointer) qualify(tag, value string) bool {
	word := strings.ToLower(strings.TrimSpace(value))
	k, known := linkWords[word]
	if !known {
		k = other
	}
	switch tag {
	case "PEDI", "_PEDI":
		p.says[husb] |= k
		p.says[wife] |= k
	case "_FREL":
		p.says[husb] |= k.own()
	case "_MREL":
		p.says[wife] |= k.own()
	case "ADOP":
		p.adoptedBy(value)
		return true
	case "STAT", "_STAT":
		if k == disproven && word != "none" {
			p.says[husb] |= k
			p.says[wife] |= k
		}
		return true
	default:
		return true
	}
	return known
}

// own turns the meaning of a word into a statement about one parent.
func (k kinds) own() kinds { return k&anyKind<<ownShift | k&disproven }

// adoptedBy applies the HUSB, WIFE or BOTH of an adoption.
func (p *pointer) adoptedBy(who string) {
	says := [2]kinds{ownAdopted, ownAdopted}
	switch strings.ToUpper(strings.TrimSpace(who)) {
	case "HUSB":
		says[wife] = notAdopter
	case "WIFE":
		says[husb] = notAdopter
	}
	for side := range says {
		p.says[side] = says[side] | p.says[side]&disproven
	}
}

// kindsOn returns what the pointer says of one side. One that is disproven says only
// that: of the kind that it names, or else of every kind.
func (p *pointer) kindsOn(side int) kinds {
	k := p.says[side]
	named := (k | k>>ownShift) & anyKind
	switch {
	case k&disproven == 0:
		return k
	case named == birth:
		return birthDisproven
	case named != 0 && named&birth == 0:
		return restDisproven
	}
	return disproven
}
