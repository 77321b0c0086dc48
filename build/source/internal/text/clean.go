package text

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// normalizer unifies line endings, makes plain spaces of no-break ones, and drops
// byte-order marks, which also turn up where files were joined.
var normalizer = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\f", " ", "\u00a0", " ")

// unifyEndings returns b with LF for each line ending.
func unifyEndings(b []byte) string {
	return strings.ReplaceAll(strings.ReplaceAll(string(b), "\r\n", "\n"), "\r", "\n")
}

// clean returns whole lines as checked, normalised text. With an error it
// returns the lines before the one at fault.
func clean(b []byte, transcoded bool) (string, error) {
	s := normalizer.Replace(string(b))
	at, err := firstFault(s, transcoded)
	if err != nil {
		s = s[:strings.LastIndexByte(s[:at], '\n')+1]
	}
	return norm.NFC.String(s), err
}

// isPlain reports whether b is ASCII with no control character but tab and LF.
// It tests eight bytes at a time. Adding to an ASCII byte cannot carry into the
// next, and any other byte fails the test by its own top bit.
func isPlain(b []byte) bool {
	const ones = 0x0101010101010101
	var bad uint64
	for ; len(b) >= 8; b = b[8:] {
		w := binary.LittleEndian.Uint64(b)
		printable := w + ones*(0x80-' ')
		notTab := (w ^ ones*'\t') + ones*0x7f
		notLF := (w ^ ones*'\n') + ones*0x7f
		bad |= w | notTab&notLF&^printable
	}
	for _, c := range b {
		if c >= utf8.RuneSelf || isControl(c) {
			return false
		}
	}
	return bad&(ones*0x80) == 0
}

func isControl(c byte) bool { return c < ' ' && c != '\t' && c != '\n' }

// firstFault finds the first byte of s that cannot be part of a text. A
// control character wins over an earlier fault of encoding, since no
// encoding would make text of that input.
func firstFault(s string, transcoded bool) (int, error) {
	for i := range len(s) {
		if isControl(s[i]) {
			at, err := firstFault(s[:i], transcoded)
			if err == nil {
				at = i
			}
			return at, binaryError(s[i])
		}
	}
	if transcoded {
		if i := strings.IndexRune(s, utf8.RuneError); i >= 0 {
			return i, Errorf(0, "the text is cut short or not valid in its encoding").Try("Encoding", "", "to name another")
		}
		return 0, nil
	}
	if utf8.ValidString(s) {
		return 0, nil
	}
	for i := 0; ; {
		r, size := utf8.DecodeRuneInString(s[i:])
		if r == utf8.RuneError && size == 1 {
			err := Errorf(0, "byte 0x%02X is not UTF-8", s[i])
			return i, err.Try("Encoding", "", "to name the character set that the file has, or save it as UTF-8")
		}
		i += size
	}
}

func binaryError(c byte) error {
	return fmt.Errorf("this is binary data, not text: it has the control character 0x%02X", c)
}
