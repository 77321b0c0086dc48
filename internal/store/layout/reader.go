// Package layout gives the columns of a database their meaning. Each file here
// holds one structure: its bytes, how it is read, and how it is written.
//
// Reads panic on damage, as package chunk describes; callers defer chunk.Catch.
package layout

import (
	"encoding/binary"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/runs"
	"github.com/lcadb/lcadb/internal/support/stop"
)

type (
	// A Pos is the position of a vertex. Parents come before children.
	Pos = runs.Pos
	// A Digest identifies a graph of record.
	Digest = index.Digest
)

// NoPos stands for no vertex.
const NoPos = ^Pos(0)

var le = binary.LittleEndian

// A columnID is a column's number in the format.
type columnID uint8

const (
	colVertices columnID = iota
	colNames
	colParents
	colDetailRefs
	colDetails
	colKeys
	colRecentKeys
	colOrder
	colComponents
	colDAGParents
	colLastChild
	colSiblings
	colClosure
	colBitmaps
	colClusters
	colPathTops
	colCore
	colCells
	colExits
	colSkeleton
	colJunctions
	colLog
	colTopMasks
	colExtraRefs
	colExtras
	colLinkHeads
	colLinkSources
	colLabelKeys
	colLabelEntries
	colTileDirectory
	colTileBlocks
	colTiles
	columnCount
)

// A Section is a group of columns that is sized, checked and rebuilt as one.
type Section string

// The sections. All but Graph and Log are derived.
const (
	Graph         Section = "graph"
	Names         Section = "names"
	Order         Section = "order"
	Children      Section = "children"
	Closure       Section = "closure"
	Clusters      Section = "clusters"
	LCATable      Section = "lca_table"
	JunctionTable Section = "junction_table"
	Log           Section = "log"
)

// Sections lists the sections in the order of their columns.
var Sections = []Section{Graph, Names, Order, Children, Closure, Clusters, LCATable, JunctionTable, Log}

var columns = [columnCount]struct {
	section Section
	name    string
}{
	colVertices:    {Graph, "graph/vertices"},
	colNames:       {Graph, "graph/names"},
	colParents:     {Graph, "graph/parents"},
	colDetailRefs:  {Graph, "graph/detail-refs"},
	colDetails:     {Graph, "graph/details"},
	colKeys:        {Names, "names/keys"},
	colRecentKeys:  {Names, "names/recent-keys"},
	colOrder:       {Order, "order/places"},
	colComponents:  {Order, "order/components"},
	colDAGParents:  {Order, "order/links"},
	colLastChild:   {Children, "children/last"},
	colSiblings:    {Children, "children/siblings"},
	colClosure:     {Closure, "closure/sets"},
	colBitmaps:     {Closure, "closure/bitmaps"},
	colClusters:    {Clusters, "clusters/members"},
	colPathTops:    {Clusters, "clusters/path-tops"},
	colCore:        {LCATable, "lca_table/core"},
	colCells:       {LCATable, "lca_table/cells"},
	colExits:       {Clusters, "clusters/exits"},
	colSkeleton:    {JunctionTable, "junction_table/skeleton"},
	colJunctions:   {JunctionTable, "junction_table/cells"},
	colLog:         {Log, "log/entries"},
	colTopMasks:    {Clusters, "clusters/crests"},
	colExtraRefs:   {Graph, "graph/extra-refs"},
	colExtras:      {Graph, "graph/extras"},
	colLinkHeads:   {Names, "names/link-heads"},
	colLinkSources: {Names, "names/link-sources"},

	colLabelKeys:     {Names, "names/label-keys"},
	colLabelEntries:  {Names, "names/label-entries"},
	colTileDirectory: {LCATable, "lca_table/directory"},
	colTileBlocks:    {LCATable, "lca_table/blocks"},
	colTiles:         {LCATable, "lca_table/tiles"},
}

// columnShift is where a key holds the number of its column.
const columnShift = 48

// key returns the key of the first chunk of a column.
func (id columnID) key() boltfile.Key {
	section := boltfile.DerivedSection
	switch columns[id].section {
	case Graph:
		section = boltfile.GraphSection
	case Log:
		section = boltfile.LogSection
	}
	return section | boltfile.Key(id)<<columnShift
}

