package draft

import (
	"strings"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// A link is a named link with the moment at which it was added, 0 if it was stored.
// Removing a vertex or a link searches no list. It notes the moment in
// Draft.linkCuts, and the links that are no newer are dropped when they are next read.
type link struct {
	index.NamedLink
	added int
}

// A linkCut names one link, or with NoNode and no kind, all those to a vertex.
type linkCut struct {
	from Node
	index.NamedLink
}

func (d *Draft) addLink(n Node, l index.NamedLink) {
	d.linksAdded++
	t := d.detailsOf(n)
	t.links = append(t.links, link{index.NamedLink{Kind: strings.Clone(l.Kind), To: strings.Clone(l.To)}, d.linksAdded})
	t.edited = true
}

func (d *Draft) cutLinks(cut linkCut) {
	if d.linkCuts == nil {
		d.linkCuts = map[linkCut]int{}
	}
	d.linkCuts[cut] = d.linksAdded
}

func (d *Draft) linkInUse(from Node, l link) bool {
	for _, cut := range [...]linkCut{{from, l.NamedLink}, {NoNode, index.NamedLink{To: l.To}}} {
		if moment, ok := d.linkCuts[cut]; ok && l.added <= moment {
			return false
		}
	}
	return true
}

// RemoveLink removes a link from a vertex, if it has it.
func (d *Draft) RemoveLink(n Node, l index.NamedLink) {
	d.Load(n)
	d.cutLinks(linkCut{n, l})
}

// removeLinksTo removes every link to a vertex.
func (d *Draft) removeLinksTo(n Node) {
	cut := linkCut{NoNode, index.NamedLink{To: d.Name(n)}}
	var sources []layout.Pos
	if _, loaded := d.linkCuts[cut]; !loaded && d.Stored(n) != layout.NoPos {
		sources = d.base.LinkSources(cut.To)
	}
	for _, source := range sources {
		d.Load(d.At(source))
	}
	if len(sources) > 0 || d.linksAdded > 0 {
		d.cutLinks(cut)
	}
}

// DropExtras removes the attributes of a vertex, and the links that it holds.
func (d *Draft) DropExtras(n Node) {
	d.Load(n)
	d.packAttributes(n, nil)
	if d.node(n).hasDetails {
		d.details[n].links = nil
	}
}

// DanglingLink returns the target of some link that is no vertex, or "". Only
// Annotate can leave one.
func (d *Draft) DanglingLink() string {
	for _, t := range d.details {
		for _, l := range t.links {
			if d.Find(l.To) == NoNode {
				return l.To
			}
		}
	}
	return ""
}
