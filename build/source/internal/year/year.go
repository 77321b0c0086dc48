// Package year finds the Gregorian year of a date, as GEDCOM files, studbooks and
// people write dates.
package year

import "strconv"

// A Year is a number and a qualifier, packed small since every person has two. The
// zero Year is unknown.
type Year int16

// A qualifier says how a date relates to its year. It takes the low two bits.
type qualifier int

const (
	exact qualifier = iota
	about
	before
	after
)

// farthest bounds the years, before and after Christ, that a Year holds.
const farthest = 8000

func newYear(number int, q qualifier) Year {
	if number == 0 || number < -farthest || number > farthest {
		return 0
	}
	return Year(number<<2 | int(q)) //nolint:gosec // bounded above
}

// Exactly returns the Year of a number, or 0 if that is out of range.
func Exactly(number int) Year { return newYear(number, exact) }

// Number returns the year, which is negative before Christ and 0 if unknown.
func (y Year) Number() int { return int(y >> 2) }

func (y Year) qualifier() qualifier { return qualifier(y & 3) }

// String returns a known year in the form of index.KeyBorn.
func (y Year) String() string {
	return [...]string{"", "about ", "before ", "after "}[y.qualifier()] + strconv.Itoa(y.Number())
}

// Earlier returns what y says of an event that came shortly before its own, as a
// birth does before a christening.
func (y Year) Earlier() Year {
	switch y.qualifier() {
	case exact:
		return newYear(y.Number(), about)
	case after:
		return 0
	default:
		return y
	}
}

// between returns the year of something that happened from one year to another.
func between(from, to Year) Year {
	switch {
	case from == to:
		return from
	case to == 0:
		return newYear(from.Number(), after)
	case from == 0:
		return newYear(to.Number(), before)
	}
	middle := (from.Number() + to.Number()) / 2
	if middle == 0 { // there is no such year
		middle = 1
	}
	return newYear(middle, about)
}
