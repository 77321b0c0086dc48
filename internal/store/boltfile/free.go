package boltfile

import (
	"os"
	"slices"
)

// checkFree makes sure that no free page is in use. The freelist has no
// checksum, and a commit would overwrite such a page. It reads the branches,
// and of the leaves only those next to free pages.
func (t *tree) checkFree(f *os.File) error {
	m, _, err := vet(f)
	if err != nil {
		return err
	}
	free, overflow, err := freePages(f, m)
	if err != nil || len(free) == 0 {
		return err
	}
	used := t.nodes()
	slices.Sort(used)
	for _, id := range free {
		inUse := id >= m.freelist && id <= m.freelist+pageID(overflow)
		if above, _ := slices.BinarySearch(used, id+1); above > 0 {
			start := used[above-1]
			p, _ := t.page(start) // a damaged page spans nothing
			inUse = inUse || id == start || id < start+pageID(len(p)/pageSize)
		}
		if inUse {
			return damaged("page %d is both free and in use", id)
		}
	}
	return nil
}

// nodes returns the first page of each branch and leaf that damage does not hide.
func (t *tree) nodes() []pageID {
	all := []pageID{t.root}
	for _, name := range bucketNames {
		top, err := t.bucket(name)
		if err != nil || top == nil || top.id() == 0 { // an inline page has no number
			continue
		}
		level := []pageID{top.id()}
		for height := 0; len(level) > 0 && height < maxHeight; height++ {
			all, level = append(all, level...), t.below(level)
		}
	}
	return all
}

// below returns the children of one level of a tree. If any is a leaf, all are.
func (t *tree) below(level []pageID) (children []pageID) {
	for _, id := range level {
		p, err := t.page(id)
		if err != nil || !p.isNode() {
			continue
		}
		if p.flags() == leafPage || pageID(len(children)) > t.pages() {
			break
		}
		for i := range p.count() {
			e, _ := p.element(i)
			children = append(children, e.child)
		}
	}
	return children
}
