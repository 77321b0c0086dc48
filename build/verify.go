package build

import (
	"bytes"
	"context"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/store/runs"
	"github.com/lcadb/lcadb/internal/support/progress"
	"github.com/lcadb/lcadb/internal/textfmt/weight"
)

// Verify checks the records against the manifest, and every other section
// against the records. It calls report with the first fault of each section for
// which known returns false; known must return true for that section from then
// on. Verify returns only the context's error.
//
// Sections are derived again under the stored positions and rows, which depend
// on the file's history. Damage to one section is not reported against another.
func Verify(ctx context.Context, r *layout.Reader, known func(layout.Section) bool, report func(layout.Section, error)) error {
	v := &verifier{ctx: ctx, stored: r, want: r.Edit(), known: known, report: report}
	v.check(layout.Log, v.log)
	v.check(layout.Graph, v.graph)
	if known(layout.Graph) {
		return ctx.Err()
	}
	v.check(layout.Names, v.names)
	if !known(layout.Names) {
		v.check(layout.Log, v.logOutcome)
	}
	v.check(layout.Children, v.children)
	if v.derive(layout.Order, v.deriveOrder) {
		v.compare(layout.Order)
		v.check(layout.Closure, v.closure)
		v.tables()
	}
	return ctx.Err()
}

// A verifier runs the steps of Verify. A step stops at its first fault by
// calling chunk.Failf, which panics; derive recovers and reports it.
type verifier struct {
	ctx    context.Context
	stored *layout.Reader
	want   *layout.Writer // the stored graph with sections derived anew; never committed
	known  func(layout.Section) bool
	report func(layout.Section, error)
}

// derive runs a step that others need, and reports whether it finished.
func (v *verifier) derive(s layout.Section, step func() error) bool {
	if v.ctx.Err() != nil {
		return false
	}
	err := chunk.Try(step)
	if err != nil && v.ctx.Err() == nil && !v.known(s) {
		v.report(s, err)
	}
	return err == nil
}

func (v *verifier) check(s layout.Section, step func() error) {
	if !v.known(s) {
		v.derive(s, step)
	}
}

func (v *verifier) compare(s layout.Section) {
	v.check(s, func() error { v.stored.MustEqual(&v.want.Reader, s); return nil })
}

// absent checks a section that the manifest says is not stored.
func (v *verifier) absent(s layout.Section) error {
	if n := v.stored.Bytes(s); n != 0 {
		chunk.Failf("it has %d bytes, and the manifest says that it is not stored", n)
	}
	return nil
}

// each visits every position, retired ones too, as the named stage of the work.
func (v *verifier) each(stage string, visit func(pos)) error {
	n := v.stored.Count()
	for p := range n {
		if err := progress.Step(v.ctx, stage, int(p), int(n)); err != nil {
			return err
		}
		visit(p)
	}
	return nil
}

func (v *verifier) graph() error {
	r := v.stored
	var (
		tally layout.Tally
		rec   index.Record
		lists parentLists
	)
	err := v.each("checking the graph", func(p pos) {
		lists.check(r, p)
		r.Record(p, &rec)
		if !wellFormed(&rec) {
			chunk.Failf("the record of vertex %d is malformed", p)
		}
		if !r.Retired(p) {
			tally.Add(&rec)
		}
	})
	got := tally.Totals
	switch {
	case err != nil || got == r.Totals:
	case got.Digest != r.Digest:
		chunk.Failf("the records do not have the manifest's digest")
	default:
		chunk.Failf("there are %d vertices, %d edges, %d numbers and %d dates, and the manifest says %d, %d, %d and %d",
			got.Vertices, got.Edges, got.Numbers, got.Dates, r.Vertices, r.Edges, r.Numbers, r.Dates)
	}
	return err
}

