package gedcom

import "strings"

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
type kinds uint8

const (
	pediBirth   kinds = 1 << iota // PEDI speaks of both parents at once
	pediOther                     // adoptive, foster, step, sealing and so on
	ownBirth                      // _FREL, _MREL and events speak of each, and so outrank it
	ownOther                      // not by birth
	pediAdopted                   // PEDI adopted, which an ADOP event can narrow to one parent
	notAdopter                    // the other partner alone adopted
	disproven
)

// A tie is what kinds come to.
type tie uint8

const (
	noTie tie = iota
	byBirth
	// byPartner is the partner of one who adopted: most often a birth parent.
	byPartner
	byOther
)

func (k kinds) tie() tie {
	switch {
	case k&^notAdopter == disproven:
		return noTie
	case k&ownBirth != 0:
		return byBirth
	case k&ownOther != 0:
		return byOther
	case k&pediBirth != 0:
		return byBirth
	case k&(pediOther|disproven) != 0:
		return byOther
	case k&notAdopter != 0:
		return byPartner
	case k&pediAdopted != 0:
		return byOther
	}
	return byBirth
}

// linkWords gives the meaning of the values of PEDI, _FREL and _MREL.
var linkWords = map[string]kinds{
	"": 0, "unknown": 0, "private": 0, "challenged": 0,
	"birth": pediBirth, "natural": pediBirth, "biological": pediBirth,
	"adopted": pediAdopted, "adoptive": pediAdopted,
	"foster": pediOther, "step": pediOther, "stepchild": pediOther, "guardian": pediOther, "sealing": pediOther,
	"sealed": pediOther, "sponsored": pediOther, "related": pediOther, "other": pediOther,
	"disproven": disproven, "disproved": disproven, "none": disproven,
}

// qualify applies a line under FAMC or CHIL, and reports false for a kind of
// link that it does not know.
func (p *pointer) qualify(tag, value string) bool {
	word := strings.ToLower(strings.TrimSpace(value))
	k, known := linkWords[word]
	if !known {
		k = pediOther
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
func (k kinds) own() kinds {
	switch k {
	case pediBirth:
		return ownBirth
	case pediAdopted, pediOther:
		return ownOther
	default:
		return k
	}
}

// adoptedBy applies the HUSB, WIFE or BOTH of an adoption.
func (p *pointer) adoptedBy(who string) {
	switch strings.ToUpper(strings.TrimSpace(who)) {
	case "HUSB":
		p.says = [2]kinds{ownOther, notAdopter}
	case "WIFE":
		p.says = [2]kinds{notAdopter, ownOther}
	default:
		p.says = [2]kinds{ownOther, ownOther}
	}
}

// kindsOn returns what the pointer says of one side. One that is disproven says
// nothing else.
func (p *pointer) kindsOn(side int) kinds {
	if p.says[side]&disproven != 0 {
		return disproven
	}
	return p.says[side]
}
