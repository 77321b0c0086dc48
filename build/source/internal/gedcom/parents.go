package gedcom

import (
	"slices"

	"github.com/lcadb/lcadb/index"
)

// A link is a child's tie to one seat of one family.
type link struct {
	line           int
	family, parent int32 // the parent is none if the seat is empty
	side           int
	says           kinds
	tie            tie
}

// eachChild calls visit for each person with their links, whose ties are settled,
// until it returns false. The links are reused.
func (t *tree) eachChild(visit func(child int, links []link) bool) {
	var links []link
	rest := t.pointers
	for i := range t.people {
		n := 0
		for n < len(rest) && int(rest[n].person) == i {
			n++
		}
		links = t.appendLinks(links[:0], rest[:n])
		rest = rest[n:]
		t.rank(links)
		if !visit(i, links) {
			return
		}
	}
}

// appendLinks merges the pointers of one child, which are in order of family. Each
// family gives two links.
func (t *tree) appendLinks(links []link, pointers []pointer) []link {
	for len(pointers) > 0 {
		first := pointers[0]
		var says [2]kinds
		for ; len(pointers) > 0 && pointers[0].family == first.family; pointers = pointers[1:] {
			says[husb] |= pointers[0].kindsOn(int(husb))
			says[wife] |= pointers[0].kindsOn(int(wife))
		}
		for side, parent := range t.families[first.family].partners {
			links = append(links, link{first.line, first.family, parent, side, says[side], says[side].tie()})
		}
	}
	return links
}

// roleOf returns whether a link is to a father or a mother: by the parent's sex, or
// failing that by the seat.
func (t *tree) roleOf(l link) int {
	switch t.people[l.parent].sex {
	case index.Male:
		return int(husb)
	case index.Female:
		return int(wife)
	default:
		return l.side
	}
}

// rank lets the surer parents of a child displace those who are only presumed to be
// parents by birth, and who have the same role in another family.
func (t *tree) rank(links []link) {
	if len(links) <= 2 {
		return
	}
	surest := [2]link{{family: none}, {family: none}}
	for _, l := range links {
		if l.parent != none && l.tie > surest[t.roleOf(l)].tie {
			surest[t.roleOf(l)] = l
		}
	}
	for i, l := range links {
		if l.parent == none || !l.tie.isBirth() {
			continue
		}
		rival := surest[t.roleOf(l)]
		switch {
		case rival.tie == l.tie || rival.family == l.family:
		case l.tie == byPartner:
			links[i].tie = byStep
		default:
			links[i].tie = byOther
		}
	}
}

// addParents gives a person the edges and the links to their parents. One who is a
// parent in several families counts once, by the closest tie.
func (t *tree) addParents(out *Person, links []link) {
	links = slices.DeleteFunc(links, func(l link) bool { return l.parent == none || l.tie == noTie })
	for _, l := range links {
		t.closest[l.parent] = max(t.closest[l.parent], l.tie)
	}
	for _, l := range links {
		if l.tie != t.closest[l.parent] {
			continue
		}
		t.closest[l.parent] = noTie
		parent := t.people[l.parent].name
		if !l.tie.isBirth() && parent != out.Name {
			out.Links = append(out.Links, index.NamedLink{Kind: linkKinds[l.tie], To: parent})
		}
		if l.tie.isBirth() || t.opts.AllLinks {
			out.Parents = append(out.Parents, Parent{parent, l.line})
			partners := t.families[l.family].partners
			out.Selfed = out.Selfed || partners[husb] == partners[wife]
		}
		if l.tie == byPartner && l.says&adopted != 0 {
			t.doubtf(loneAdopter, l.line, "only one partner adopted %.40s, so the other, %.40s, is read as a parent by birth", out.Name, parent)
		}
	}
	out.Selfed = out.Selfed && len(out.Parents) == 1
}
