// Package dotquote writes text as quoted strings of Graphviz's DOT language.
package dotquote

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxFile is the number of bytes at which a DOT file is neither read nor written.
const MaxFile = 256 << 20

// InertWeight is an attribute for the weight of an edge that, unlike "weight",
// Graphviz does not use for layout.
const InertWeight = "lcadb_weight"

var (
	idEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	// Graphviz expands entities in a label, but not in an id.
	labelEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
)

// ID quotes a name, with \" for a quote and \\ for a backslash. What [Visible]
// escapes has a single backslash, so different names give different ids.
func ID(name string) string { return `"` + Visible(idEscapes.Replace(name)) + `"` }

// Label quotes lines so that Graphviz shows each as [Visible] gives it.
func Label(lines ...string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = labelEscapes.Replace(Visible(line))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

// Visible escapes, as in a Go string, whatever could end a line, instruct a
// terminal or make XML ill-formed, bytes that are not UTF-8 included.
func Visible(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		char := text[:size]
		if r == utf8.RuneError && size == 1 || unicode.IsControl(r) || strings.ContainsRune("\u2028\u2029\ufffe\uffff", r) {
			char = strings.Trim(strconv.Quote(char), `"`)
		}
		b.WriteString(char)
		text = text[size:]
	}
	return b.String()
}
