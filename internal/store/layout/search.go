package layout

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
)

// The indexes of this file serve the loose ways of naming a vertex. They are not
// stored: each is made when it is first needed, and cached under one of these keys.
type (
	labelsKey    struct{}
	hexChainsKey struct{}
)

// Fold returns the form in which labels are compared.
func Fold(text string) string {
	return strings.ToLower(strings.ToUpper(norm.NFC.String(text)))
}

// FindLabel returns the vertices with this label, ignoring case. The slice belongs
// to the reader.
func (r *Reader) FindLabel(label string) []Pos {
	return Cached(r, labelsKey{}, r.readLabels)[Fold(label)]
}

func (r *Reader) readLabels() map[string][]Pos {
	labels := map[string][]Pos{}
	var rec index.Record
	for p := range r.Detailed() {
		r.Texts(p, &rec)
		if rec.Label != "" && !r.Retired(p) {
			folded := Fold(rec.Label)
			labels[folded] = append(labels[folded], p)
		}
	}
	return labels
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

// FindPrefix returns the vertices with a name or an alias that has 40 or 64
// hexadecimal digits and begins with prefix, in either case.
func (r *Reader) FindPrefix(prefix string) (found []Pos) {
	if len(prefix) < MinPrefix || !isHex(prefix) {
		return nil
	}
	chains := Cached(r, hexChainsKey{}, r.readHexChains)
	chain, _ := strconv.ParseUint(prefix[:MinPrefix], 16, 16) // it is hexadecimal
	for p := chains.first[chain] - 1; p != NoPos; p = chains.next[p] - 1 {
		r.Stop.Poll()
		name := r.Name(p)
		if len(name) >= len(prefix) && bytes.EqualFold(name[:len(prefix)], []byte(prefix)) && isHex(name) {
			found = append(found, p)
		}
	}
	for _, alias := range chains.aliases[strings.ToLower(prefix[:MinPrefix])] {
		if strings.HasPrefix(alias.text, strings.ToLower(prefix)) && !slices.Contains(found, alias.owner) {
			found = append(found, alias.owner)
		}
	}
	return found
}

// hexChains link the hexadecimal names that share their first four digits. Each
// number is a position plus one, or 0 for none.
type hexChains struct {
	first []Pos // by the four digits
	next  []Pos // by position

	aliases map[string][]hexAlias // by the four digits
}

// A hexAlias is an id that stands for a vertex, as a tag's does for its commit.
type hexAlias struct {
	text  string // in lower case
	owner Pos
}

func (r *Reader) readHexAliases() map[string][]hexAlias {
	const shortest = 40
	aliases := map[string][]hexAlias{}
	var rec index.Record
	for p := range r.Detailed() {
		if r.detailRef(p).length() < shortest || r.Retired(p) {
			continue
		}
		r.Texts(p, &rec)
		for _, alias := range rec.Aliases {
			if (len(alias) == 40 || len(alias) == 64) && isHex(alias) {
				alias = strings.ToLower(alias)
				aliases[alias[:MinPrefix]] = append(aliases[alias[:MinPrefix]], hexAlias{alias, p})
			}
		}
	}
	return aliases
}

func (r *Reader) readHexChains() hexChains {
	c := hexChains{first: make([]Pos, 1<<16), next: make([]Pos, r.Count()), aliases: r.readHexAliases()}
	for p := range r.Live {
		if name := r.Name(p); len(name) == 40 || len(name) == 64 {
			if chain, err := strconv.ParseUint(string(name[:MinPrefix]), 16, 16); err == nil {
				c.next[p] = c.first[chain]
				c.first[chain] = p + 1
			}
		}
	}
	return c
}
