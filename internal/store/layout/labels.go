package layout

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/internal/store/chunk"
)

// A chainTable, in names/label-keys and names/label-entries, has each labelled vertex
// under the tag of its folded label.
//
// A file of format 1 has no chains. Its keys are gathered in memory when first needed.
func (r *Reader) labelTable() chainTable {
	return chainTable{&r.col[colLabelKeys], &r.col[colLabelEntries], "labels"}
}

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

// labelKeys returns, in rising order, the keys that the records call for.
func (r *Reader) labelKeys() (keys []Key) {
	for p := range r.Detailed() {
		r.Stop.Poll()
		if label := r.Label(p); label != "" && !r.Retired(p) {
			keys = append(keys, keyOf(foldedTag(label), p))
		}
	}
	slices.Sort(keys)
	return keys
}

// labelKeysKey is the cache key of the labelKeys of a file that stores none.
type labelKeysKey struct{}

// labelCandidates returns, in rising order, vertices among which are all those with a tag.
func (r *Reader) labelCandidates(tag uint32) (found []Pos) {
	if t := r.labelTable(); t.chains() > 0 {
		return t.find(r, tag)
	}
	keys := Cached(r, labelKeysKey{}, r.labelKeys)
	first, _ := slices.BinarySearch(keys, keyOf(tag, 0))
	for i := first; i < len(keys) && keys[i].tag() == tag; i++ {
		found = append(found, keys[i].pos())
	}
	return found
}

// FindLabel returns the vertices with this label, ignoring case, in rising order.
func (r *Reader) FindLabel(label string) []Pos {
	found := r.labelCandidates(foldedTag(label))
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

// NoteLabel notes the label that a position is about to get. It is entered by the
// next SetKeys or AddKeys, unless the position has that key already.
func (w *Writer) NoteLabel(p Pos, label string) {
	if label == "" {
		return
	}
	tag := foldedTag(label)
	if old := w.Label(p); old == "" || foldedTag(old) != tag {
		w.newLabelKeys = append(w.newLabelKeys, keyOf(tag, p))
	}
}

// enterLabelKeys stores the keys that were noted.
func (w *Writer) enterLabelKeys() {
	w.labelTable().add(w.newLabelKeys...)
	w.newLabelKeys = nil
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
	for _, k := range r.labelKeys() {
		for len(stored) > 0 && stored[0] < k {
			stored = stored[1:]
		}
		if len(stored) == 0 || stored[0] != k {
			chunk.Failf("the label of %.60q does not lead to it", r.Name(k.pos()))
		}
	}
}
