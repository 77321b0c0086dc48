// Package weight reads and orders the weights of edges. A weight is stored as
// the text that was given, and this package says what that text means.
package weight

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// ErrSyntax means that a text looks like neither a number nor a date. Parse
// gives other errors for one that looks like a weight and cannot be used.
var ErrSyntax = errors.New("not a number or a date such as 2024-01-31")

// A Kind tells numbers from dates. The two are not mixed in one graph.
type Kind uint8

// The kinds of weight.
const (
	Number Kind = iota
	Date
)

// String returns "number" or "date".
func (k Kind) String() string {
	if k == Date {
		return "date"
	}
	return "number"
}

// A Value is what a weight means. Two spellings of one number, or of one
// instant, give equal values. The zero Value is the number 0.
type Value struct {
	whole float64 // the number, or whole seconds since 1970
	nanos int32
	kind  Kind
}

// Kind returns whether v is a number or a date.
func (v Value) Kind() Kind { return v.kind }

// Compare returns -1, 0 or +1 as a is less than, equal to or greater than b.
// Every number is less than every date.
func Compare(a, b Value) int {
	return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.whole, b.whole), cmp.Compare(a.nanos, b.nanos))
}

// Parse reads a decimal number or a date. A date without a zone is in UTC.
// It refuses whatever could be put in the wrong order: integers past 2^53,
// NaN, infinities, and dates such as 01/02/2024 that have two readings.
func Parse(text string) (Value, error) {
	parse := parseDate
	if isDecimal(text) {
		parse = parseNumber
	}
	v, err := parse(text)
	if err != nil {
		return Value{}, fmt.Errorf("weight %q: %w", text, err)
	}
	return v, nil
}

// maxExact is 2^53, past which a float64 skips integers.
const maxExact = 1 << 53

func parseNumber(text string) (Value, error) {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return Value{}, errors.New("too large for a 64-bit floating-point number")
	}
	if f != 0 && math.Abs(f) < maxExact {
		return Value{whole: f}, nil
	}
	mantissa, _, scaled := strings.Cut(strings.ToLower(text), "e")
	if f == 0 {
		if strings.ContainsAny(mantissa, "123456789") {
			return Value{}, errors.New("too small to be told from 0")
		}
		return Value{}, nil
	}
	integer, _, _ := strings.Cut(strings.TrimLeft(mantissa, "+-"), ".")
	if n, err := strconv.ParseUint(integer, 10, 64); !scaled && (err != nil || n > maxExact) {
		return Value{}, errors.New("an integer past 2^53 cannot be compared exactly; use a coarser unit, or a date")
	}
	return Value{whole: f}, nil
}

// isDecimal reports whether s is digits with an optional sign, point and
// exponent. strconv alone would also take hexadecimal, NaN and Inf.
func isDecimal(s string) bool {
	integer, s := cutDigits(cutSign(s))
	var fraction string
	if s != "" && s[0] == '.' {
		fraction, s = cutDigits(s[1:])
	}
	if integer == "" && fraction == "" {
		return false
	}
	if s != "" && (s[0] == 'e' || s[0] == 'E') {
		exponent, rest := cutDigits(cutSign(s[1:]))
		return exponent != "" && rest == ""
	}
	return s == ""
}

func cutSign(s string) string {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return s[1:]
	}
	return s
}

func cutDigits(s string) (digits, rest string) {
	i := 0
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return s[:i], s[i:]
}
