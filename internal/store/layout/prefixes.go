package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/index"
)

// MinPrefix is the fewest digits that abbreviate an object id.
const MinPrefix = 4

func isHex(s string) bool {
	for i := range len(s) {
		if hexDigits[s[i]/64]>>(s[i]%64)&1 == 0 {
			return false
		}
	}
	return true
}

// hexDigits has a bit for each byte. Comparing ranges instead would mispredict a
// branch at every other digit.
var hexDigits = [4]uint64{0x3ff << '0', 0x3f<<('A'-64) | 0x3f<<('a'-64)}

// isObjectID reports whether a text has 40 or 64 hexadecimal digits.
func isObjectID(s string) bool { return (len(s) == 40 || len(s) == 64) && isHex(s) }

// A prefixIndex chains the vertices by the first four digits of their object ids. It is
// made in memory when first needed: stored, it would add a tenth to the size of a
// history and to the time of its build.
type prefixIndex struct {
	first   [1 << (4 * MinPrefix)]uint32 // the number of an entry plus one, or 0
	entries []prefixEntry
}

type prefixEntry struct {
	pos  Pos
	next uint32 // as first
}

type prefixIndexKey struct{}

func (r *Reader) indexPrefixes() *prefixIndex {
	x := new(prefixIndex)
	var rec index.Record
	for p := range r.Live {
		if name := r.Name(p); len(name) == 40 || len(name) == 64 {
			x.add(string(name[:MinPrefix]), p)
		}
		if r.DetailBytes(p) == 0 {
			continue
		}
		r.Texts(p, &rec)
		for _, alias := range rec.Aliases {
			if isObjectID(alias) {
				x.add(alias[:MinPrefix], p)
			}
		}
	}
	return x
}

// add enters a vertex under four digits, if they are hexadecimal.
func (x *prefixIndex) add(digits string, p Pos) {
	if !isHex(digits) {
		return
	}
	head := x.head(digits)
	x.entries = append(x.entries, prefixEntry{pos: p, next: *head})
	*head = uint32(len(x.entries))
}

func (x *prefixIndex) head(digits string) *uint32 {
	chain, _ := strconv.ParseUint(digits, 16, 4*MinPrefix) // they are hexadecimal
	return &x.first[chain]
}

// FindPrefix returns, in rising order, the vertices with a name or an alias that has
// 40 or 64 hexadecimal digits and begins with prefix, in either case.
func (r *Reader) FindPrefix(prefix string) (found []Pos) {
	if len(prefix) < MinPrefix || !isHex(prefix) {
		return nil
	}
	abbreviates := func(id string) bool {
		return len(id) >= len(prefix) && strings.EqualFold(id[:len(prefix)], prefix) && isObjectID(id)
	}
	x := Cached(r, prefixIndexKey{}, r.indexPrefixes)
	for n := *x.head(prefix[:MinPrefix]); n != 0; n = x.entries[n-1].next {
		p := x.entries[n-1].pos
		if abbreviates(string(r.Name(p))) || slices.ContainsFunc(r.SharedTexts(p).Aliases, abbreviates) {
			found = append(found, p)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
