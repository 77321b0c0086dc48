package edges

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// columns says where a table has each thing, with -1 for nowhere.
type columns struct {
	child, weight, label int
	parents              []int
	width                int // the most fields that a row may have
	layout               table.Layout
}

// findColumns settles the columns, and moves past any header.
func findColumns(t *table.Table) (columns, error) {
	if t.Header != nil {
		return titledColumns(t)
	}
	c := columns{parents: []int{0}, child: 1, weight: 2, label: t.Chosen.Label, width: 3}
	if chosen := &t.Chosen; chosen.Child >= 0 {
		c.child, c.parents = chosen.Child, chosen.Parents
		c.layout = table.VertexRows
		c.width = max(c.width, t.Widest())
		if !thirdIsWeight(t, &c, t.Widest()) {
			c.weight = -1
		}
	} else if chosen.Uses(c.weight) {
		c.weight = -1
	}
	if t.Dictionaries {
		c.weight, c.width = -1, 2
	}
	return c, t.DoubtHeader(append(slices.Clone(c.parents), c.child)...)
}

func titledColumns(t *table.Table) (columns, error) {
	h, chosen := t.Header, &t.Chosen
	c := columns{parents: []int{h.Parent}, child: h.Child, weight: h.Weight, label: chosen.Label, width: len(h.Fields), layout: h.Layout}
	switch {
	case chosen.Child >= 0:
		c.parents = chosen.Parents
	case h.Pedigree != nil && len(h.Fields) > 2:
		return c, text.Errorf(h.Line, "the header is that of a pedigree").Try("Format", "pedigree", "")
	case h.Repeats(h.Parent) || h.Repeats(h.Child):
		return c, text.Errorf(h.Line, "the header has two columns for %q or for %q", h.Field(h.Parent), h.Field(h.Child)).
			Try("Child", "", "").Try("Parent", "", "to choose them by number")
	case c.layout == table.VertexRows:
		c.child = referredTo(t)
		h.Child = c.child
	}
	if c.label < 0 && c.layout == table.VertexRows {
		c.label = h.LabelColumn()
		if slices.Contains(c.parents, c.label) {
			c.label = -1
		}
	}
	// Whatever its title, a third column of weights is the weight.
	if c.weight < 0 && thirdIsWeight(t, &c, len(h.Fields)) {
		c.weight = 2
	}
	if chosen.Uses(c.weight) || len(c.parents) > 1 {
		c.weight = -1
	}
	if c.weight >= 0 && chosen.Child >= 0 && !holdsWeights(t, c.weight) {
		t.Reading.Warnf(h.Line, "the column %.60q is not read, as not all of it is numbers or dates that can be weights", h.Field(c.weight))
		c.weight = -1
	}
	if err := refuseUndirected(t); err != nil {
		return c, err
	}
	warnOfUnread(t, &c)
	t.SkipHeader()
	return c, nil
}

// refuseUndirected refuses a table that calls an edge undirected, as Gephi's does in
// its column Type, unless the options choose the rows or the direction.
func refuseUndirected(t *table.Table) error {
	column := slices.Index(t.Header.Keys, "type")
	if column < 0 || t.Chosen.Child >= 0 || t.Chosen.Uses(column) || t.Header.Layout != table.Arrows {
		return nil
	}
	has := func(kind string) int {
		return slices.IndexFunc(t.Sample, func(r table.Row) bool { return strings.EqualFold(r.Field(column), kind) })
	}
	undirected := has("undirected")
	if undirected < 0 {
		return nil
	}
	err := text.Errorf(t.Sample[undirected].Line, "this edge is undirected, so it has no parent or child")
	if directed := has("directed"); directed >= 0 {
		return err.Try("Where", t.Header.Field(column)+"="+t.Sample[directed].Field(column), "to leave such edges out")
	}
	return err
}

// thirdIsWeight reports whether a table of some width is an edge and then a weight.
func thirdIsWeight(t *table.Table, c *columns, width int) bool {
	free := c.label != 2 && !t.Chosen.Uses(2)
	return width == 3 && free && max(c.child, c.parents[0]) == 1 && t.Every(t.HasWeight)
}

// holdsWeights reports whether all that a column of the sample has are valid weights.
func holdsWeights(t *table.Table, column int) bool {
	var weights table.WeightColumn
	for _, r := range t.Sample {
		weights.Learn(r.Field(column))
	}
	return t.Every(func(r table.Row) bool {
		if r.Field(column) == "" || table.IsNull(r.Field(column)) {
			return true
		}
		_, err := weights.Parse(r.Field(column), r.Line)
		return err == nil
	})
}

// referredTo returns the column that the parents refer to. That is the one that the
// titles suggest, unless the sample shows that it is another: in "id,name,parent" the
// parents may be given by name.
func referredTo(t *table.Table) int {
	h := t.Header
	if len(h.Fields) == 2 || references(t, h.Child) > 0 {
		return h.Child
	}
	// A few matches may be chance, unless the titles already speak against the name.
	best, most := h.Child, len(t.Sample)/3
	if h.Keys[h.Child] == "name" && strings.HasSuffix(h.Keys[h.Parent], "id") {
		most = 0
	}
	for _, column := range h.NamingColumns() {
		if n := references(t, column); n > most {
			best, most = column, n
		}
	}
	if best != h.Child {
		t.Reading.Warnf(h.Line, "the column %.60q is read as the child, since the parents refer to it and not to %.60q", h.Field(best), h.Field(h.Child))
	}
	return best
}

// references counts the rows of the sample whose parent another row has in a column.
// It is 0 if the column gives one name to two rows that the header's child tells apart.
func references(t *table.Table, column int) int {
	h := t.Header
	children := map[string]string{}
	for _, r := range t.Sample {
		name := r.Field(column)
		if other, seen := children[name]; seen && name != "" && other != r.Field(h.Child) {
			return 0
		}
		children[name] = r.Field(h.Child)
	}
	return t.Count(func(r table.Row) bool {
		parent := r.Field(h.Parent)
		_, found := children[parent]
		return found && parent != "" && parent != r.Field(column)
	})
}

// warnOfUnread lists the columns that are left out. Where the options name the edge, it
// speaks only of a column that shows the rows to be links of several kinds.
func warnOfUnread(t *table.Table, c *columns) {
	h := t.Header
	var unread []string
	for i, title := range h.Fields {
		if title == "" || t.Chosen.Uses(i) || slices.Contains([]int{c.child, c.parents[0], c.weight, c.label}, i) {
			continue
		}
		unread = append(unread, title)
		first := t.Sample[0].Field(i)
		if h.IsKindOfLink(i) && !t.Every(func(r table.Row) bool { return r.Field(i) == first }) {
			doubt := text.Errorf(h.Line, "every row is read as an edge, though the column %.60q has several values", title)
			t.Reading.Warn(doubt.Try("Where", title+"="+first, "to take one kind"))
		}
	}
	if len(unread) > 0 && t.Chosen.Child < 0 {
		t.Reading.Warnf(h.Line, "columns that are not read: %.200s", strings.Join(unread, ", "))
	}
}
