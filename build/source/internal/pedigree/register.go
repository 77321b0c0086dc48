package pedigree

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/nameindex"
	"github.com/lcadb/lcadb/index"
)

const registerPage = 1024

// A register keeps the rows of a pedigree, to check them against each other.
type register struct {
	pages []*[registerPage]individual
	len   int
	ids   nameindex.Index // the first row of each
}

func (g *register) add(in individual) {
	if g.len%registerPage == 0 {
		g.pages = append(g.pages, new([registerPage]individual))
	}
	in.detach()
	*g.at(g.len) = in
	g.len++
}

func (g *register) at(i int) *individual { return &g.pages[i/registerPage][i%registerPage] }

func (g *register) rows(yield func(*individual) bool) {
	for i := range g.len {
		if !yield(g.at(i)) {
			return
		}
	}
}

// find returns the first row of a name, or nil.
func (g *register) find(name string) *individual {
	if i, found := g.ids.Find(name, func(i int) string { return g.at(i).id }); found {
		return g.at(i)
	}
	return nil
}

// enter makes row i the first of its name, which must be new.
func (g *register) enter(i int) { g.ids.Add(g.at(i).id, i) }

// conflict returns what two rows of one id disagree on, or nothing.
func (in *individual) conflict(other *individual) (mine, theirs string) {
	label, otherLabel := in.description().label, other.description().label
	switch {
	case in.family != other.family:
		return fmt.Sprintf("the family %.60q", in.family), fmt.Sprintf("%.60q", other.family)
	case in.sire != other.sire || in.dam != other.dam:
		return "the parents " + in.parents(), other.parents()
	case in.sex != other.sex && in.sex != index.SexUnknown && other.sex != index.SexUnknown:
		return "the sex " + in.sex.String(), other.sex.String()
	case label != otherLabel && label != "" && otherLabel != "":
		return fmt.Sprintf("the name %.60q", label), fmt.Sprintf("%.60q", otherLabel)
	}
	for _, a := range in.description().kept {
		if theirs := other.attribute(a.Key); theirs != "" && theirs != a.Value {
			return fmt.Sprintf("the %.60s %.60q", a.Key, a.Value), fmt.Sprintf("%.60q", theirs)
		}
	}
	return "", ""
}

func (in *individual) attribute(key string) string {
	record := index.Record{Attributes: in.description().kept}
	return record.Attribute(key)
}

func (in *individual) parents() string {
	return fmt.Sprintf("%.60q and %.60q", cmp.Or(in.sire, "unknown"), cmp.Or(in.dam, "unknown"))
}

// learnFrom takes what it lacks from a repeat of its row, and reports whether there
// was anything. Where the years differ, the first row's stand for both.
func (in *individual) learnFrom(repeat *individual) bool {
	before := *in
	in.sex = cmp.Or(in.sex, repeat.sex)
	in.born = cmp.Or(in.born, repeat.born)
	in.died = cmp.Or(in.died, repeat.died)
	repeat.born, repeat.died = in.born, in.died
	old := in.description()
	more := description{cmp.Or(old.label, repeat.description().label), old.kept}
	for _, a := range repeat.description().kept {
		if in.attribute(a.Key) == "" {
			more.kept = append(more.kept, a)
		}
	}
	if more.label != old.label || len(more.kept) != len(old.kept) {
		in.more = &more
	}
	return *in != before
}

// A mention is a parent as the row of a child names it.
type mention struct {
	child *individual
	name  *string
}

// asWritten returns the parent's id without any family that was put before it.
func (m mention) asWritten() string { return strings.TrimPrefix(*m.name, m.child.family+":") }

// mentions yields the known parents of each row.
func (g *register) mentions(yield func(mention) bool) {
	for in := range g.rows {
		for _, name := range [...]*string{&in.sire, &in.dam} {
			if *name != "" && !yield(mention{in, name}) {
				return
			}
		}
	}
}
