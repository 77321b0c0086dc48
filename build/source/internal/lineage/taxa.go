package lineage

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/internal/support/lazy"
)

// rankOf has the rank that each prefix stands for.
var rankOf = map[string]string{
	"d": "domain", "sk": "superkingdom", "k": "kingdom", "p": "phylum", "c": "class",
	"o": "order", "f": "family", "g": "genus", "s": "species", "t": "strain",
}

// tops are how a lineage without prefixes may be known to begin.
var tops = []string{"bacteria", "archaea", "eukaryota", "eukarya", "viruses", "fungi", "cellular organisms"}

var (
	// numberedPrefix is SILVA's, for QIIME.
	numberedPrefix = lazy.Regexp(`^D_\d\d?$`)
	// confidence follows each taxon in what mothur writes.
	confidence = lazy.Regexp(`\([\d.]+\)$`)
)

// cutPrefix parts a taxon such as g__Roda. One without a prefix is all name.
func cutPrefix(taxon string) (prefix, name string, found bool) {
	prefix, name, found = strings.Cut(taxon, "__")
	isLetters := len(prefix) <= 2 && strings.Trim(prefix, "abcdefghijklmnopqrstuvwxyz") == ""
	if found && (isLetters || numberedPrefix().MatchString(prefix)) {
		return prefix, strings.TrimSpace(name), true
	}
	return "", taxon, false
}

// countPrefixed returns how many of a cell's taxa have a prefix.
func countPrefixed(cell string) (n int) {
	for taxon := range strings.SplitSeq(cell, ";") {
		if _, _, found := cutPrefix(strings.TrimSpace(taxon)); found {
			n++
		}
	}
	return n
}

// beginsAtTop reports whether a cell's first taxon has a prefix or is a domain of life.
func beginsAtTop(cell string) bool {
	first, rest, _ := strings.Cut(cell, ";")
	if strings.EqualFold(first, "root") {
		first, _, _ = strings.Cut(rest, ";")
	}
	first = strings.TrimSpace(first)
	if _, name, found := cutPrefix(first); found {
		return !strings.ContainsAny(name, "\t|")
	}
	first, _, _ = strings.Cut(first, "(")
	return slices.Contains(tops, strings.ToLower(first))
}

// isUnassigned reports whether a cell says that there is no lineage.
func isUnassigned(cell string) bool {
	if strings.Contains(cell, "__") {
		return false
	}
	first, _, _ := strings.Cut(strings.ToLower(cell), ";")
	word, _, _ := strings.Cut(first, " ") // GTDB-Tk writes "Unclassified Bacteria"
	return slices.Contains([]string{"", "-", "na", "n/a", "none", "unassigned", "unclassified", "unknown"}, word) || first == "no blast hit"
}