// A Reader reads one commit. Goroutines may share it.
type Reader struct {
	*Commit
	// Stop abandons this reader's work, and not that of others of the commit. The
	// reads of parents, children and texts poll it, as do comparisons and every
	// long loop here. So a search that is made of those stops when it is raised.
	Stop stop.Signal
}

// A Commit is what the readers of one commit share.
type Commit struct {
	Manifest
	// Stamp is not zero, and tells this Commit from the others of the process.
	Stamp uint32

	tx    *boltfile.Tx
	store *chunk.Store
	col   [columnCount]chunk.Column
	cache sync.Map // of *cacheSlot, by the keys given to Cached
}

var stamps atomic.Uint32

// NewReader reads the commit of tx, for as long as tx lasts.
func NewReader(tx *boltfile.Tx) (_ *Reader, err error) {
	defer chunk.Catch(&err)
	r := &Reader{Commit: &Commit{tx: tx}}
	if err := r.decode(tx.Head()); err != nil {
		return nil, err
	}
	if tx.Version() == 1 {
		r.ignorePlainTables()
	}
	r.open()
	if r.col[colVertices].Len()/vertexSize > MaxVertices || r.Vertices < 0 || r.Vertices > int64(r.Count()) {
		chunk.Failf("the manifest's counts are impossible")
	}
	if len(r.TopSet) > TopSetSize || slices.ContainsFunc(r.TopSet, func(p Pos) bool { return p >= r.Count() }) {
		chunk.Failf("the manifest's top set is impossible")
	}
	return r, nil
}

func (r *Reader) open() {
	for r.Stamp == 0 {
		r.Stamp = stamps.Add(1)
	}
	r.store = chunk.NewStore(r.tx, r.Tail)
	for id := range columnCount {
		var e chunk.Extent
		if int(id) < len(r.Extents) {
			e = r.Extents[id]
		}
		r.store.Open(&r.col[id], columns[id].name, id.key(), e)
	}
}

// Tx returns the transaction being read.
func (r *Reader) Tx() *boltfile.Tx { return r.tx }

// Bytes returns the size of a section.
func (r *Reader) Bytes(s Section) (n int64) {
	for id := range columnCount {
		if columns[id].section == s {
			n += r.col[id].Len()
		}
	}
	return n
}

// at returns item i of a column whose items have the given width. It inlines,
// so the width is a constant and the division a multiplication.
func at(c *chunk.Column, i, width uint32) []byte {
	return c.Chunk(i / (chunk.Size / width))[i%(chunk.Size/width)*width:]
}

// A ref locates bytes in a column: an offset in its low 40 bits, and a length
// in its high 24.
type ref uint64

const (
	refSize       = 8
	refOffsetBits = 40
	maxRefLength  = 1<<24 - 1
)

func makeRef(off int64, n int) ref { return ref(off) | ref(n)<<refOffsetBits }

func (r ref) offset() int64 { return int64(r & (1<<refOffsetBits - 1)) }
func (r ref) length() int   { return int(r >> refOffsetBits) }

// in returns the bytes that r locates in c.
func (r ref) in(c *chunk.Column) []byte { return c.Bytes(r.offset(), r.length(), nil) }

// A PosList is a stored list of positions.
type PosList []byte

// posSize is the size of a stored position.
const posSize = 4

// Len returns the number of positions.
func (l PosList) Len() int { return len(l) / posSize }

// At returns position i.
func (l PosList) At(i int) Pos { return Pos(le.Uint32(l[posSize*i:])) }

// All yields the positions in order.
func (l PosList) All(yield func(Pos) bool) {
	for ; len(l) >= posSize; l = l[posSize:] {
		if !yield(Pos(le.Uint32(l))) {
			return
		}
	}
}

// With appends a position.
func (l PosList) With(p Pos) PosList { return le.AppendUint32(l, uint32(p)) }

// posAt returns the position stored at an offset within an item.
func posAt(item []byte, offset int) Pos { return Pos(le.Uint32(item[offset:])) }
