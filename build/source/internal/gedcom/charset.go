package gedcom

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// charsets maps the values of CHAR to the names of encodings. Those
// that say nothing of a byte that is not UTF-8 map to none.
var charsets = map[string]string{
	"ansi": "windows-1252", "windows": "windows-1252", "ibm windows": "windows-1252", "ibm_windows": "windows-1252",
	"ibmpc": "cp437", "ibm-pc": "cp437", "ibm pc": "cp437", "ibm": "cp437", "ibm dos": "cp437",
	"msdos": "cp850", "ms-dos": "cp850", "dos": "cp850",
	"ascii": "", "unicode": "", "utf-8": "", "utf8": "", "utf-16": "",
}

// guesses are the encodings tried when the header does not fit, likeliest first.
var guesses = []string{"windows-1252", "ansel", "cp437", "cp850", "macintosh", "windows-1251"}

// maxSample is how many names are weighed to choose an encoding.
const maxSample = 2000

// decoder returns a function that makes UTF-8 of a name or an xref.
func (t *tree) decoder() (func(string) string, error) {
	var (
		sample         []string
		valid, invalid int
		firstLine      int
	)
	for _, p := range t.people {
		switch s := t.xrefs[p.xref].text + " " + p.label; {
		case isASCII(s):
		case utf8.ValidString(s):
			valid++
		default:
			invalid++
			firstLine = cmp.Or(firstLine, p.line)
			if len(sample) < maxSample {
				sample = append(sample, s)
			}
		}
	}
	name := t.opts.Encoding
	if name == "" && invalid > 0 {
		var fits bool
		// Among UTF-8, a few broken names are no reason to stop.
		name, fits = t.chooseEncoding(sample, firstLine)
		if !fits && invalid > valid {
			return nil, text.Errorf(firstLine, "the names are not UTF-8, and fit neither the header's CHAR %.40q nor a common code page", t.charset).
				Try("Encoding", "", "to name the file's encoding, such as gbk or windows-1250")
		}
	}
	if name == "" {
		name = t.encodingOfOtherNames()
	}
	e, err := text.LookupEncoding(name)
	if err != nil {
		return nil, err
	}
	// A few names in a code page pass for UTF-8 by chance; most do so only
	// where files were merged.
	return func(s string) string {
		if isASCII(s) || valid >= invalid && utf8.ValidString(s) {
			return s
		}
		return decode(e, s)
	}, nil
}

// encodingOfOtherNames chooses the encoding of a file whose labels do not show it. It
// returns "" if the other names do not either.
func (t *tree) encodingOfOtherNames() string {
	var sample []string
	firstLine := 0
	for _, p := range t.people {
		if len(sample) < maxSample && !utf8.ValidString(p.otherNames) {
			firstLine = cmp.Or(firstLine, p.line)
			sample = append(sample, strings.ReplaceAll(p.otherNames, "\n", " "))
		}
	}
	if sample == nil {
		return ""
	}
	name, _ := t.chooseEncoding(sample, firstLine)
	return name
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf })
}

func decode(e encoding.Encoding, s string) string {
	decoded, err := e.NewDecoder().String(s)
	if err != nil {
		return strings.ToValidUTF8(s, string(utf8.RuneError))
	}
	return decoded
}

// chooseEncoding keeps to the header unless another encoding makes far better
// sense of the sample, whose first name is at the given line. It warns of a guess,
// and reports false if the header is no help and the best guess is a poor one.
func (t *tree) chooseEncoding(sample []string, line int) (string, bool) {
	declared := strings.ToLower(t.charset)
	if name, known := charsets[declared]; known {
		declared = name
	}
	best, least := "", 0
	for _, name := range guesses {
		if n, _ := oddities(name, sample); best == "" || n < least {
			best, least = name, n
		}
	}
	// Latin letters can look right in the wrong code page, but the header is
	// the best evidence that there is.
	if n, ok := oddities(declared, sample); ok && n <= 2*least {
		if inANSEL, _ := oddities("ansel", sample); declared != "ansel" && inANSEL == 0 && hasAccents(sample) {
			when := fmt.Sprintf("if %.60q should be %.60q", example(declared, sample), example("ansel", sample))
			t.opts.Warn(text.Errorf(line, "names are read as %s, as the header says", declared).Try("Encoding", "ansel", when))
		}
		if 2*n > len(sample) {
			odd := text.Errorf(line, "names are read as %s, as the header says, but look odd, as in %.60q", declared, example(declared, sample))
			t.opts.Warn(odd.Try("Encoding", "", "to name another"))
		}
		return declared, true
	}
	if inANSEL, _ := oddities("ansel", sample); inANSEL == least && hasAccents(sample) {
		best = "ansel" // accents seldom all fit the next letter by chance
	}
	if 2*least > len(sample) {
		return "", false
	}
	cause := "the header names no encoding"
	if t.charset != "" {
		cause = "the text does not fit the header's CHAR " + strings.ToValidUTF8(t.charset[:min(len(t.charset), 40)], "?")
	}
	guess := text.Errorf(line, "%s, so names are read as %s, as in %.60q", cause, best, example(best, sample))
	t.opts.Warn(guess.Try("Encoding", "", "to name another"))
	return best, true
}

// hasAccents reports whether the sample has several different bytes that ANSEL
// takes for accents.
func hasAccents(sample []string) bool {
	const firstAccent, several = 0xE0, 2
	seen := map[byte]bool{}
	for _, c := range []byte(strings.Join(sample, "")) {
		if c >= firstAccent {
			seen[c] = true
		}
	}
	return len(seen) >= several
}

// example returns the first name of the sample, without its xref, in an
// encoding that oddities has accepted.
func example(name string, sample []string) string {
	e, _ := text.LookupEncoding(name)
	_, label, _ := strings.Cut(sample[0], " ")
	return labelOf(decode(e, label))
}

// oddities counts the characters of the sample that would be out of place in a
// name, were it in the given encoding. It reports false if there is no such.
func oddities(name string, sample []string) (int, bool) {
	e, err := text.LookupEncoding(name)
	if err != nil || name == "" {
		return 0, false
	}
	n := 0
	for _, s := range sample {
		last, run := ' ', 0 // of accented Latin letters: a long one is another alphabet, misread
		for _, r := range norm.NFC.String(decode(e, s)) {
			run++
			if r < utf8.RuneSelf || !unicode.Is(unicode.Latin, r) {
				run = 0
			}
			if run > 3 || r >= utf8.RuneSelf && isOdd(last, r) || last >= utf8.RuneSelf && isMixed(last, r) {
				n++
			}
			last = r
		}
	}
	return n, true
}

// isOdd reports whether r, which is not ASCII, is unlikely after last.
func isOdd(last, r rune) bool {
	switch {
	case strings.ContainsRune("”»‘’´\u00a0\u0332\ufe20\ufe21", r):
		return false
	case strings.ContainsRune("“„«", r):
		return unicode.IsLetter(last)
	case !unicode.IsLetter(r), r == 'ƒ', r == 'ˆ', r == 'µ':
		return true
	}
	return unicode.IsUpper(r) && unicode.IsLower(last) || isMixed(last, r)
}

// isMixed reports whether just one of two adjacent letters is Latin.
func isMixed(a, b rune) bool {
	cased := func(r rune) bool { return unicode.IsUpper(r) || unicode.IsLower(r) }
	return cased(a) && cased(b) && unicode.Is(unicode.Latin, a) != unicode.Is(unicode.Latin, b)
}
