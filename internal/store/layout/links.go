package layout

import (
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

// A hash table with chaining finds a link from its far end. An item of
// names/link-heads is a u32: the number of its chain's first entry plus one, or 0.
// A target's chain is the home slot of its name's tag. An entry of
// names/link-sources is:
//
//	0  u32  the tag of the target's name
//	4  u32  the position of the vertex that holds the link
//	8  u32  the number of the next entry plus one, which is lower, or 0 at the end
//
// Entries are never deleted. One counts only if its vertex is in use and has the link.
const (
	linkSourceAt  = 4
	nextLinkAt    = 8
	linkEntrySize = 12
)

func (r *Reader) linkChains() uint32  { return uint32(r.col[colLinkHeads].Len() / listHeadSize) }
func (r *Reader) linkEntries() uint32 { return uint32(r.col[colLinkSources].Len() / linkEntrySize) }

// A Link is a named link, seen from one of its ends.
type Link struct {
	Kind  string
	Other Pos
}

// HasLinks reports whether any vertex may have a link.
func (r *Reader) HasLinks() bool { return r.linkChains() > 0 }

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
func (r *Reader) LinkSources(name string) (sources []Pos) {
	if r.linkChains() == 0 {
		return nil
	}
	tag := tagOf(name)
	above := r.linkEntries() + 1
	for n := le.Uint32(at(&r.col[colLinkHeads], homeSlot(tag, r.linkChains()), listHeadSize)); n != 0; {
		if n >= above {
			chunk.Failf("a chain of links does not lead to earlier entries")
		}
		entry := at(&r.col[colLinkSources], n-1, linkEntrySize)
		if source := posAt(entry, linkSourceAt); le.Uint32(entry) == tag && !r.Retired(source) {
			sources = append(sources, source)
		}
		above = n
		n = le.Uint32(entry[nextLinkAt:])
	}
	slices.Sort(sources)
	return slices.Compact(sources)
}

// addLinkSource enters a link in the table, which it keeps at no more than two
// entries to a chain.
func (w *Writer) addLinkSource(target string, source Pos) {
	added := w.linkEntries()
	entry := edit(&w.col[colLinkSources], added, linkEntrySize)
	le.PutUint32(entry, tagOf(target))
	le.PutUint32(entry[linkSourceAt:], uint32(source))

	first := added
	if added >= 2*w.linkChains() {
		w.col[colLinkHeads].Reset()
		w.col[colLinkHeads].Grow(int64(added+1) * listHeadSize)
		first = 0
	}
	for n := first; n <= added; n++ {
		entry := edit(&w.col[colLinkSources], n, linkEntrySize)
		head := edit(&w.col[colLinkHeads], homeSlot(le.Uint32(entry), w.linkChains()), listHeadSize)
		le.PutUint32(entry[nextLinkAt:], le.Uint32(head))
		le.PutUint32(head, n+1)
	}
}

// verifyLinkChains abandons the read unless every entry is on its own chain.
func (r *Reader) verifyLinkChains() {
	heads := make([]uint32, r.linkChains())
	for n := range r.linkEntries() {
		entry := at(&r.col[colLinkSources], n, linkEntrySize)
		head := &heads[homeSlot(le.Uint32(entry), r.linkChains())]
		if le.Uint32(entry[nextLinkAt:]) != *head || posAt(entry, linkSourceAt) >= r.Count() {
			chunk.Failf("entry %d of the table of links is out of place", n)
		}
		*head = n + 1
	}
	for i, head := range heads {
		if le.Uint32(at(&r.col[colLinkHeads], uint32(i), listHeadSize)) != head {
			chunk.Failf("chain %d of the table of links has the wrong start", i)
		}
	}
}
