package output

import (
	"encoding/binary"
	"fmt"
	"unicode"
	"unicode/utf8"
)

// isOrdinary reports whether text is printable ASCII without quotes or
// backslashes, and so stands as it is in every kind of output. It tests eight
// bytes at a time, which BenchmarkIsOrdinary compares with a plain loop.
func isOrdinary(text []byte) bool {
	const (
		eachByte = 0x0101010101010101 // times b, a word with b in every byte
		highBits = 0x80 * eachByte
	)
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		// Each of these has the high bit of some byte set if the word has a
		// byte of that kind. A borrow can come only from such a byte.
		aboveTilde := word | (word + eachByte)
		control := word - ' '*eachByte
		quote := (word ^ '"'*eachByte) - eachByte
		backslash := (word ^ '\\'*eachByte) - eachByte
		if (aboveTilde|control|quote|backslash)&highBits != 0 {
			return false
		}
	}
	return isOrdinaryBytewise(text)
}

func isOrdinaryBytewise(text []byte) bool {
	for _, b := range text {
		if b < ' ' || b > '~' || b == '"' || b == '\\' {
			return false
		}
	}
	return true
}

// isUnsafe reports whether r could end a line or instruct a terminal.
func isUnsafe(r rune) bool {
	return unicode.IsControl(r) || r == '\u2028' || r == '\u2029'
}

// appendPlain appends text with escapes, as in a Go string, for unsafe
// characters and for bytes that are not UTF-8. A backslash stays as it is, so
// that a printable name can be given back exactly as it was printed.
func appendPlain(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case r == '\t':
			dst = append(dst, `\t`...)
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\r':
			dst = append(dst, `\r`...)
		case size == 1 && (r == utf8.RuneError || isUnsafe(r)):
			dst = fmt.Appendf(dst, `\x%02x`, text[0])
		case isUnsafe(r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = append(dst, text[:size]...)
		}
		text = text[size:]
	}
	return dst
}

// appendJSON appends text as the inside of a JSON string. A byte that is not
// UTF-8 becomes U+FFFD. Unlike encoding/json it allocates nothing for printable
// text, and it escapes every unsafe character.
func appendJSON(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case r == '"', r == '\\':
			dst = append(dst, '\\', text[0])
		case isUnsafe(r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
		text = text[size:]
	}
	return dst
}