func wellFormed(rec *index.Record) bool {
	return rec.Name != "" && len(rec.Name) <= index.MaxName && rec.Sex <= index.Female &&
		!slices.ContainsFunc(rec.Parents, func(l index.Link) bool {
			if l.Weight == "" {
				return false
			}
			_, err := weight.Parse(l.Weight)
			return err != nil
		})
}

// parentLists holds the two lists of a vertex's parents, reusing their memory.
type parentLists struct {
	listed, ofEdges []pos
	edges           []layout.Edge
}

// check makes sure that the parents are distinct vertices, and are those of the
// edges, which alone the digest covers.
func (l *parentLists) check(r *layout.Reader, p pos) {
	l.listed = slices.AppendSeq(l.listed[:0], r.Parents(p).All)
	l.ofEdges = l.ofEdges[:0]
	l.edges = r.EdgesInto(l.edges[:0], p)
	for _, e := range l.edges {
		if e.Parent >= r.Count() || r.Retired(e.Parent) && !r.Retired(p) {
			chunk.Failf("a parent of vertex %d is no vertex", p)
		}
		l.ofEdges = append(l.ofEdges, e.Parent)
	}
	slices.Sort(l.listed)
	slices.Sort(l.ofEdges)
	if !slices.Equal(l.listed, slices.Compact(l.ofEdges)) {
		chunk.Failf("the parents of vertex %d are not those of its edges", p)
	}
}

func (v *verifier) names() error {
	r := v.stored
	r.VerifySlots()
	r.VerifyLabels()
	var rec index.Record
	sources := map[string][]pos{} // by the target of their links
	return v.each("checking names", func(p pos) {
		if r.Retired(p) {
			return
		}
		if r.Find(string(r.Name(p))) != p {
			chunk.Failf("the name %.60q does not lead to its vertex", r.Name(p))
		}
		r.Texts(p, &rec)
		for _, alias := range rec.Aliases {
			if r.FindAlias(alias) != p {
				chunk.Failf("the alias %.60q does not lead to its vertex", alias)
			}
		}
		r.Extras(p, &rec)
		for _, link := range rec.Links {
			if sources[link.To] == nil {
				sources[link.To] = r.LinkSources(link.To)
			}
			if _, found := slices.BinarySearch(sources[link.To], p); !found || r.Find(link.To) == layout.NoPos {
				chunk.Failf("the link from %.60q to %.60q cannot be followed both ways", r.Name(p), link.To)
			}
		}
	})
}

func (v *verifier) children() error {
	v.want.Drop(layout.Children)
	defer v.want.Drop(layout.Children)
	err := v.each("checking children", func(p pos) {
		for parent := range v.stored.Parents(p).All {
			v.want.AddChild(parent, p)
		}
	})
	if err == nil {
		v.stored.MustEqual(&v.want.Reader, layout.Children)
	}
	return err
}

// closure checks each set against those of its DAG parents, checked before it.
func (v *verifier) closure() error {
	r := v.stored
	if !r.HasClosure {
		return v.absent(layout.Closure)
	}
	if r.Bytes(layout.Closure)-r.BitmapBytes() != layout.SetsSize(r.Count()) {
		chunk.Failf("it does not have a set for each vertex")
	}
	var (
		parents []pos
		union   layout.Union
		bitmap  runs.Bitmap
		scratch []byte
	)
	return v.each("checking ancestry", func(p pos) {
		parents = slices.AppendSeq(parents[:0], v.want.DAGParents(p).All)
		if sharesBitmap(p, parents) && !r.AncestorSet(p).Omitted() && *r.AncestorSet(p) == *r.AncestorSet(p - 1) {
			return
		}
		prefix, middle, last := runs.Split(union.Of(r, parents).Add(runs.Run{Lo: p, Hi: p}))
		bitmap = runs.Encode(bitmap, middle)
		if s := r.Ancestors(p, &scratch); s.Lead != prefix || s.Last != last || !bytes.Equal(s.Middle, bitmap) {
			chunk.Failf("the ancestors of %.60q disagree with the graph", r.Name(p))
		}
	})
}
