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

// Every family file numbers its people from one, so two of them share ids by
// accident. Merging those people would be a silent misread. A census notes what
// a source says of the ids that were taken before it, to tell the two apart.
type census struct {
	draft  *draft.Draft
	known  draft.Node // the nodes below this one are older than the source
	claims map[draft.Node]*claim
	order  []*claim
}

type claim struct {
	name          string
	line          int
	before, given person
}

type person struct {
	label   string
	sex     index.Sex
	parents []string
}

func (p *person) add(r *index.Record) {
	if r.Label != "" {
		p.label = r.Label
	}
	if r.Sex != index.SexUnknown {
		p.sex = r.Sex
	}
	for _, l := range r.Parents {
		if !slices.Contains(p.parents, l.Parent) {
			p.parents = append(p.parents, l.Parent)
		}
	}
}

func isFamily(f source.Format) bool { return f == source.GEDCOM || f == source.Pedigree }

// note hears of a record before it is put.
func (c *census) note(r *index.Record, line int) {
	n := c.draft.Find(r.Name)
	if n == draft.NoNode || n >= c.known && c.draft.Stored(n) == layout.NoPos {
		return
	}
	if c.claims[n] == nil {
		var before draft.Vertex
		c.draft.Load(n)
		c.draft.Read(&before, n)
		c.claims[n] = &claim{name: before.Name, line: line}
		c.claims[n].before.add(&before.Record)
		c.order = append(c.order, c.claims[n])
	}
	c.claims[n].given.add(r)
}

// contradiction says why the two cannot be one person, or returns "". Knowing
// more, or less, is no contradiction.
func (c *claim) contradiction() string {
	given, before := c.given, c.before
	switch {
	case given.label != "" && before.label != "" && layout.Fold(given.label) != layout.Fold(before.label):
		return fmt.Sprintf("%s is %q here and was %q", c.name, given.label, before.label)
	case given.sex != index.SexUnknown && before.sex != index.SexUnknown && given.sex != before.sex:
		return fmt.Sprintf("%s is %v here and was %v", c.name, given.sex, before.sex)
	case !subset(given.parents, before.parents) && !subset(before.parents, given.parents):
		return fmt.Sprintf("%s has the parents %q here and had %q", c.name, given.parents, before.parents)
	}
	return ""
}

func subset(part, whole []string) bool {
	return !slices.ContainsFunc(part, func(name string) bool { return !slices.Contains(whole, name) })
}

// verdict refuses a source that gives taken ids to other people.
func (c *census) verdict(file string) error {
	const shown = 3
	var reasons []string
	line := 0
	for _, claim := range c.order {
		if reason := claim.contradiction(); reason != "" {
			if reasons = append(reasons, reason); line == 0 {
				line = claim.line
			}
		}
	}
	if reasons == nil {
		return nil
	}
	if more := len(reasons) - shown; more > 0 {
		reasons = append(reasons[:shown], fmt.Sprintf("and %d more", more))
	}
	return &source.Error{File: file, Line: line, Err: fmt.Errorf(
		"%w: ids clash with earlier data (%s); append with --update if these are the same individuals with newer data, or with --prefix if they are others",
		ErrInvalid, strings.Join(reasons, "; "))}
}
