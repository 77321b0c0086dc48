package layout

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

// One chainTable, in names/label-keys and names/label-entries, serves the loose ways
// of naming a vertex. It has a vertex under the tag of its folded label, and under
// that of the first four digits, folded, of a name or an alias that is an object id.
//
// A file of format 1 has no chains. Its keys are gathered in memory when first needed.
func (r *Reader) labelTable() chainTable {
	return chainTable{&r.col[colLabelKeys], &r.col[colLabelEntries], "labels"}
}

// MinPrefix is the fewest digits that abbreviate an object id.
const MinPrefix = 4

// Fold returns the form in which labels are compared.
func Fold(text string) string {
	return strings.ToLower(strings.ToUpper(norm.NFC.String(text)))
}

// foldedTag returns tagOf(Fold(text)), without allocating if text is short and ASCII.
func foldedTag(text string) uint32 {
	var folded [128]byte
	if len(text) > len(folded) {
		return tagOf(Fold(text))
	}
	for i := range len(text) {
		c := text[i]
		if c >= utf8.RuneSelf {
			return tagOf(Fold(text))
		}
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		folded[i] = c
	}
	return uint32(xxhash.Sum64(folded[:len(text)]) >> 32)
}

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

// appendLooseKeys appends the keys of a label and of some names or aliases.
func appendLooseKeys(keys []Key, p Pos, label string, names ...string) []Key {
	if label != "" {
		keys = append(keys, keyOf(foldedTag(label), p))
	}
	for _, name := range names {
		if isObjectID(name) {
			keys = append(keys, keyOf(foldedTag(name[:MinPrefix]), p))
		}
	}
	return keys
}

// looseKeys returns, in rising order, the keys that the records call for.
func (r *Reader) looseKeys() (keys []Key) {
	var rec index.Record
	for p := range r.Live {
		r.Texts(p, &rec)
		keys = appendLooseKeys(keys, p, rec.Label, rec.Aliases...)
		if name := r.Name(p); len(name) == 40 || len(name) == 64 {
			keys = appendLooseKeys(keys, p, "", string(name))
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// looseKeysKey is the cache key of the looseKeys of a file that stores none.
type looseKeysKey struct{}

// findLoosely returns, in rising order, vertices among which are all those with a tag.
func (r *Reader) findLoosely(tag uint32) (found []Pos) {
	if t := r.labelTable(); t.chains() > 0 {
		return t.find(r, tag)
	}
	keys := Cached(r, looseKeysKey{}, r.looseKeys)
	first, _ := slices.BinarySearch(keys, keyOf(tag, 0))
	for i := first; i < len(keys) && keys[i].tag() == tag; i++ {
		found = append(found, keys[i].pos())
	}
	return found
}

// FindLabel returns the vertices with this label, ignoring case, in rising order.
func (r *Reader) FindLabel(label string) []Pos {
	found := r.findLoosely(foldedTag(label))
	if len(found) == 0 || label == "" {
		return nil
	}
	folded := Fold(label)
	return slices.DeleteFunc(found, func(p Pos) bool {
		r.Stop.Poll()
		stored := r.Label(p)
		return stored != label && Fold(stored) != folded
	})
}

// FindPrefix returns the vertices with a name or an alias that has 40 or 64
// hexadecimal digits and begins with prefix, in either case.
func (r *Reader) FindPrefix(prefix string) []Pos {
	if len(prefix) < MinPrefix || !isHex(prefix) {
		return nil
	}
	abbreviates := func(id string) bool {
		return len(id) >= len(prefix) && strings.EqualFold(id[:len(prefix)], prefix) && isObjectID(id)
	}
	return slices.DeleteFunc(r.findLoosely(foldedTag(prefix[:MinPrefix])), func(p Pos) bool {
		return !abbreviates(string(r.Name(p))) && !slices.ContainsFunc(r.SharedTexts(p).Aliases, abbreviates)
	})
}

// NoteLooseKeys notes the label and the names or aliases of a new position. They are
// entered by the next SetKeys or AddKeys.
func (w *Writer) NoteLooseKeys(p Pos, label string, names ...string) {
	w.newLooseKeys = appendLooseKeys(w.newLooseKeys, p, label, names...)
}

// NoteAmendedKeys is NoteLooseKeys for the record that a stored vertex is about to get.
// It leaves out the keys that the vertex has.
func (w *Writer) NoteAmendedKeys(p Pos, rec *index.Record) {
	keys := appendLooseKeys(nil, p, rec.Label, rec.Aliases...)
	if len(keys) == 0 {
		return
	}
	var stored index.Record
	w.Texts(p, &stored)
	had := appendLooseKeys(nil, p, stored.Label, stored.Aliases...)
	slices.Sort(had)
	for _, k := range keys {
		if _, found := slices.BinarySearch(had, k); !found {
			w.newLooseKeys = append(w.newLooseKeys, k)
		}
	}
}

// enterLooseKeys stores the keys that were noted.
func (w *Writer) enterLooseKeys() {
	w.labelTable().add(w.newLooseKeys...)
	w.newLooseKeys = nil
}

// VerifyLabels abandons the read unless the table of labels, if there is one, is whole
// and has every key that the records call for.
func (r *Reader) VerifyLabels() {
	t := r.labelTable()
	t.verify(r)
	if t.chains() == 0 {
		return
	}
	stored := make([]Key, t.len())
	for n := range stored {
		entry := at(t.entries, uint32(n), chainEntrySize)
		stored[n] = keyOf(le.Uint32(entry), posAt(entry, chainPosAt))
	}
	slices.Sort(stored)
	for _, k := range r.looseKeys() {
		for len(stored) > 0 && stored[0] < k {
			stored = stored[1:]
		}
		if len(stored) == 0 || stored[0] != k {
			chunk.Failf("the label or an abbreviated id of %.60q does not lead to it", r.Name(k.pos()))
		}
	}
}
