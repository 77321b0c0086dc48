package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// Chosen holds the columns that the options name.
type Chosen struct {
	Child   int   // -1 unless the options name the child or a parent
	Parents []int // has a column if Child is one
	Label   int   // -1 for none
	kept    []keptColumn
	filters []filter
}

// A keptColumn is stored as an attribute.
type keptColumn struct {
	column int
	key    string
}

// Keeps reports whether a column is stored as an attribute.
func (c *Chosen) Keeps(column int) bool {
	return slices.ContainsFunc(c.kept, func(k keptColumn) bool { return k.column == column })
}

// Uses reports whether the options give a column any part.
func (c *Chosen) Uses(column int) bool {
	return column == c.Child || column == c.Label || slices.Contains(c.Parents, column) || c.Keeps(column) || c.filterOn(column) != nil
}

// SkipRowNames moves the chosen columns one to the right, for rows that begin with
// a column that the header leaves out.
func (t *Table) SkipRowNames() {
	c := &t.Chosen
	if c.Child >= 0 {
		c.Child++
	}
	if c.Label >= 0 {
		c.Label++
	}
	for i := range c.Parents {
		c.Parents[i]++
	}
	for i := range c.kept {
		c.kept[i].column++
	}
	for i := range c.filters {
		c.filters[i].column++
	}
}

// IsMissing reports whether the options say that a word, in any case, stands for no
// parent.
func (t *Table) IsMissing(s string) bool {
	return slices.ContainsFunc(t.Reading.Missing, func(word string) bool { return strings.EqualFold(word, s) })
}

// Text returns a field that describes a vertex, on one line. It is empty for a
// database's null.
func (r Row) Text(column int) string {
	s := r.Field(column)
	if IsDatabaseNull(s) {
		return ""
	}
	if strings.ContainsAny(s, "\t\n") || strings.Contains(s, "  ") {
		return strings.Join(strings.Fields(s), " ")
	}
	return s
}

// AppendAttributes appends the kept columns of a row that are not empty.
func (t *Table) AppendAttributes(to []index.Attribute, r Row) ([]index.Attribute, error) {
	for _, kept := range t.Chosen.kept {
		value := r.Text(kept.column)
		if value == "" {
			continue
		}
		if err := index.CheckText("attribute", value); err != nil {
			return to, &text.LineError{Line: r.Line, Err: err}
		}
		to = append(to, index.Attribute{Key: kept.key, Value: value})
	}
	return to, nil
}

