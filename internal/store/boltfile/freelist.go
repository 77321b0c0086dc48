package boltfile

import (
	"os"
	"slices"
)

// The content of a freelist page is the ids of the free pages, in rising order.
// It has no checksum. If the count in the page's header is longListCount, the
// true count comes first, in the place of an id.
const (
	pageIDSize    = 8
	longListCount = 0xFFFF
)

// readFreelist returns the free pages, and the number of overflow pages that the
// list itself takes. bbolt loads the list unchecked when it opens for writing.
func readFreelist(f *os.File, m meta) (free []pageID, overflow uint64, err error) {
	errDamaged := damaged("the list of free pages is damaged")
	if m.freelist < metaPages || m.freelist >= m.pages {
		return nil, 0, errDamaged
	}
	var first page
	first, err = readPages(f, m.freelist, 1)
	if err != nil {
		return nil, 0, err
	}
	if len(first) < pageSize || first.id() != m.freelist || first.kind() != freelistPage {
		return nil, 0, errDamaged
	}

	// The list must end within the file. It also cannot take more than twice the
	// room that the ids of all the pages would, which bounds what is read here.
	overflow = first.overflow()
	maxOverflow := 2*uint64(m.pages)*pageIDSize/pageSize + 1
	if overflow >= uint64(m.pages-m.freelist) || overflow > maxOverflow {
		return nil, 0, errDamaged
	}
	whole, err := readPages(f, m.freelist, int(overflow)+1)
	if err != nil {
		return nil, 0, err
	}

	ids := whole[pageHeaderSize:]
	count := uint64(first.count())
	if count == longListCount {
		count = native.Uint64(ids)
		ids = ids[pageIDSize:]
	}
	if count > uint64(len(ids)/pageIDSize) {
		return nil, 0, errDamaged
	}
	previous := pageID(metaPages - 1)
	for i := range count {
		id := pageID(native.Uint64(ids[i*pageIDSize:]))
		if id <= previous || id >= m.pages {
			return nil, 0, errDamaged
		}
		free = append(free, id)
		previous = id
	}
	return free, overflow, nil
}

// checkFreelist returns the free pages of commit m, or an error if one is in use,
// since a commit would overwrite it. It reads the branches, and only those leaves
// that come just before a free page.
func (t *tree) checkFreelist(f *os.File, m meta) ([]pageID, error) {
	free, overflow, err := readFreelist(f, m)
	if err != nil || len(free) == 0 {
		return nil, err
	}
	nodes := t.nodes()
	slices.Sort(nodes)
	for _, id := range free {
		holdsList := id >= m.freelist && id <= m.freelist+pageID(overflow)
		if holdsList || t.isPartOfNode(id, nodes) {
			return nil, damaged("page %d is both free and in use", id)
		}
	}
	return free, nil
}

// isPartOfNode reports whether a page is one of the sorted nodes, or an overflow
// page of one.
func (t *tree) isPartOfNode(id pageID, nodes []pageID) bool {
	firstGreater, _ := slices.BinarySearch(nodes, id+1)
	if firstGreater == 0 {
		return false
	}
	start := nodes[firstGreater-1]
	node, _ := t.page(start) // a damaged node counts as having no overflow
	return id == start || id < start+pageID(len(node)/pageSize)
}

// nodes returns the first page of each branch and leaf that damage does not hide.
func (t *tree) nodes() []pageID {
	all := []pageID{t.root}
	for _, name := range bucketNames {
		root, err := t.bucket(name)
		if err != nil || root == nil || root.id() == 0 { // an inline page has no number
			continue
		}
		level := []pageID{root.id()}
		for height := 0; len(level) > 0 && height < maxHeight; height++ {
			all = append(all, level...)
			level = t.children(level)
		}
	}
	return all
}

// children returns the level of a tree below the given one. It stops at the first
// leaf, because all the leaves are on one level.
func (t *tree) children(level []pageID) []pageID {
	var children []pageID
	for _, id := range level {
		p, err := t.page(id)
		if err != nil || !p.isNode() {
			continue
		}
		if p.kind() == leafPage || pageID(len(children)) > t.pages() {
			break
		}
		for i := range p.count() {
			e, _ := p.element(i)
			children = append(children, e.child)
		}
	}
	return children
}
