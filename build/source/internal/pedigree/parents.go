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
			if parent != nil {
				continue
			}
			first, found := names.Find(*name, func(i int) string { return *rowless[i].name })
			if !found {
				names.Add(*name, len(rowless))
				rowless = append(rowless, mention{in, name})
			} else if child := rowless[first].child; child.family != in.family {
				pr.Reading.Warnf(child.line, "the parent %.40q has no row, and is taken for one individual in several families; "+
					"if it is not, give it a row in each", *name)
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
	var misspelt, telltale []mention
	var meant *individual // by the first of misspelt
	for i, other := range pr.spelledAlike(parents) {
		var err error
		child, name := parents[i].child, *parents[i].name
		bare := narrow(parents[i].asWritten())
		switch {
		case other != nil && asNumber(name) != "":
			err = pr.Reading.Faultf(child.line, "the parent %.40q has no row, but line %d has %.40q; write them alike, or give it a row",
				name, other.line, other.id)
		case other != nil:
			misspelt = append(misspelt, parents[i])
			meant = cmp.Or(meant, other)
		case placeholder().MatchString(bare) || isUnknown(bare):
			fault := text.Errorf(child.line, "the parent %.40q has no row; if it means unknown write 0 or NA throughout, or else give it a row", name)
			err = pr.Reading.Fault(fault.Try("Missing", parents[i].asWritten(), "if it means unknown"))
		case telltaleName().MatchString(bare):
			telltale = append(telltale, parents[i])
		case numbered && !table.IsInteger(bare):
			pr.Reading.Warnf(child.line, "the parent %.40q has no row, and is read as an individual though every id is a number", name)
		}
		if err != nil {
			return err
		}
	}
	if len(misspelt) > 0 {
		pr.Reading.Warnf(misspelt[0].child.line, "the parent %.40q has no row, and is not taken for %.40q on line %d%s",
			*misspelt[0].name, meant.id, meant.line, others(misspelt))
	}
	if len(telltale) > 0 {
		first := telltale[0]
		doubt := text.Errorf(first.child.line, "the parent %.40q has no row, and is read as one individual, which makes its children kin%s",
			*first.name, others(telltale))
		pr.Reading.Warn(doubt.Try("Missing", first.asWritten(), "if it means unknown"))
	}
	return nil
}

// others counts the parents that a warning about the first stands for, and lists a few.
func others(parents []mention) string {
	const shown = 5
	if len(parents) == 1 {
		return ""
	}
	var list []string
	for _, parent := range parents[1:min(len(parents), shown)] {
		list = append(list, fmt.Sprintf("%.40q on line %d", *parent.name, parent.child.line))
	}
	return fmt.Sprintf(" (%d such in all, also %s)", len(parents), strings.Join(list, ", "))
}
