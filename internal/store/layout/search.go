package layout

import (
	"bytes"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
)

// searchIndexes serve the loose ways of naming a vertex.
// They are not stored: each is made when a reader first needs it.
type searchIndexes struct {
	mu     sync.Mutex
	labels map[string][]Pos
	// Hexadecimal names are chained by their first four digits.
	firstHex, nextHex []Pos
}

// Fold returns the form in which labels are compared.
func Fold(text string) string {
	return strings.ToLower(strings.ToUpper(norm.NFC.String(text)))
}

// FindLabel returns the vertices with this label, ignoring case. The slice belongs
// to the reader.
func (r *Reader) FindLabel(label string) []Pos {
	s := &r.search
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.labels == nil {
		labels := map[string][]Pos{}
		var rec index.Record
		for p := range r.Detailed() {
			r.Texts(p, &rec)
			if rec.Label != "" && !r.Retired(p) {
				folded := Fold(rec.Label)
				labels[folded] = append(labels[folded], p)
			}
		}
		s.labels = labels
	}
	return s.labels[Fold(label)]
}

// MinPrefix is the fewest digits that abbreviate a hexadecimal name.
const MinPrefix = 4

func isHex[T string | []byte](s T) bool {
	for i := range len(s) {
		if c := s[i]; (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'f') {
			return false
		}
	}
	return true
}

// FindPrefix returns the vertices whose names have 40 or 64 hexadecimal digits
// and begin with prefix, in either case.
func (r *Reader) FindPrefix(prefix string) (found []Pos) {
	if len(prefix) < MinPrefix || !isHex(prefix) {
		return nil
	}
	first, next := r.hexChains()
	chain, _ := strconv.ParseUint(prefix[:MinPrefix], 16, 16) // it is hexadecimal
	for p := first[chain] - 1; p != NoPos; p = next[p] - 1 {
		name := r.Name(p)
		if len(name) >= len(prefix) && bytes.EqualFold(name[:len(prefix)], []byte(prefix)) && isHex(name) {
			found = append(found, p)
		}
	}
	return found
}

// hexChains returns the heads of the chains, by their four digits, and the
// successor of each position. Each is a position plus one, or 0 for none.
func (r *Reader) hexChains() (first, next []Pos) {
	s := &r.search
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.firstHex == nil {
		first, next = make([]Pos, 1<<16), make([]Pos, r.Count())
		for p := range r.Live {
			if name := r.Name(p); len(name) == 40 || len(name) == 64 {
				if chain, err := strconv.ParseUint(string(name[:MinPrefix]), 16, 16); err == nil {
					next[p] = first[chain]
					first[chain] = p + 1
				}
			}
		}
		s.firstHex, s.nextHex = first, next
	}
	return s.firstHex, s.nextHex
}
