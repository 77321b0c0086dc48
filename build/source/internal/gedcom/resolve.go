package gedcom

import (
	"cmp"
	"slices"

	"github.com/lcadb/lcadb/index"
)

// A bond is a pointer by the xrefs at its ends, whichever way it leads.
type bond struct {
	person, family xrefID
	child          bool
}

func (t *tree) bond(p *pointer) bond {
	if p.role.inFamily() {
		return bond{p.to, t.families[p.from].xref, p.role == chil}
	}
	return bond{t.people[p.from].xref, p.to, p.role == famc}
}

// resolve follows the pointers, seats the partners of each family, and leaves
// only the pointers that join a child and a family.
func (t *tree) resolve() {
	for i, f := range t.families {
		if x := t.xrefs[f.xref]; f.xref != 0 && int(x.family) != i {
			t.doubtf(repeatedXref, f.line, "the family @%.40s@ is defined on line %d and again on line %d; the two are kept apart",
				x.text, t.families[x.family].line, f.line)
		}
	}
	t.follow()
	t.pointers = slices.DeleteFunc(t.pointers, func(p pointer) bool { return p.person == none || p.family == none })
	// FAMS only fills a place that the family leaves empty.
	for _, p := range t.pointers {
		if p.role == husb || p.role == wife {
			t.seat(p)
		}
	}
	for _, sexKnown := range []bool{true, false} {
		for _, p := range t.pointers {
			if p.role == fams && (t.people[p.person].sex != index.SexUnknown) == sexKnown {
				t.seat(p)
			}
		}
	}
	t.pointers = slices.DeleteFunc(t.pointers, func(p pointer) bool { return p.role != chil && p.role != famc })
	slices.SortFunc(t.pointers, func(a, b pointer) int {
		if a.person != b.person {
			return cmp.Compare(a.person, b.person)
		}
		return cmp.Or(cmp.Compare(a.family, b.family), cmp.Compare(a.line, b.line))
	})
}

// follow finds the records at the ends of each pointer. Of several with one
// xref it takes the first that points back, or else the first.
func (t *tree) follow() {
	people, families := t.pointingBack()
	for i := range t.pointers {
		p := &t.pointers[i]
		var ok bool
		x, what := &t.xrefs[p.to], "family"
		if p.role.inFamily() {
			p.family, what = p.from, "person"
			p.person, ok = people[t.bond(p)]
			if !ok {
				p.person = x.person
			}
		} else {
			p.person = p.from
			p.family, ok = families[t.bond(p)]
			if !ok {
				p.family = x.family
			}
		}
		if p.person == none || p.family == none {
			t.doubtf(dangling, p.line, "%v @%.40s@ is a dangling pointer: the file has no such %s", p.role, x.text, what)
		}
	}
}

// pointingBack returns the first person and the first family to state each
// bond. Both are nil if no xref is repeated.
func (t *tree) pointingBack() (people, families map[bond]int32) {
	if t.doubts[repeatedXref] == 0 {
		return nil, nil
	}
	people, families = map[bond]int32{}, map[bond]int32{}
	for i := range slices.Backward(t.pointers) {
		if p := &t.pointers[i]; p.role.inFamily() {
			families[t.bond(p)] = p.from
		} else {
			people[t.bond(p)] = p.from
		}
	}
	return people, families
}

// seat makes a person a partner in a family.
func (t *tree) seat(p pointer) {
	partners, who := &t.families[p.family].partners, &t.people[p.person]
	side := p.role
	if p.role == fams {
		side = husb
		if who.sex == index.Female {
			side = wife
		}
	}
	opposite := husb + wife - side
	switch {
	case partners[side] == p.person, partners[opposite] == p.person && p.role == fams:
	case partners[side] == none:
		partners[side] = p.person
		if partners[opposite] == p.person {
			t.doubtf(bothPartners, p.line, "%.40s is both HUSB and WIFE of one family", who.name)
		}
	case partners[opposite] == none && (p.role != fams || who.sex == index.SexUnknown):
		partners[opposite] = p.person
	case partners[opposite] != p.person:
		t.doubtf(extraPartner, p.line, "%.40s is not read as a parent in the family of line %d, where %.40s has that place",
			who.name, t.families[p.family].line, t.people[partners[side]].name)
	}
}

// all yields the people, and then counts the doubts. A placeholder couple comes just
// before its first child.
func (t *tree) all(yield func(Person) bool) {
	couples, placeholders := t.couples(), t.findPlaceholders()
	t.closest = make([]tie, len(t.people))
	var out Person
	wanted := true
	t.eachChild(func(i int, links []link) bool {
		p := &t.people[i]
		out = Person{
			Name: p.name, Label: p.label, Line: p.line, Sex: p.sex,
			Parents: out.Parents[:0], Links: out.Links[:0], Attributes: p.appendAttributes(out.Attributes[:0]),
		}
		t.addParents(&out, links)
		for ; len(couples) > 0 && int(couples[0].holder) == i; couples = couples[1:] {
			out.Links = append(out.Links, index.NamedLink{Kind: couples[0].linkKind(), To: t.people[couples[0].other].name})
		}
		for _, parent := range placeholders.addTo(&out, i) {
			wanted = wanted && yield(parent)
		}
		wanted = wanted && yield(out)
		return wanted
	})
	if wanted {
		t.countDoubts()
	}
}
