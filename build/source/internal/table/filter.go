package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// A filter passes the rows that have one of some values in a column.
type filter struct {
	column int
	title  string
	values []string
	met    []bool   // for each value, whether a row had it
	others []string // the first few values that were turned away
}

func (c *Chosen) filterOn(column int) *filter {
	for i := range c.filters {
		if c.filters[i].column == column {
			return &c.filters[i]
		}
	}
	return nil
}

// addCondition takes one that is written COLUMN=VALUE.
func (t *Table) addCondition(condition string) error {
	name, value, ok := strings.Cut(condition, "=")
	if !ok {
		return fmt.Errorf("the condition %.60q is not written as COLUMN=VALUE", condition)
	}
	column, err := t.column(name)
	if err != nil {
		return err
	}
	c := &t.Chosen
	if c.filterOn(column) == nil {
		c.filters = append(c.filters, filter{column: column, title: t.title(column)})
	}
	f := c.filterOn(column)
	value = strings.TrimSpace(value)
	if !slices.Contains(f.values, value) {
		f.values = append(f.values, value)
		f.met = append(f.met, false)
	}
	return nil
}

// Selects reports whether a row meets the conditions of the options. EachRow visits
// no other, but the sample has them all.
func (c *Chosen) Selects(r Row) bool {
	const othersKept = 8
	selected := true
	for i := range c.filters {
		f := &c.filters[i]
		value := r.Field(f.column)
		if n := slices.Index(f.values, value); n >= 0 {
			f.met[n] = true
			continue
		}
		selected = false
		if len(f.others) < othersKept && !slices.Contains(f.others, value) {
			f.others = append(f.others, strings.Clone(value))
		}
	}
	return selected
}

// checkConditions refuses conditions that selected no row, and warns of a value that
// no row has.
func (t *Table) checkConditions(selected int) error {
	for _, f := range t.Chosen.filters {
		if !slices.Contains(f.met, true) {
			return text.Errorf(0, "no row has %s in the column %.60q; its first values are %s", listTitles(f.values), f.title, listTitles(f.others))
		}
		for i, value := range f.values {
			if !f.met[i] {
				t.Reading.Warn(text.Errorf(0, "no row has %.60q in the column %.60q", value, f.title))
			}
		}
	}
	if selected == 0 && len(t.Chosen.filters) > 0 {
		return text.Errorf(0, "no row meets all of the conditions %s", listTitles(t.Reading.Where))
	}
	return nil
}
