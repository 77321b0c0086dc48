package foreign

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// linesExamined is how many lines with content are searched for syntax.
const linesExamined = 300

// A syntax is a sort of text whose lines are no rows of names.
type syntax struct {
	what        string
	extensions  string // between spaces
	matches     func(line string) bool
	fitsPhrases bool // names that are phrases may match too
}

// syntaxes lists them. A line counts for the first that it matches.
var syntaxes = []syntax{
	{
		what:       "markup",
		extensions: " .html .htm .xml .svg .rst .tex .adoc .pod ",
		matches:    matching(`</[A-Za-z][\w:-]*>|<[A-Za-z][\w:-]*(?: +[\w:-]+=|\s*/>)|^(?:<!|\.\. |\\[a-z]+[{\[]|\.[A-Z]{2}\b|[-=~*]{3,}$)|\]\(\S+\)`),
	},
	{
		what:       "a log",
		extensions: " .log ",
		matches:    matching(`^\[?(?:\d{4}[-/]\d\d[-/]\d\d[T ]|[A-Z][a-z]{2} [ \d]\d )?\d\d:\d\d:\d\d|^\[?(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL)[\]: ]`),
	},
	{
		what:    "edges drawn with arrows",
		matches: matching(`^[^=(){},\t]*\w"? *(?:-+>|<-+|=>|→|←| -- | [<>] ) *"?\w[^=(){},\t]*$`),
	},
	{
		what:       "a list of keys and values",
		extensions: " .ini .cfg .conf .toml .yaml .yml .properties .env .lock .service .desktop .pc ",
		matches:    matching(`^\[+[^\[\]]+\]+$|^(?:- )?"?[\w$@./*+\[\]-]+(?: [\w-]+){0,2}"?(?:[ \t]*[:+?]?=(?:[^=]|$)|:$|[ \t]*:\t)|^[\w.-]+ *: +\S+$`),
	},
	{
		what:        "a list of keys and values",
		matches:     matching(`^(?:- )?"?[\w$@./*+\[\]-]+(?: [\w-]+){0,2}"? *: `),
		fitsPhrases: true,
	},
	{
		what:       "program code",
		extensions: " .go .c .h .cc .cpp .hpp .s .py .pyi .js .mjs .cjs .ts .java .rs .rb .pl .pm .sh .css .sql .mk .cmake ",
		matches: matching(`[{(\[\\]$|^[})\]]|^/\*|\*/$|\w\(.*\);$|; (?:then|do)$|` +
			`^(?:import|package|from \S+ import|def|func|class|return|export|use|include|var|let|const) `),
	},
	{what: "an outline or a list", matches: matching(`^(?:[-*+•]|\d+[.)]) +\S*\w`), fitsPhrases: true},
	{what: "prose", matches: isProse, fitsPhrases: true},
}

func matching(pattern string) func(string) bool {
	compiled := lazy.Regexp(pattern)
	return func(line string) bool { return compiled().MatchString(line) }
}

var commonWords = strings.Fields("the a an of to in is are was be and or for that this it with as by on not you we can will")

// isProse reports whether a line reads as a part of a sentence. A tab or quotes would
// mark its words off as fields.
func isProse(line string) bool {
	const leastWords, manyWords = 4, 8
	words := strings.Fields(line)
	if len(words) < leastWords || strings.Contains(line, "\t") || strings.HasPrefix(line, `"`) {
		return false
	}
	common, plain := 0, 0
	for _, word := range words {
		if len(word) > 1 && slices.Contains(commonWords, strings.ToLower(word)) {
			common++
		}
		if len(word) > 1 && !strings.ContainsAny(word, "0123456789_/:@") {
			plain++
		}
	}
	endsSentence := strings.ContainsAny(line[len(line)-1:], ".!?") && len(words[len(words)-1]) > 2
	return common >= 2 || plain >= leastWords && (endsSentence || common > 0) || plain >= manyWords && strings.Contains(line, ", ")
}

// syntaxOf returns what a text seems to be, and the first line that shows it. It
// returns "" unless a quarter of the lines have some syntax.
func syntaxOf(lines *text.Lines, namesArePhrases bool) (what string, line int) {
	counts := make([]int, len(syntaxes))
	firstLines := make([]int, len(syntaxes))
	seen, matched := 0, 0
	for preview := lines.Preview(); seen < linesExamined; {
		s, ok := preview.Next()
		if !ok {
			break
		}
		if !text.HasContent(s) {
			continue
		}
		seen++
		s = strings.TrimSpace(s[:min(len(s), examined)])
		i := slices.IndexFunc(syntaxes, func(x syntax) bool { return (!namesArePhrases || !x.fitsPhrases) && x.matches(s) })
		if i < 0 {
			continue
		}
		matched++
		counts[i]++
		if firstLines[i] == 0 {
			firstLines[i] = preview.Number()
		}
	}
	if matched == 0 || 4*matched < seen {
		return "", 0
	}
	most := slices.Index(counts, slices.Max(counts))
	return syntaxes[most].what, firstLines[most]
}

// syntaxByExtension returns what the name of a file says that it is, or "".
func syntaxByExtension(extension string) string {
	for _, x := range syntaxes {
		if extension != "" && strings.Contains(x.extensions, " "+extension+" ") {
			return x.what
		}
	}
	return ""
}

// isFragment reports whether a field is a piece of some syntax that a separator has
// cut out: only punctuation, or with a bracket that it does not close.
func isFragment(field string) bool {
	if table.IsUnknown(field) || field == "*" {
		return false
	}
	for _, pair := range []string{"()", "[]", "{}"} {
		if strings.Count(field, pair[:1]) != strings.Count(field, pair[1:]) {
			return true
		}
	}
	return strings.Trim(field, "!\"#$%&'()*+,-.:;<=>?@[\\]^_`{|}~ ") == ""
}
