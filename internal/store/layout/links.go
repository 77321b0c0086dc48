package layout

import (
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

// linkTable, in names/link-heads and names/link-sources, finds a link from its far
// end. It has the vertex that holds a link under the tag of the target's name.
func (r *Reader) linkTable() chainTable {
	return chainTable{&r.col[colLinkHeads], &r.col[colLinkSources], "links"}
}

// A Link is a named link, seen from one of its ends.
type Link struct {
	Kind  string
	Other Pos
}

// HasLinks reports whether any vertex may have a link.
func (r *Reader) HasLinks() bool { return r.linkTable().chains() > 0 }

// LinksFrom returns the links that a vertex holds.
func (r *Reader) LinksFrom(p Pos) (links []Link) {
	var rec index.Record
	r.Extras(p, &rec)
	for _, l := range rec.Links {
		target := r.Find(l.To)
		if target == NoPos {
			chunk.Failf("a link of vertex %d leads to no vertex", p)
		}
		links = append(links, Link{Kind: l.Kind, Other: target})
	}
	return links
}

// LinksTo returns the links that lead to a vertex.
func (r *Reader) LinksTo(p Pos) (links []Link) {
	name := string(r.Name(p))
	var rec index.Record
	for _, source := range r.LinkSources(name) {
		r.Extras(source, &rec)
		for _, l := range rec.Links {
			if l.To == name {
				links = append(links, Link{Kind: l.Kind, Other: source})
			}
		}
	}
	return links
}

// LinkSources returns, in rising order, vertices among which are all those that
// have a link to a name. The caller checks their records.
func (r *Reader) LinkSources(name string) []Pos { return r.linkTable().find(r, tagOf(name)) }

func (w *Writer) addLinkSource(target string, source Pos) { w.linkTable().add(MakeKey(target, source)) }

func (r *Reader) verifyLinkChains() { r.linkTable().verify(r) }
