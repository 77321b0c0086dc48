package gedcom

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/index"
)

// A sibship is the children of a family with no parents recorded, who have no other
// birth parents. A placeholder couple makes them siblings.
type sibship struct {
	size    int
	least   string    // of their names, by length and then bytewise
	parents [2]string // by side, once they have been given out
}

// A membership is a child's place in a family with no parents recorded.
type membership struct {
	child  int
	family int32
	line   int
}

// placeholders holds the sibships of a file.
type placeholders struct {
	byFamily map[int32]*sibship
	byChild  map[int]membership
	taken    map[string]bool // the names of people that a placeholder's could equal
}

func (t *tree) findPlaceholders() *placeholders {
	var members []membership
	sizes := map[int32]int{}
	t.eachChild(func(child int, links []link) bool {
		if slices.ContainsFunc(links, func(l link) bool { return l.parent != none && l.tie.isBirth() }) {
			return true
		}
		for pair := range slices.Chunk(links, 2) {
			if f := pair[husb]; f.tie.isBirth() && pair[wife].tie.isBirth() { // so both seats are empty
				members = append(members, membership{child, f.family, f.line})
				sizes[f.family]++
			}
		}
		return true
	})

	p := &placeholders{map[int32]*sibship{}, map[int]membership{}, map[string]bool{}}
	for _, m := range members {
		if _, placed := p.byChild[m.child]; !placed && sizes[m.family] > 1 {
			p.place(m, t.people[m.child].name)
		}
	}
	for _, person := range t.people {
		if strings.Contains(person.name, "#") {
			p.taken[person.name] = true
		}
	}
	return p
}

func (p *placeholders) place(m membership, name string) {
	p.byChild[m.child] = m
	s := p.byFamily[m.family]
	if s == nil {
		s = &sibship{least: name}
		p.byFamily[m.family] = s
	}
	s.size++
	if cmp.Or(cmp.Compare(len(name), len(s.least)), cmp.Compare(name, s.least)) < 0 {
		s.least = name
	}
}

// addTo gives a child its placeholder parents, if it has any. It returns the two if
// this is their first child.
//
// They are named after a child, not the family: two files that share a family's xref
// by accident would otherwise make siblings of strangers.
func (p *placeholders) addTo(out *Person, child int) (couple []Person) {
	m, placed := p.byChild[child]
	if !placed || p.byFamily[m.family].size < 2 {
		return nil
	}
	s := p.byFamily[m.family]
	for side, role := range [...]string{husb: "father", wife: "mother"} {
		if s.parents[side] == "" {
			s.parents[side] = p.freeName(s.least + "#" + role)
			couple = append(couple, Person{
				Name: s.parents[side], Line: m.line, Sex: [...]index.Sex{husb: index.Male, wife: index.Female}[side],
				Attributes: []index.Attribute{{Key: index.KeyPlaceholder, Value: role}},
			})
		}
		out.Parents = append(out.Parents, Parent{s.parents[side], m.line})
	}
	out.Selfed = false
	return couple
}

func (p *placeholders) freeName(name string) string {
	for p.taken[name] {
		name += "#"
	}
	return name
}
