package text

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// oddShare is how many plausible characters it takes to excuse an odd one.
const oddShare = 10

var errNotWindows1252 = errors.New("the text above looks like Windows-1252, but from here on it does not; save it all as UTF-8")

// A legacyGuess decides whether a text with no declared encoding is Windows-1252.
// Almost any bytes decode as that, so it asks whether each character stands where
// a Western language would put it.
type legacyGuess struct {
	assumed        bool // a block has been read as Windows-1252
	plausible, odd int
}

// weigh adds the evidence of b, and reports whether all so far is Windows-1252.
func (g *legacyGuess) weigh(b []byte) bool {
	at := func(i int) rune {
		if i < 0 || i >= len(b) {
			return '\n'
		}
		return charmap.Windows1252.DecodeByte(b[i])
	}
	for i, c := range b {
		if c < utf8.RuneSelf {
			continue
		}
		_, size := utf8.DecodeRune(b[i:])
		if size > 1 || at(i) == utf8.RuneError || unicode.IsControl(at(i)) {
			return false // UTF-8 in part, or a byte that Windows-1252 does not use
		}
		if isPlausible(at(i-2), at(i-1), at(i), at(i+1)) {
			g.plausible++
		} else {
			g.odd++
		}
	}
	return g.odd*oddShare <= g.plausible
}

// isPlausible judges a character that is not ASCII by its neighbours.
func isPlausible(earlier, before, c, after rune) bool {
	inWord := unicode.IsLetter(before) && unicode.IsLetter(after)
	switch {
	case before >= utf8.RuneSelf && after >= utf8.RuneSelf && before != c:
		return false // other scripts give long runs
	case strings.ContainsRune("ƒ†‡ˆ‰‹›˜‚¤¦¨¬¯¸ŸÿŒ", c):
		return false // rare here, and common letters in DOS, Mac Roman and Shift JIS
	case strings.ContainsRune("\u00a0\u00ad·", c):
		return true
	case strings.ContainsRune("ªº²³®™°", c):
		return !inWord
	case c == '’' || c == '´':
		// As in O’Brien, l’eau and Ann’s. Mac Roman has í here.
		return !inWord || !unicode.IsLetter(earlier) || unicode.IsUpper(after) || after == 's' || after == 't'
	case c == '–' || c == '—':
		return !unicode.IsLower(after) || !unicode.IsLetter(before) // Mac Roman has ñ and ó here
	case strings.ContainsRune("”»…", c):
		return !unicode.IsLetter(after)
	case unicode.IsLetter(c):
		return isPlausibleLetter(before, c, after)
	}
	return !unicode.IsLetter(before)
}

func isPlausibleLetter(before, c, after rune) bool {
	isVowel := func(r rune) bool { return strings.ContainsRune("aeiouyáéíóúýAEIOUY", r) }
	isASCIILetter := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	switch {
	case unicode.IsUpper(c) && unicode.IsLower(before):
		return false
	case strings.ContainsRune("šžŠŽ", c):
		return isVowel(before) || isVowel(after) // Mac Roman has vowels here
	case c == 'œ':
		return after == 'u' || after == 'i'
	case isASCIILetter(before), isASCIILetter(after), unicode.IsUpper(c) && unicode.IsLower(after):
		return true
	}
	alone := before < utf8.RuneSelf && after < utf8.RuneSelf
	return alone && strings.ContainsRune("àáéèíóåøöµÀÁÉÈÍÓÅÄØÖ", c)
}

// cleanGuessing is clean for a block of a text that may yet be Windows-1252.
func (c *cutter) cleanGuessing(b []byte, after error) block {
	first := slices.IndexFunc(b, func(c byte) bool { return c >= utf8.RuneSelf })
	if first < 0 {
		return cleanBlock(b, false, after)
	}
	above := b[:bytes.LastIndexAny(b[:first], "\r\n")+1]
	g := c.guess
	if utf8.Valid(b) || !g.weigh(b) {
		c.guess = nil
		if !g.assumed {
			return cleanBlock(b, false, after)
		}
		return block{text: cleanBlock(above, false, nil).text, err: errNotWindows1252, fault: true}
	}
	decoded, err := charmap.Windows1252.NewDecoder().Bytes(b)
	if err != nil {
		return block{err: err}
	}
	cleaned := cleanBlock(decoded, true, after)
	if !g.assumed && !cleaned.fault {
		line := strings.Count(unifyEndings(above), "\n") + 1
		cleaned.warning = Errorf(line, "byte 0x%02X is not UTF-8, so the text is read as windows-1252", b[first])
		cleaned.warning = cleaned.warning.Try("Encoding", "", "to name another character set")
	}
	g.assumed = true
	return cleaned
}
