package query

import (
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/revision"
)

// ParentsInOrder returns the parents of a vertex in the order in which they were
// given, so that a commit's first parent comes first. [View.Parents] sorts them.
func (v *View) ParentsInOrder(id ID) ([]ID, error) {
	return answer(v, []ID{id}, func() []ID { return v.ids(slices.Collect(v.r.Parents(pos(id)).All)) })
}

// resolveRevision is Resolve for a text that fits no vertex as a whole. It takes git's
// steps off the end until the rest fits, so the longest name wins. If no rest does, it
// returns the shortest as unknown. If a step leads nowhere, it returns only None.
func (v *View) resolveRevision(text string) (id ID, unknown string, err error) {
	var steps []revision.Step
	base := text
	for {
		before, step, found := revision.CutStep(base)
		if !found {
			return None, base, nil
		}
		base = before
		steps = append(steps, step)
		if len(base) > index.MaxName {
			continue
		}
		start, err := v.resolveWhole(base)
		if err != nil {
			return None, "", err
		}
		if start == None {
			continue
		}
		p := pos(start)
		for _, step := range slices.Backward(steps) {
			p = v.takeStep(p, step)
		}
		return v.id(p), "", nil
	}
}

// takeStep returns where a step leads from p. Either may be noPos.
func (v *View) takeStep(p pos, step revision.Step) pos {
	if step.Times > v.Len() {
		return noPos // only going round a cycle could get so far
	}
	for i := 0; i < step.Times && p != noPos; i++ {
		parents := v.r.Parents(p)
		if step.Parent > parents.Len() || v.r.Attribute(p, revision.Grafted) == revision.Gapped {
			return noPos
		}
		p = parents.At(step.Parent - 1)
	}
	return p
}