// namedTitles returns the columns that the options name other than by number.
func namedTitles(r *reader.Reading) []string {
	names := slices.Concat([]string{r.Child, r.Label}, r.Parent, r.Keep)
	for _, condition := range r.Where {
		name, _, _ := strings.Cut(condition, "=")
		names = append(names, name)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" || IsInteger(strings.TrimSpace(name)) })
}

// choose finds the columns that the options name.
func (t *Table) choose() (err error) {
	r, c := t.Reading, &t.Chosen
	*c = Chosen{Child: -1, Label: -1}
	if r.Label != "" {
		c.Label, err = t.column(r.Label)
		if err != nil {
			return err
		}
	}
	for _, name := range r.Keep {
		column, err := t.column(name)
		if err != nil {
			return err
		}
		if !c.Keeps(column) {
			c.kept = append(c.kept, keptColumn{column, t.title(column)})
		}
	}
	for _, condition := range r.Where {
		if err := t.addCondition(condition); err != nil {
			return err
		}
	}
	if err := t.chooseEdge(); err != nil {
		return err
	}
	if t.Header != nil && t.Header.Pedigree != nil && c.Label >= 0 {
		t.Header.Pedigree.Label = c.Label
	}
	return nil
}

// chooseEdge finds the child and the parents, and makes the header agree.
func (t *Table) chooseEdge() (err error) {
	r, c := t.Reading, &t.Chosen
	if r.Child == "" && len(r.Parent) == 0 {
		if t.Header != nil && t.Header.Parent < 0 {
			return unknownTitles(t.Header.Row)
		}
		return nil
	}
	if r.Child != "" {
		c.Child, err = t.column(r.Child)
		if err != nil {
			return err
		}
	}
	for _, name := range r.Parent {
		column, err := t.column(name)
		if err != nil {
			return err
		}
		if column == c.Child {
			return fmt.Errorf("the column %.60q cannot be both the child and a parent", name)
		}
		if !slices.Contains(c.Parents, column) {
			c.Parents = append(c.Parents, column)
		}
	}
	if err := t.completeEdge(); err != nil {
		return err
	}
	if t.Header != nil {
		t.Header.adopt(c)
	}
	return nil
}

// completeEdge finds the end of the edge that the options leave out.
func (t *Table) completeEdge() error {
	c, h := &t.Chosen, t.Header
	switch {
	case c.Child < 0:
		c.Child = t.otherEnd(c.Parents[0])
		if c.Child < 0 && h != nil {
			c.Child = h.Child
		}
		if c.Child < 0 || slices.Contains(c.Parents, c.Child) {
			return text.Errorf(h.lastLine(), "cannot tell which column is the child").Try("Child", "", "")
		}
	case c.Parents == nil && h != nil && h.Pedigree != nil:
		c.Parents = slices.DeleteFunc([]int{h.Pedigree.Sire, h.Pedigree.Dam}, func(i int) bool { return i < 0 || i == c.Child })
	case c.Parents == nil && t.otherEnd(c.Child) >= 0:
		c.Parents = []int{t.otherEnd(c.Child)}
	case c.Parents == nil && h != nil && h.Parent >= 0:
		c.Parents = []int{h.Parent}
	}
	if len(c.Parents) == 0 {
		return text.Errorf(h.lastLine(), "cannot tell which column is the parent").Try("Parent", "", "")
	}
	return nil
}

// otherEnd returns the column that plainly makes an edge with another, or -1.
func (t *Table) otherEnd(column int) int {
	h := t.Header
	switch {
	case h != nil && column == h.Child:
		return h.Parent
	case h != nil && column == h.Parent:
		return h.Child
	case t.width() == 2:
		return 1 - column
	}
	return -1
}

// width returns the number of columns.
func (t *Table) width() int {
	if t.Header != nil {
		return len(t.Header.Fields)
	}
	return t.Widest()
}

// title returns the title of a column, or its number if it has none.
func (t *Table) title(column int) string {
	if t.Header != nil && t.Header.Text(column) != "" {
		return t.Header.Text(column)
	}
	return strconv.Itoa(column + 1)
}

// column returns the column that has a title or a number.
func (t *Table) column(name string) (int, error) {
	name = strings.TrimSpace(name)
	if name == "" {
		return 0, errors.New("a column is named by its title or its number, and not by nothing")
	}
	titles := t.Sample[0]
	if h := t.Header; h != nil {
		titles = h.Row
		found := h.find(name)
		if len(found) == 1 {
			return found[0], nil
		}
		if len(found) > 1 {
			return 0, text.Errorf(h.Line, "columns %d and %d are both called %.60q; choose one by its number", found[0]+1, found[1]+1, name)
		}
	}
	number, err := strconv.Atoi(name)
	if err != nil {
		return 0, text.Errorf(titles.Line, "there is no column %.60q; the first row has %s", name, listTitles(titles.Fields))
	}
	if number < 1 || number > t.width() {
		return 0, text.Errorf(titles.Line, "there is no column %d; the columns are 1 to %d: %s", number, t.width(), listTitles(titles.Fields))
	}
	return number - 1, nil
}

// listTitles words a row for a message.
func listTitles(titles []string) string {
	const shown = 60
	var quoted []string
	for _, title := range titles[:min(shown, len(titles))] {
		quoted = append(quoted, fmt.Sprintf("%.40q", title))
	}
	if len(titles) > shown {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(titles)-shown))
	}
	return strings.Join(quoted, ", ")
}
