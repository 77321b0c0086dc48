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
	other := husb + wife - side
	switch {
	case partners[side] == p.person, partners[other] == p.person && p.role == fams:
	case partners[side] == none:
		partners[side] = p.person
		if partners[other] == p.person {
			t.doubtf(bothPartners, p.line, "%.40s is both HUSB and WIFE of one family", who.name)
		}
	case partners[other] == none && (p.role != fams || who.sex == index.SexUnknown):
		partners[other] = p.person
	case partners[other] != p.person:
		t.doubtf(extraPartner, p.line, "%.40s is not read as a parent in the family of line %d, where %.40s has that place",
			who.name, t.families[p.family].line, t.people[partners[side]].name)
	}
}

// A link is a child's tie to one partner of one family.
type link struct {
	line   int
	parent int32
	side   int
	says   kinds
	selfed bool
}

// all yields the people, and then counts the doubts.
func (t *tree) all(yield func(Person) bool) {
	var (
		links   []link
		parents []Parent
		rest    = t.pointers
		childOf = make([]int, len(t.people)) // one more than the last child given each parent
	)
	for i, p := range t.people {
		n := 0
		for n < len(rest) && int(rest[n].person) == i {
			n++
		}
		links, rest = t.chosen(t.appendLinks(links[:0], rest[:n]), p.name), rest[n:]
		out := Person{Name: p.name, Label: p.label, Line: p.line, Sex: p.sex, Parents: parents[:0]}
		for _, l := range links {
			out.Selfed = out.Selfed || l.selfed
			if childOf[l.parent] != i+1 {
				childOf[l.parent] = i + 1
				out.Parents = append(out.Parents, Parent{t.people[l.parent].name, l.line})
			}
		}
		out.Selfed = out.Selfed && len(out.Parents) == 1
		parents = out.Parents
		if !yield(out) {
			return
		}
	}
	t.countDoubts()
}

// appendLinks merges the pointers of one child, which are in order of family.
func (t *tree) appendLinks(links []link, pointers []pointer) []link {
	for len(pointers) > 0 {
		first := pointers[0]
		var says [2]kinds
		for ; len(pointers) > 0 && pointers[0].family == first.family; pointers = pointers[1:] {
			says[husb] |= pointers[0].kindsOn(int(husb))
			says[wife] |= pointers[0].kindsOn(int(wife))
		}
		partners := t.families[first.family].partners
		for side, parent := range partners {
			if parent != none {
				links = append(links, link{first.line, parent, side, says[side], partners[husb] == partners[wife]})
			}
		}
	}
	return links
}

// chosen keeps the links of one child that are edges. The partner of one who
// adopted counts as a birth parent unless another has that place.
func (t *tree) chosen(links []link, child string) []link {
	var taken [2]bool
	for _, l := range links {
		taken[l.side] = taken[l.side] || l.says.tie() == byBirth
	}
	return slices.DeleteFunc(links, func(l link) bool {
		tie := l.says.tie()
		if tie != byPartner || taken[l.side] || t.opts.AllLinks {
			return tie == noTie || tie != byBirth && !t.opts.AllLinks
		}
		if l.says&pediAdopted != 0 {
			t.doubtf(loneAdopter, l.line, "only one partner adopted %.40s, so the other, %.40s, is read as a parent by birth",
				child, t.people[l.parent].name)
		}
		return false
	})
}
