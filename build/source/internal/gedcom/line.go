package gedcom

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// beginning matches a header, which a mailer's preamble may stand above, or the
// first record of a file that has none.
var beginning = lazy.Regexp(`(?i)(?:^|[\r\n])[\s\x{feff}\x{a0}]*0[ \t\x{a0}]+HEAD[ \t\x{a0}]*[\r\n][\s\x{a0}]*` +
	`(?:1[ \t\x{a0}]+(?:_\w+|SOUR|DEST|DATE|SUB[MN]|FILE|COPR|GEDC|CHAR|LANG|PLAC|NOTE|SCHMA)\b|0[ \t]+(?:@|TRLR))` +
	`|^[\s\x{feff}]*0[ \t]+(?:(?-i:HEAD)\s*$|@[^@\r\n]+@[ \t]+(?:INDI|FAM|SUBM)\s)`)

// Begins reports whether head is the start of a GEDCOM file.
func Begins(head string) bool {
	const enough = 4096
	return beginning().MatchString(head[:min(len(head), enough)])
}

// A line is "level [@xref@] tag [value]".
type line struct {
	level            int
	xref, tag, value string
}

// splitLine reports false for what is no GEDCOM line, such as the rest of a
// note with a line break in it.
func splitLine(s string) (l line, ok bool) {
	s = skipBlanks(s)
	digits := 0
	for ; digits < min(len(s), 2) && text.IsDigit(s[digits]); digits++ {
		l.level = 10*l.level + int(s[digits]-'0')
	}
	rest := skipBlanks(s[digits:])
	if digits == 0 || rest == "" || len(rest) == len(s)-digits && rest[0] != '@' {
		return l, false
	}
	if rest[0] == '@' {
		l.xref, rest, ok = strings.Cut(rest[1:], "@")
		if !ok {
			return l, false
		}
		rest = skipBlanks(rest)
	}
	end, lower := 0, false
	for ; end < len(rest); end++ {
		if c := rest[end]; 'a' <= c && c <= 'z' {
			lower = true
		} else if (c < 'A' || c > 'Z') && c != '_' && !text.IsDigit(c) {
			break
		}
	}
	l.tag, l.value = rest[:end], rest[end:]
	if l.value != "" {
		n := blankLength(l.value)
		if n == 0 {
			return l, false
		}
		l.value = l.value[n:] // further blanks count, in CONC
	}
	if lower {
		l.tag = strings.ToUpper(l.tag)
		return l, l.isDespiteCase()
	}
	return l, end > 1 && !text.IsDigit(l.tag[0])
}

// isDespiteCase tells a tag in lower case from prose such as "0 children".
func (l line) isDespiteCase() bool {
	if l.level == 0 {
		return l.xref != "" || l.tag[0] == '_' || l.tag == "HEAD" || l.tag == "TRLR" || l.tag == "INDI" || l.tag == "FAM"
	}
	return l.tag[0] == '_' || !text.IsDigit(l.tag[0]) && (len(l.tag) == 3 || len(l.tag) == 4)
}

func skipBlanks(s string) string {
	for n := blankLength(s); n > 0; n = blankLength(s) {
		s = s[n:]
	}
	return s
}

// blankLength returns the bytes in the blank that begins s, or 0. Byte-order
// marks and the padding of old disks count as blanks.
func blankLength(s string) int {
	switch {
	case s == "":
		return 0
	case s[0] <= ' ':
		return 1
	case s[0] < 0x80:
		return 0
	case strings.HasPrefix(s, "\u00a0"):
		return len("\u00a0")
	case strings.HasPrefix(s, "\ufeff"):
		return len("\ufeff")
	}
	return 0
}
