package text

import (
	"strings"

	"github.com/lcadb/lcadb/internal/support/lazy"
)

// Separators lists what can stand between fields. The earlier one is the less
// likely to be part of a name, so it wins a tie.
const Separators = "\t;|, "

var (
	declaration = lazy.Regexp(`^(?i)"?sep=([[:punct:]\t ])"?[,;\t ]*(?:\n|$)`)
	quotedField = lazy.Regexp(`(^|[\t;|, ])"(?:[^"]|"")*"`)
	// paddingTab is a tab beside another separator, where it only aligns.
	paddingTab = lazy.Regexp(`([;|,]) *\t+|\t+ *([;|,])`)
	// decimalAtEnd is a last field such as 1,5 after two others.
	decimalAtEnd = lazy.Regexp(`^[^,]*[;|][^,]*[;|] *[-+]?\d*,\d+$`)
	// dictionaryRow is two names and a dictionary.
	dictionaryRow = lazy.Regexp(`^[^{]+[\t;|, ][^{]+([\t;|, ])\{(?:\}|['"].*\})$`)
	// commaWeight is a row of blanks whose only comma is in its weight.
	commaWeight = lazy.Regexp(`^[^ ,]+ +[^ ,]+ +(?:[-+]?\d*,\d+|[A-Za-z]{3,9},? \d\d?,? [^,]+)$`)
)

// DeclaredSeparator consumes a first line such as "sep=;", as Excel reads and
// writes it, and returns the separator. It returns 0 if there is no such line.
func (l *Lines) DeclaredSeparator() byte {
	m := declaration().FindStringSubmatch(l.Head())
	if m == nil {
		return 0
	}
	l.Next()
	return m[1][0]
}

// GuessSeparator returns the separator that splits the most lines of sample,
// or 0 if none has two fields. Blanks count only where the others fail, since
// names hold spaces whenever another separator is in use.
func GuessSeparator(sample string) byte {
	var shapes []string
	for line := range strings.Lines(blankOutQuotes(sample)) {
		if HasContent(line) {
			shapes = append(shapes, shape(trim(line)))
		}
	}
	best, most := byte(0), 0
	for _, c := range []byte(Separators[:len(Separators)-1]) {
		if n, _ := tally(shapes, c); n > most {
			best, most = c, n
		}
	}
	spaced, _ := tally(shapes, Blanks)
	if most == 0 {
		if spaced == 0 {
			return 0
		}
		return Blanks
	}
	_, both := tally(shapes, best)
	mostlyBlanks := spaced-both > most
	// A rare tab stands for a space unless names beside it hold spaces. Any
	// other rare mark is part of a name if blanks split its lines as well.
	if mostlyBlanks && (best == '\t' && both == 0 || best != '\t' && both == most) {
		return Blanks
	}
	return best
}

// tally counts the lines that have c, and those of them that have a space.
func tally(lines []string, c byte) (with, alsoSpace int) {
	for _, line := range lines {
		if strings.IndexByte(line, c) < 0 {
			continue
		}
		with++
		if strings.IndexByte(line, ' ') >= 0 {
			alsoSpace++
		}
	}
	return with, alsoSpace
}

// blankOutQuotes replaces each quoted field with a letter.
func blankOutQuotes(sample string) string {
	if !strings.Contains(sample, `"`) {
		return sample
	}
	var out strings.Builder
	for line := range strings.Lines(sample) {
		out.WriteString(quotedField().ReplaceAllString(line, "${1}q"))
	}
	return out.String()
}

// shape takes out of a line the marks that cannot be its separator.
func shape(line string) string {
	line, _, _ = strings.Cut(line, " # ")
	if strings.Contains(line, "\t") && strings.ContainsAny(line, ";|,") {
		line = paddingTab().ReplaceAllString(line, "$1$2")
	}
	if strings.Contains(line, ",") && strings.Contains(line, " ") && commaWeight().MatchString(line) {
		line = strings.ReplaceAll(line, ",", ".")
	}
	return line
}

// CommaTies reports whether commas split as many lines of sample as a bar or a
// semicolon does. A comma before a space, as in "Lee, Ann", or in a number at the end
// of a row does not count.
func CommaTies(sample string, rival byte) bool {
	if rival != '|' && rival != ';' {
		return false
	}
	for line := range strings.Lines(blankOutQuotes(sample)) {
		if !HasContent(line) || strings.IndexByte(line, rival) < 0 {
			continue
		}
		commas := strings.Count(line, ",") - strings.Count(line, ", ")
		rivals := strings.Count(line, string(rival))
		if commas == 0 || decimalAtEnd().MatchString(trim(line)) || rival == ';' && commas > rivals {
			return false
		}
	}
	return true
}

// DictionarySeparator returns what stands before the Python dictionary that ends each
// line of sample, as in NetworkX's "a b {'weight': 2}". It is 0 if a line has none.
func DictionarySeparator(sample string) (separator byte) {
	for line := range strings.Lines(sample) {
		if !HasContent(line) {
			continue
		}
		if separator == 0 {
			m := dictionaryRow().FindStringSubmatch(trim(line))
			if m == nil {
				return 0
			}
			separator = m[1][0]
		}
		if _, dictionary := cutDictionary(line, separator); dictionary == "" {
			return 0
		}
	}
	return separator
}

// cutDictionary splits a line before the dictionary that ends it, if one does.
func cutDictionary(line string, separator byte) (fields, dictionary string) {
	line = trim(line)
	if !strings.HasSuffix(line, "}") {
		return line, ""
	}
	for i := 1; i < len(line)-1; i++ {
		if line[i] == '{' && line[i-1] == separator && strings.IndexByte(`}'"`, line[i+1]) >= 0 {
			return line[:i-1], line[i:]
		}
	}
	return line, ""
}
