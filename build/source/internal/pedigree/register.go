package pedigree

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/nameindex"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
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
	switch {
	case in.family != other.family:
		return fmt.Sprintf("the family %.60q", in.family), fmt.Sprintf("%.60q", other.family)
	case in.sire != other.sire || in.dam != other.dam:
		return "the parents " + in.parents(), other.parents()
	case in.sex != other.sex && in.sex != index.SexUnknown && other.sex != index.SexUnknown:
		return "the sex " + in.sex.String(), other.sex.String()
	case in.label != other.label && in.label != "" && other.label != "":
		return fmt.Sprintf("the name %.60q", in.label), fmt.Sprintf("%.60q", other.label)
	}
	return "", ""
}

func (in *individual) parents() string {
	return fmt.Sprintf("%.60q and %.60q", cmp.Or(in.sire, "unknown"), cmp.Or(in.dam, "unknown"))
}

// learnFrom takes the sex and label that it lacks from a repeat of its row, and
// reports whether there were any.
func (in *individual) learnFrom(repeat *individual) bool {
	before := *in
	in.sex, in.label = cmp.Or(in.sex, repeat.sex), cmp.Or(in.label, repeat.label)
	return *in != before
}

// defineFamilies emits a pedigree that has a column of families. If an id is in
// two of them, ids count only within a family, and every name is FID:IID.
func (pr *pedigreeReader) defineFamilies() error {
	again, earlier := pr.sharedID()
	if again != nil && (pr.PLINK || pr.familiesAreClosed()) {
		pr.Reading.Warnf(again.line, "%.40q is also in another family, on line %d, so every name is FAMILY:ID, as in %.80q",
			again.id, earlier.line, again.family+":"+again.id)
		for in := range pr.rows {
			for _, name := range [...]*string{&in.id, &in.sire, &in.dam} {
				if *name != "" {
					*name = in.family + ":" + *name
				}
			}
			if n := max(len(in.id), len(in.sire), len(in.dam)); n > index.MaxName {
				return text.Errorf(in.line, "with its family, a name is longer than %d bytes: %w", index.MaxName, index.ErrLimit)
			}
		}
	}
	for i := range pr.len {
		if err := pr.define(i); err != nil {
			return err
		}
	}
	return nil
}

// sharedID returns the first two rows that have one id in different families.
func (g *register) sharedID() (again, earlier *individual) {
	defer func() { g.ids = nameindex.Index{} }()
	for i := range g.len {
		in := g.at(i)
		if other := g.find(in.id); other == nil {
			g.enter(i)
		} else if other.family != in.family {
			return in, other
		}
	}
	return nil, nil
}

// familiesAreClosed reports whether each parent that has a row has one in the
// family of its child. In a studbook a family may be just a litter.
func (g *register) familiesAreClosed() bool {
	ids, members := map[string]bool{}, map[[2]string]bool{}
	for in := range g.rows {
		ids[in.id], members[[2]string{in.family, in.id}] = true, true
	}
	for in := range g.rows {
		for _, parent := range [...]string{in.sire, in.dam} {
			if ids[parent] && !members[[2]string{in.family, parent}] {
				return false
			}
		}
	}
	return true
}

// A mention is a parent as the row of a child names it.
type mention struct {
	child *individual
	name  *string
}

// checkParents looks at each parent once all rows are known.
func (pr *pedigreeReader) checkParents() error {
	var rowless []mention // the first of each
	var names nameindex.Index
	for in := range pr.rows {
		for role, name := range [...]*string{index.Male: &in.sire, index.Female: &in.dam} {
			if name == nil || *name == "" {
				continue
			}
			parent := pr.find(*name)
			if parent != nil && pr.Roles && in.sire != in.dam && parent.sex != index.SexUnknown && int(parent.sex) != role {
				pr.Reading.Warnf(in.line, "%.40q is %v on line %d, but stands in the column of the other parent", *name, parent.sex, parent.line)
			}
			if parent == nil {
				i, found := names.Find(*name, func(i int) string { return *rowless[i].name })
				if !found {
					names.Add(*name, len(rowless))
					rowless = append(rowless, mention{in, name})
					continue
				}
				parent = rowless[i].child
			}
			if pr.PLINK && parent.family != in.family {
				pr.Reading.Warnf(in.line, "the parent %.40q is taken for the one in another family, on line %d", *name, parent.line)
			}
		}
	}
	return pr.checkRowless(rowless)
}

// spelledAlike returns, for each of parents, the last row whose id has the same
// spelling, or nil.
func (g *register) spelledAlike(parents []mention) []*individual {
	var spellings nameindex.Index
	keys, first := make([]string, len(parents)), make([]int, len(parents))
	keyAt := func(i int) string { return keys[i] }
	for i, parent := range parents {
		var found bool
		keys[i] = spelling(*parent.name)
		first[i], found = spellings.Find(keys[i], keyAt)
		if !found {
			first[i] = i
			spellings.Add(keys[i], i)
		}
	}
	alike := make([]*individual, len(parents))
	for in := range g.rows {
		if i, found := spellings.Find(spelling(in.id), keyAt); found {
			alike[i] = in
		}
	}
	for i := range alike {
		alike[i] = alike[first[i]]
	}
	return alike
}

// checkRowless doubts the parents with no row that are likely to be no new
// individual: a mark for unknown, or another spelling of an id.
func (pr *pedigreeReader) checkRowless(parents []mention) error {
	if len(parents) == 0 {
		return nil
	}
	numbered := true
	for i := 0; i < pr.len && numbered; i++ {
		numbered = table.IsInteger(pr.at(i).id)
	}
	for i, other := range pr.spelledAlike(parents) {
		var err error
		child, name := parents[i].child, *parents[i].name
		bare := narrow(strings.TrimPrefix(name, child.family+":"))
		switch {
		case other != nil && asNumber(name) != "":
			err = pr.Reading.Faultf(child.line, "the parent %.40q has no row, but line %d has %.40q; write them alike, or give it a row",
				name, other.line, other.id)
		case other != nil:
			pr.Reading.Warnf(child.line, "the parent %.40q has no row, and is not taken for %.40q on line %d", name, other.id, other.line)
		case placeholder().MatchString(bare) || table.IsUnknown(bare):
			err = pr.Reading.Faultf(child.line, "the parent %.40q has no row; if it means unknown write 0 or NA throughout, or else give it a row", name)
		case numbered && !table.IsInteger(name):
			pr.Reading.Warnf(child.line, "the parent %.40q has no row, and is read as an individual though every id is a number", name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
