package ncbi

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/index"
)

// A tally counts the ids that one warning is about, and keeps the first.
type tally struct {
	count int
	first string
}

func (t *tally) add(id string) {
	if t.count == 0 {
		t.first = strings.Clone(id)
	}
	t.count++
}

func (d *dump) warn(t tally, what string) {
	if t.count > 0 {
		d.reading.Warnf(0, what+": %d, such as %.40q", t.count, t.first)
	}
}

// current returns the taxon with a row that an id stands for, or 0. NCBI's mergers
// take one step; a few more are allowed, and a loop ends.
func (d *dump) current(t ref) ref {
	const mostSteps = 16
	for range mostSteps {
		if t == 0 || d.at(t).line != 0 {
			return t
		}
		t = d.at(t).mergedInto
	}
	return 0
}

// emit gives the taxa in the order of nodes.dmp, and then the aliases.
func (d *dump) emit() error {
	if len(d.nodes) == 0 && len(d.reading.Faults) == 0 {
		return reader.ErrEmpty
	}
	if err := d.emitNodes(); err != nil {
		return err
	}
	if err := d.emitAliases(); err != nil {
		return err
	}
	d.warnOfNames()
	return nil
}

func (d *dump) emitNodes() error {
	var orphans tally
	e := reader.Entry{Defines: true}
	for _, self := range d.nodes {
		t := d.at(self)
		e.Name = d.text(t.id)
		e.Label = d.text(t.label)
		e.Line = int(t.line)
		e.Attributes = e.Attributes[:0]
		if rank := d.text(t.rank); rank != "" {
			e.Attributes = append(e.Attributes, index.Attribute{Key: "rank", Value: rank})
		}
		parent := d.current(t.parent)
		if parent == 0 && t.parent != 0 {
			orphans.add(e.Name)
			parent = t.parent
		}
		e.Parents = e.Parents[:0]
		if parent != 0 {
			e.Parents = append(e.Parents, index.Link{Parent: d.id(parent)})
		}
		if err := d.reading.Emit(&e); err != nil {
			return err
		}
	}
	d.warn(orphans, "taxa whose parent has no row in nodes.dmp, and so becomes a root")
	return nil
}

func (d *dump) emitAliases() error {
	var alive, lost tally
	var e reader.Entry
	for _, old := range d.mergers {
		switch current := d.current(old); current {
		case old:
			alive.add(d.id(old))
		case 0:
			lost.add(d.id(old))
		default:
			e.Name = d.id(current)
			e.Aliases = append(e.Aliases[:0], d.id(old))
			if err := d.reading.Emit(&e); err != nil {
				return err
			}
		}
	}
	d.warn(alive, "ids of merged.dmp that still have a row in nodes.dmp, and stay taxa")
	d.warn(lost, "ids of merged.dmp that lead to no taxon of nodes.dmp, and are left out")
	return nil
}

func (d *dump) warnOfNames() {
	var strays, nameless tally
	for t := ref(1); t <= d.count; t++ {
		named, hasRow := d.text(d.at(t).label) != "", d.at(t).line != 0
		switch {
		case named && !hasRow:
			strays.add(d.id(t))
		case !named && hasRow:
			nameless.add(d.id(t))
		}
	}
	d.warn(strays, "ids of names.dmp that have no row in nodes.dmp, and are left out")
	d.warn(d.renamed, "ids with a further scientific name, which is left out")
	if nameless.count < len(d.nodes) {
		d.warn(nameless, "taxa that have no scientific name in names.dmp")
	}
}
