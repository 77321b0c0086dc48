package source

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

func TestXMLDeclaresItsEncoding(t *testing.T) {
	document := func(declared, name string) string {
		return `<?xml version="1.0" encoding='` + declared + `'?>` + "\n" +
			`<graphml><graph edgedefault="directed"><node id="` + name + `"/></graph></graphml>`
	}
	for _, c := range []struct {
		declared, option, name string
		saved                  encoding.Encoding
	}{
		{"ISO-8859-1", "", "Zoé", charmap.ISO8859_1},
		{"ISO-8859-2", "", "Dvořák", charmap.ISO8859_2},
		{"KOI8-R", "", "Иван", charmap.KOI8R},
		{"Shift_JIS", "", "山田", japanese.ShiftJIS},
		{"ISO-8859-1", "koi8-r", "Иван", charmap.KOI8R},
		{"ISO-8859-1", "", "Zoé", unicode.UTF8},
		{"UTF-16", "", "Zoé", unicode.UTF8},
		{"KOI8-R", "", "Иван", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"klingon", "", "Worf", unicode.UTF8},
	} {
		opts := Options{Encoding: c.option, Warn: func(err error) { t.Errorf("%s: %v", c.declared, err) }}
		got, err := readString(t, "f", encode(t, c.saved, document(c.declared, c.name)), &opts)
		if got != c.name || err != nil {
			t.Errorf("%s saved as %v: got %q, %v", c.declared, c.saved, got, err)
		}
	}
	_, err := readString(t, "f", document("klingon", "Zo\xe9"), &Options{Warn: func(error) {}})
	if err == nil || !strings.Contains(withHints(err), "Encoding=") {
		t.Errorf("an unknown encoding that matters: %v", err)
	}
}
