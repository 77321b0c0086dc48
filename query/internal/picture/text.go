package picture

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/lcadb/lcadb/internal/textfmt/dotquote"
)

const (
	lineEms    = 17 // the widest line
	maxLines   = 3  // of a label, and of a name
	hashDigits = 12 // shown of a commit's name
)

// texts returns the lines that show the label, and those that show the name and the years.
func (v Vertex) texts() (label, name []string) {
	if v.Unknown {
		return []string{"unknown"}, nil
	}
	if v.Label != v.Name {
		label = wrap(dotquote.Visible(v.Label))
	}
	if (len(v.Name) == 40 || len(v.Name) == 64) && strings.Trim(v.Name, "0123456789abcdef") == "" {
		name = []string{v.Name[:hashDigits] + "…"}
	} else {
		name = wrap(dotquote.Visible(v.Name))
	}
	years := wrap(dotquote.Visible(v.Years))
	if len(label) == 0 {
		return nil, append(name, years...)
	}
	return label, append(years, name...)
}

func (v Vertex) lines() []string {
	label, name := v.texts()
	return append(label, name...)
}

// wrap breaks text into lines, and cuts it with an ellipsis if they are too many.
func wrap(text string) (lines []string) {
	for text != "" {
		end := fit(text, lineEms)
		if end == len(text) {
			return append(lines, text)
		}
		if len(lines) == maxLines-1 {
			return append(lines, text[:fit(text, lineEms-1)]+"…")
		}
		if i := strings.LastIndexAny(text[:end], " /:_-,@"); i > end/3 && text[end] != ' ' {
			end = i + 1
		}
		lines = append(lines, strings.TrimSuffix(text[:end], " "))
		text = strings.TrimPrefix(text[end:], " ")
	}
	return lines
}

// fit returns the length of the longest prefix that is at most so many ems wide.
func fit(text string, room float64) int {
	for i, r := range text {
		room -= runeEms(r)
		if room < 0 {
			return i
		}
	}
	return len(text)
}

func textEms(text string) (ems float64) {
	for _, r := range text {
		ems += runeEms(r)
	}
	return ems
}

// runeEms estimates the width of a character. The reader's font is unknown, so
// it allows for a broad one. Widths are sixteenths, which add up exactly.
func runeEms(r rune) float64 {
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case r > unicode.MaxLatin1 && unicode.IsSymbol(r):
		return 1.25
	case kind == width.EastAsianWide, kind == width.EastAsianFullwidth, strings.ContainsRune("mwMW@%…—ÆæŒœЖШЩЮжшщю", r):
		return 1
	case strings.ContainsRune(` fijlrtIJ.,:;'!|()[]/\-`, r):
		return 0.375
	case unicode.IsLower(r), '0' <= r && r <= '9', r == '_':
		return 0.625
	case unicode.IsUpper(r):
		return 0.75
	}
	return 0.875
}
