package layout

import (
	"runtime"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

// Names and aliases resolve through two hash tables with linear probing: a
// tight one that a rewrite fills, and one for later keys that doubles as it
// fills. Entries are never deleted; a hit counts only if the vertex is in use
// and has that name or alias.

// A Key is a slot of a table, or 0 if the slot is empty:
//
//	bits 32-63  the tag: the high half of the hash of a name or an alias
//	bits 0-31   a position plus one
type Key uint64

const keySize = 8

// MakeKey returns the slot that maps a name or an alias to p.
func MakeKey(text string, p Pos) Key { return keyOf(tagOf(text), p) }

func keyOf(tag uint32, p Pos) Key { return Key(tag)<<32 | Key(p+1) }

func tagOf(text string) uint32 { return uint32(xxhash.Sum64String(text) >> 32) }

func (k Key) tag() uint32 { return uint32(k >> 32) }
func (k Key) pos() Pos    { return Pos(k) - 1 }

func slotsOf(c *chunk.Column) uint32 { return uint32(uint64(c.Len()) / keySize) }

// homeSlot returns the slot at which the probe for a tag starts.
func homeSlot(tag, slots uint32) uint32 { return uint32(uint64(tag) * uint64(slots) >> 32) }

// probe returns the first position under tag that match accepts.
func (r *Reader) probe(tag uint32, match func(Pos) bool) Pos {
	for _, id := range [...]columnID{colKeys, colRecentKeys} {
		c := &r.col[id]
		slots := slotsOf(c)
		i := homeSlot(tag, slots)
		for range slots {
			k := Key(le.Uint64(at(c, i, keySize)))
			if k == 0 {
				break
			}
			if k.tag() == tag && match(k.pos()) {
				return k.pos()
			}
			i++
			if i == slots {
				i = 0
			}
		}
	}
	return NoPos
}

// Find returns the vertex with exactly this name, or NoPos.
func (r *Reader) Find(name string) Pos {
	return r.probe(tagOf(name), func(p Pos) bool {
		v := le.Uint64(r.vertex(p))
		return v>>(8*flagsAt)&retiredFlag == 0 && string(ref(v&nameMask).in(&r.col[colNames])) == name
	})
}

// Prefetch brings into the processor's cache what Find will read for names. One
// Find waits for a slot, then a vertex, then a name; here each of those steps is
// taken for many names in a row, so that the waits overlap.
func (r *Reader) Prefetch(names []string) {
	const width = 64
	var tags [width]uint32
	var found [width]Pos
	var wanted [width][]byte
	keys := &r.col[colKeys]
	slots := slotsOf(keys)
	for names := range slices.Chunk(names, width) {
		for i, name := range names {
			tags[i] = tagOf(name)
			wanted[i] = at(keys, homeSlot(tags[i], slots), keySize)[:keySize]
		}
		touch(wanted[:len(names)])
		n := 0
		for _, tag := range tags[:len(names)] {
			if p := r.probe(tag, func(Pos) bool { return true }); p != NoPos {
				found[n] = p
				wanted[n] = r.vertex(p)[:vertexSize]
				n++
			}
		}
		touch(wanted[:n])
		for i, p := range found[:n] {
			wanted[i] = r.Name(p)
		}
		touch(wanted[:n])
	}
}

// touch reads both ends of each slice, in a loop so short that the processor
// has many reads under way at once.
func touch(wanted [][]byte) {
	var read byte
	for _, b := range wanted {
		if len(b) > 0 {
			read += b[0] + b[len(b)-1]
		}
	}
	runtime.KeepAlive(read) // or the compiler drops the reads
}

// FindAlias returns the vertex with this alias, or NoPos.
func (r *Reader) FindAlias(alias string) Pos {
	return r.probe(tagOf(alias), func(p Pos) bool {
		if r.Retired(p) {
			return false
		}
		_, found := slices.BinarySearch(r.SharedTexts(p).Aliases, alias)
		return found
	})
}

// SetKeys fills the table of a new file.
func (w *Writer) SetKeys(keys []Key) {
	fillKeys(&w.col[colKeys], keys, len(keys)+len(keys)/3)
	w.enterLabelKeys()
}

// AddKeys enters keys in the table of recent ones, once their records are written.
func (w *Writer) AddKeys(keys []Key) {
	if w.labelTable().chains() > 0 {
		w.enterLabelKeys()
	}
	c := &w.col[colRecentKeys]
	slots := slotsOf(c)
	if (w.RecentKeys+int64(len(keys)))*4 > int64(slots)*3 {
		// The table would be over three quarters full, so make a larger one.
		for i := range slots {
			if k := Key(le.Uint64(at(c, i, keySize))); k != 0 {
				keys = append(keys, k)
			}
		}
		w.RecentKeys = int64(len(keys))
		fillKeys(c, keys, 3*len(keys))
		return
	}
	current := currentKeys{map[Pos]bool{}, map[Key]bool{}}
	for _, k := range keys {
		// A key that moves takes over its old slot, or a branch that moves with
		// every commit would make an ever longer probe.
		for i := homeSlot(k.tag(), slots); ; i = (i + 1) % slots {
			old := Key(le.Uint64(at(c, i, keySize)))
			if old == 0 {
				w.RecentKeys++
			} else if old != k && (old.tag() != k.tag() || current.has(&w.Reader, old)) {
				continue
			}
			le.PutUint64(edit(c, i, keySize), uint64(k))
			break
		}
	}
}

// currentKeys holds the keys of the names and aliases of some vertices.
type currentKeys struct {
	read map[Pos]bool
	keys map[Key]bool
}

// has reports whether a key's vertex is in use and has a name or an alias with
// its hash. It reads each vertex once.
func (c *currentKeys) has(r *Reader, k Key) bool {
	p := k.pos()
	if !c.read[p] && !r.Retired(p) {
		c.read[p] = true
		var rec index.Record
		r.Texts(p, &rec)
		for _, text := range append(rec.Aliases, string(r.Name(p))) {
			c.keys[MakeKey(text, p)] = true
		}
	}
	return c.keys[k]
}

// fillKeys replaces c with a table of the keys. It has one slot more than asked
// for, so that every probe ends.
func fillKeys(c *chunk.Column, keys []Key, slots int) {
	table := make([]Key, slots+1)
	for _, k := range keys {
		i := int(homeSlot(k.tag(), uint32(len(table))))
		for table[i] != 0 {
			i++
			if i == len(table) {
				i = 0
			}
		}
		table[i] = k
	}
	c.Reset()
	for i, k := range table {
		le.PutUint64(edit(c, uint32(i), keySize), uint64(k))
	}
}
