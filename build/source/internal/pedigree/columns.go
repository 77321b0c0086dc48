package pedigree

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// pedigreeColumns settles the columns, and moves past any header.
func pedigreeColumns(t *table.Table) (table.PedigreeColumns, error) {
	h := t.Header
	if len(t.Chosen.Parents) > 2 {
		return table.PedigreeColumns{}, text.Errorf(0, "a pedigree has two columns of parents, not %d", len(t.Chosen.Parents)).Try("Format", "edges", "")
	}
	if h == nil {
		return columnsWithoutHeader(t)
	}
	if h.Pedigree == nil {
		return table.PedigreeColumns{}, text.Errorf(h.Line, "the header is that of edges; call the columns id, sire and dam").Try("Format", "edges", "if these are edges")
	}
	c := *h.Pedigree
	for _, i := range [...]int{c.ID, c.Sire, c.Dam} {
		if t.Chosen.Child < 0 && h.Repeats(i) {
			return c, text.Errorf(h.Line, "the header has two columns for %q", h.Field(i))
		}
	}
	if i := table.Column(h.Keys, []string{"parent3", "par3", "p3"}, table.IDSuffixes); i >= 0 && !c.Roles && t.Chosen.Child < 0 {
		return c, text.Errorf(h.Line, "a pedigree has two parents, and no %q", h.Field(i)).Try("Format", "parents", "")
	}
	shift := 0
	if hasRowNames(t, c) {
		shift = 1
		t.SkipRowNames()
		for _, i := range [...]*int{&c.Family, &c.ID, &c.Sire, &c.Dam, &c.Sex, &c.Label, &c.Width} {
			if *i >= 0 {
				*i++
			}
		}
	}
	if t.Chosen.Child < 0 {
		chooseID(t, &c, append(make([]string, shift), h.Keys...))
	}
	t.SkipHeader()
	return c, nil
}

// hasRowNames reports whether rows begin with a column that the header leaves
// out, as R's write.table has it. If the extra column were the last, the next
// to the id would hold parents or sexes, which repeat or are unknown.
func hasRowNames(t *table.Table, c table.PedigreeColumns) bool {
	wider := func(r table.Row) bool { return len(r.Fields) == c.Width+1 }
	if c.ID < 0 {
		return t.Every(wider)
	}
	numbered := t.Widest() == c.Width+1 && t.Every(func(r table.Row) bool { return table.IsInteger(r.Fields[0]) })
	return (numbered || t.Every(wider)) && holdsIDs(t, c.ID+1) && (c.Family >= 0 || 2*len(values(t, c.ID+1)) > len(t.Sample))
}

// chooseID makes sure that the id is the column that the parents refer to: in
// "ID,Name,Sire,Dam" they may be given by name.
func chooseID(t *table.Table, c *table.PedigreeColumns, keys []string) {
	titled := c.ID
	if titled < 0 || references(t, titled, c.Sire, c.Dam) == 0 {
		most := 0
		for i := range min(len(keys), maxIDColumn) {
			mayBeID := titled < 0 || i == c.Label || table.Column(keys[i:i+1], table.IDTitles, table.IDSuffixes) == 0
			if !mayBeID || i == c.Sire || i == c.Dam || i == c.Sex {
				continue
			}
			// Row numbers come first, so a later column wins a tie.
			if n := references(t, i, c.Sire, c.Dam); n > most || c.ID < 0 || n == most && titled < 0 && keys[c.ID] == "" && holdsIDs(t, i) {
				c.ID, most = i, n
			}
		}
	}
	if c.ID != titled && c.ID >= 0 {
		t.Reading.Warnf(t.Header.Line, "column %d is read as the id that the parents refer to", c.ID+1)
	}
	for _, i := range [...]*int{&c.Label, &c.Family} {
		if *i == c.ID {
			*i = -1
		}
	}
}

// maxIDColumn bounds the search for a column of ids among thousands of markers.
const maxIDColumn = 64

