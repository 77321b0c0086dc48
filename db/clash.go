package db

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A clashCheck finds the ids that a family file gives to other people than the
// graph does. Every such file numbers its people from one, so two files share ids
// by accident, and merging those people would give wrong answers silently.
type clashCheck struct {
	draft    *draft.Draft
	firstNew draft.Node // the nodes below this one are older than the source
	byNode   map[draft.Node]*reusedID
	order    []*reusedID // as the source first names them
}

// A reusedID is an id that was taken before the source, with what each says of it.
type reusedID struct {
	name          string
	line          int
	before, given person
}

type person struct {
	label   string
	sex     index.Sex
	parents []string // may have repeats
}

func (p *person) add(r *index.Record) {
	if r.Label != "" {
		p.label = r.Label
	}
	if r.Sex != index.SexUnknown {
		p.sex = r.Sex
	}
	for _, l := range r.Parents {
		p.parents = append(p.parents, l.Parent)
	}
}

// note takes in a record. Call it before the record is put. A placeholder is no
// parent here, since a real one does not contradict it.
func (c *clashCheck) note(r *index.Record, line int, isPlaceholder func(draft.Node) bool) {
	n := c.draft.Find(r.Name)
	if n == draft.NoNode || n >= c.firstNew && c.draft.Stored(n) == layout.NoPos {
		return
	}
	if c.byNode[n] == nil {
		var before draft.Vertex
		c.draft.Load(n)
		c.draft.Read(&before, n)
		before.Parents = slices.DeleteFunc(before.Parents, func(l index.Link) bool { return isPlaceholder(c.draft.Find(l.Parent)) })
		c.byNode[n] = &reusedID{name: before.Name, line: line}
		c.byNode[n].before.add(&before.Record)
		c.order = append(c.order, c.byNode[n])
	}
	c.byNode[n].given.add(r)
}

// contradiction says why the two cannot be one person, or returns "". Knowing
// more, or less, is no contradiction.
func (c *reusedID) contradiction() string {
	given, before := c.given, c.before
	switch {
	case given.label != "" && before.label != "" && layout.Fold(given.label) != layout.Fold(before.label):
		return fmt.Sprintf("%s is %q here and was %q", c.name, given.label, before.label)
	case given.sex != index.SexUnknown && before.sex != index.SexUnknown && given.sex != before.sex:
		return fmt.Sprintf("%s is %v here and was %v", c.name, given.sex, before.sex)
	case !subset(given.parents, before.parents) && !subset(before.parents, given.parents):
		return fmt.Sprintf("%s has the parents %q here and had %q", c.name, distinct(given.parents), distinct(before.parents))
	}
	return ""
}

func subset(part, whole []string) bool {
	inWhole := make(map[string]bool, len(whole))
	for _, name := range whole {
		inWhole[name] = true
	}
	return !slices.ContainsFunc(part, func(name string) bool { return !inWhole[name] })
}

func distinct(names []string) []string {
	return draft.Distinct(slices.Clone(names), func(name string) string { return name })
}

// err returns an error if the source gives taken ids to other people.
func (c *clashCheck) err(file string) error {
	const shown = 3
	var reasons []string
	line := 0
	for _, id := range c.order {
		reason := id.contradiction()
		if reason == "" {
			continue
		}
		reasons = append(reasons, reason)
		if line == 0 {
			line = id.line
		}
	}
	if reasons == nil {
		return nil
	}
	if more := len(reasons) - shown; more > 0 {
		reasons = append(reasons[:shown], fmt.Sprintf("and %d more", more))
	}
	return &source.Error{File: file, Line: line, Err: &source.HintError{
		Err: fmt.Errorf("%w: ids clash with earlier data (%s)", ErrInvalid, strings.Join(reasons, "; ")),
		Hints: []source.Hint{
			{Option: "Update", When: "if these are the same individuals with newer data"},
			{Option: "Prefix", When: "if they are others"},
		},
	}}
}
