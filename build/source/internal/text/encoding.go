package text

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/lcadb/lcadb/internal/support/lazy"
)

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// marks lists the byte-order marks, each before any that is its prefix.
var marks = []struct {
	bytes    string
	encoding encoding.Encoding
}{
	{"\xef\xbb\xbf", unicode.UTF8},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16LE},
	{"\xfe\xff", utf16BE},
}

// spellings maps common names that WHATWG lacks to ones that it has.
var spellings = map[string]string{
	"latin-1": "latin1", "latin-9": "l9", "macroman": "macintosh", "mac-roman": "macintosh", "mac_roman": "macintosh",
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	"utf16": "utf-16", "utf-8-sig": "utf-8",
}

// LookupEncoding finds an encoding by its WHATWG name, as an IBM code page, or
// as "ansel".
func LookupEncoding(name string) (encoding.Encoding, error) {
	key := strings.ToLower(name)
	if known, ok := spellings[key]; ok {
		key = known
	}
	if key == "" {
		return unicode.UTF8, nil
	}
	if key == "ansel" {
		return ANSEL, nil
	}
	if e, err := htmlindex.Get(key); err == nil && e != encoding.Replacement {
		return e, nil
	}
	if e := codePage(key); e != nil {
		return e, nil
	}
	return nil, fmt.Errorf("unknown encoding %q; known ones include utf-8, windows-1252, cp850, macintosh and shift_jis", name)
}

// codePage finds an IBM code page by a name such as cp850, ibm850 or 850, or
// returns nil. Package ianaindex knows them too, but builds its maps at the start
// of every process.
func codePage(name string) encoding.Encoding {
	number := strings.TrimLeft(strings.TrimPrefix(strings.TrimPrefix(name, "cp"), "ibm"), "-0")
	for _, e := range charmap.All {
		if _, page, ok := strings.Cut(fmt.Sprint(e), " Code Page "); ok && strings.TrimLeft(page, "0") == number {
			return e
		}
	}
	return nil
}

// decode makes c read r as UTF-8, unless wantsRaw says otherwise. What the bytes
// themselves show wins over the declared encoding, which may be nil, and that wins over
// an XML declaration.
func (c *cutter) decode(r io.Reader, declared encoding.Encoding, wantsRaw func(string) bool) error {
	const enough = 4096
	buffered := bufio.NewReaderSize(r, enough)
	head, err := peek(buffered, enough)
	if err != nil {
		return err
	}
	e := evidentEncoding(head)
	if e != nil {
		c.guess = nil
	}
	if wantsRaw != nil {
		if e != nil {
			head, _ = e.NewDecoder().String(head) // these decoders replace what is invalid
		}
		c.raw = wantsRaw(head)
	}
	if e == nil && !c.raw {
		e = declared
	}
	if name := xmlEncoding(head); name != "" && e == nil && !c.raw {
		c.guess = nil
		e, _ = LookupEncoding(name) // an unknown one does no harm while the text is ASCII
	}
	c.r = buffered
	c.transcoded = e != nil && e != unicode.UTF8
	if c.transcoded {
		c.r = e.NewDecoder().Reader(buffered)
	}
	return nil
}

var xmlDeclaration = lazy.Regexp(`^\s*<\?xml\s[^>]*\bencoding\s*=\s*["']([\w.:-]+)["']`)

// xmlEncoding returns the legacy encoding that head declares as XML, or "". An editor
// that saves a file as UTF-8 leaves the declaration as it was, so that counts only if
// the bytes do not speak against it.
func xmlEncoding(head string) string {
	if !strings.Contains(head, "<?xml") {
		return ""
	}
	m := xmlDeclaration().FindStringSubmatch(head)
	if m == nil {
		return ""
	}
	name := strings.ToLower(m[1])
	whole := head[:strings.LastIndexByte(head, '>')+1] // head may end within a character
	isUTF8 := utf8.ValidString(whole) && utf8.RuneCountInString(whole) < len(whole)
	if isUTF8 || strings.HasPrefix(name, "utf") || strings.HasSuffix(name, "ascii") {
		return ""
	}
	return name
}

// evidentEncoding returns the encoding that head shows, or nil.
func evidentEncoding(head string) encoding.Encoding {
	for _, m := range marks {
		if strings.HasPrefix(head, m.bytes) {
			return m.encoding
		}
	}
	switch {
	case isUTF16(head, 0):
		return utf16LE
	case isUTF16(head, 1):
		return utf16BE
	}
	return nil
}

// isUTF16 reports whether head is UTF-16 with the low byte of each unit at the
// given offset. No other text has zero bytes, and here they are the high bytes
// of the Latin letters, separators and line endings.
func isUTF16(head string, low int) bool {
	units := len(head) / 2
	latin := 0
	endings := 0
	for i := range units {
		if head[2*i+1-low] != 0 {
			continue
		}
		latin++
		if c := head[2*i+low]; c == '\n' || c == '\r' {
			endings++
		} else if isControl(c) {
			return false
		}
	}
	return latin >= 2 && (latin*2 > units || endings > 0 && latin*16 >= units)
}