// columnsWithoutHeader takes the columns that the options give by number, and the
// others from their places.
func columnsWithoutHeader(t *table.Table) (c table.PedigreeColumns, err error) {
	chosen := &t.Chosen
	if chosen.Child < 0 {
		c, err = columnsByPosition(t)
	} else {
		c = table.PedigreeColumns{Family: -1, ID: chosen.Child, Sire: chosen.Parents[0], Dam: -1, Sex: -1, Width: t.Widest()}
		if len(chosen.Parents) > 1 {
			c.Dam = chosen.Parents[1]
		}
		err = t.DoubtHeader(append([]int{c.ID}, chosen.Parents...)...)
	}
	c.Label = chosen.Label
	for column := c.Width; column < t.Widest(); column++ {
		if chosen.Uses(column) {
			c.Width = t.Widest()
		}
	}
	return c, err
}

// columnsByPosition tells PLINK from "id sire dam" with further columns.
func columnsByPosition(t *table.Table) (table.PedigreeColumns, error) {
	c := table.PedigreeColumns{Family: -1, ID: 0, Sire: 1, Dam: 2, Sex: -1, Label: -1, Width: 3}
	splitAsPLINK(t)
	first := t.Sample[0]
	if isPLINK(t) {
		return table.PedigreeColumns{Family: 0, ID: 1, Sire: 2, Dam: 3, Sex: 4, Label: -1, PLINK: true, Roles: true}, t.DoubtHeader(1, 2, 3)
	}
	if t.Widest() > 3 && holdsIDs(t, 1) && references(t, 1, 2, 3) > references(t, 0, 1, 2) {
		return c, text.Errorf(first.Line, "the ids may be in the first column or the second; add a header that names id, sire and dam")
	}
	if 2*t.Count(func(r table.Row) bool { return len(r.Fields) > 3 }) > len(t.Sample) {
		c.Width = t.Widest()
		if holdsSexWords(t, 3) {
			c.Sex = 3
		}
		if c.Width > max(c.Dam, c.Sex)+1 && !t.Chosen.Uses(c.Width-1) {
			t.Reading.Warnf(first.Line, "columns past the first %d are not read; a header can name a sex or a label", max(c.Dam, c.Sex)+1)
		}
	}
	return c, t.DoubtHeader(0, 1, 2)
}

// HasHeader reports whether the header names a sire and a dam.
func HasHeader(t *table.Table) bool { return t.Header != nil && t.Header.Pedigree != nil }

// ThirdColumnIsDams reports whether that column holds names that also occur in the
// first. Small numbers prove nothing, as they may be weights, and such names in
// a later column are more parents than a pedigree has.
func ThirdColumnIsDams(t *table.Table) bool {
	ids := values(t, 0)
	refers := func(name string) bool {
		const longID = 6
		return ids[name] && (table.IsWord(name) || table.IsInteger(name) && len(name) >= longID)
	}
	rest := 3
	if holdsSexWords(t, 3) {
		rest++
	}
	return t.Count(func(r table.Row) bool { return refers(r.Field(2)) }) > 0 &&
		t.Every(func(r table.Row) bool { return !slices.ContainsFunc(r.Fields[min(rest, len(r.Fields)):], refers) })
}

// values returns what a column of the sample holds, but for marks of unknown.
func values(t *table.Table, column int) map[string]bool {
	set := map[string]bool{}
	for _, r := range t.Sample {
		if v := r.Field(column); !isUnknown(v) {
			set[v] = true
		}
	}
	return set
}

// references counts the parents in the sample that are the id of another row.
func references(t *table.Table, id, sire, dam int) int {
	ids, n := values(t, id), 0
	for _, r := range t.Sample {
		for _, parent := range [...]string{r.Field(sire), r.Field(dam)} {
			if parent != r.Field(id) && (ids[parent] || ids[withoutPointZero(parent)]) {
				n++
			}
		}
	}
	return n
}

// holdsIDs reports whether no row that is long enough has unknown in a column.
func holdsIDs(t *table.Table, column int) bool {
	return t.Every(func(r table.Row) bool { return len(r.Fields) <= column || !isUnknown(r.Fields[column]) })
}

// holdsSexWords reports whether a column has both sexes in words, and no more.
func holdsSexWords(t *table.Table, column int) bool {
	seen := map[index.Sex]bool{}
	for value := range values(t, column) {
		sex, known := sexWords()[strings.ToLower(value)]
		if !known {
			return false
		}
		seen[sex] = true
	}
	return seen[index.Male] && seen[index.Female]
}
