package sets

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
)

// A Glob is a pattern for a whole text, as query.View.Named describes. Unlike in
// package path, a slash is a character like any other.
type Glob struct {
	prefix string // the plain text before the first step
	steps  []step
}

// A step is a star, or matches one character.
type step struct {
	star    bool
	negated bool
	ranges  []charRange
}

type charRange struct{ lo, hi rune }

func (s *step) matches(c rune) bool {
	return s.negated != slices.ContainsFunc(s.ranges, func(r charRange) bool { return r.lo <= c && c <= r.hi })
}

// ParseGlob returns index.ErrInvalid for a malformed pattern.
func ParseGlob(pattern string) (Glob, error) {
	// Sources compose their accents, and a keyboard may not.
	p := globParser{rest: norm.NFC.String(pattern)}
	var g Glob
	var prefix strings.Builder
	for p.rest != "" && p.fault == "" {
		switch {
		case p.accept("*"):
			g.steps = append(g.steps, step{star: true})
		case p.accept("?"):
			g.steps = append(g.steps, step{negated: true})
		case p.accept("["):
			g.steps = append(g.steps, p.class())
		case len(g.steps) == 0:
			prefix.WriteRune(p.char())
		default:
			c := p.char()
			g.steps = append(g.steps, step{ranges: []charRange{{c, c}}})
		}
	}
	if p.fault != "" {
		return Glob{}, fmt.Errorf("%w glob %.80q: %s", index.ErrInvalid, pattern, p.fault)
	}
	g.prefix = prefix.String()
	return g, nil
}

type globParser struct {
	rest  string
	fault string
}

func (p *globParser) accept(token string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

// char reads a character, with the backslash before it if it has one.
func (p *globParser) char() rune {
	escaped := p.accept(`\`)
	if escaped && p.rest == "" {
		p.fault = `it ends in a backslash; write one as \\`
	}
	c, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return c
}

// class reads what follows an opening bracket. A closing one that comes first is a
// member, as is a hyphen at either end.
func (p *globParser) class() step {
	s := step{negated: p.accept("!") || p.accept("^")}
	for p.rest != "" {
		if len(s.ranges) > 0 && p.accept("]") {
			return s
		}
		if strings.HasPrefix(p.rest, "[:") {
			p.fault = "classes such as [:digit:] are not known; write a range such as [0-9]"
		}
		r := charRange{lo: p.char()}
		r.hi = r.lo
		if !strings.HasPrefix(p.rest, "-]") && p.accept("-") {
			r.hi = p.char()
		}
		if r.hi < r.lo {
			p.fault = fmt.Sprintf("the range %c-%c runs backwards", r.lo, r.hi)
		}
		s.ranges = append(s.ranges, r)
	}
	p.fault = `a [ is not closed; write a plain one as \[`
	return s
}

// isPlain reports whether the glob matches its prefix alone.
func (g Glob) isPlain() bool { return len(g.steps) == 0 }

// Match reports whether the glob matches all of text. After a mismatch only the last
// star need take more, so the time is at most the product of the two lengths.
func (g Glob) Match(text string) bool {
	text, found := strings.CutPrefix(text, g.prefix)
	if !found {
		return false
	}
	afterStar := -1    // the step after the last star
	var untaken string // the text after what that star has taken
	for i := 0; i < len(g.steps) || text != ""; {
		c, size := utf8.DecodeRuneInString(text)
		switch {
		case i < len(g.steps) && g.steps[i].star:
			i++
			if i == len(g.steps) {
				return true
			}
			afterStar = i
			untaken = text
		case i < len(g.steps) && text != "" && g.steps[i].matches(c):
			i++
			text = text[size:]
		case afterStar >= 0 && untaken != "":
			_, size = utf8.DecodeRuneInString(untaken)
			untaken = untaken[size:]
			text = untaken
			i = afterStar
		default:
			return false
		}
	}
	return true
}
