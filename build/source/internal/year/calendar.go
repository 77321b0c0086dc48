package year

import "strings"

type calendar uint8

const (
	gregorian calendar = iota
	julian
	hebrew
	french // of the Republic
	otherCalendar
)

// calendarOf returns the calendar that a word names, as in GEDCOM 7 or in the @#D...@
// of earlier versions.
func calendarOf(word string) (_ calendar, ok bool) {
	switch strings.TrimPrefix(word, "D") {
	case "GREGORIAN":
		return gregorian, true
	case "JULIAN":
		return julian, true
	case "HEBREW":
		return hebrew, true
	case "FRENCH", "FRENCH_R":
		return french, true
	case "ROMAN", "UNKNOWN", "ISLAMIC", "HIJRI", "PERSIAN":
		return otherCalendar, true
	}
	return otherCalendar, word[0] == '_' // an extension
}

// gregorianYear returns the year, or 0 if it cannot be told. It is not certain if
// the date may lie on either side of New Year.
func (d date) gregorianYear() (number int, certain bool) {
	switch {
	case d.year == 0 || d.calendar == otherCalendar:
		return 0, false
	case d.calendar == hebrew:
		return d.fromHebrew()
	case d.calendar == french:
		return d.fromFrench()
	}
	daysBehind := d.year/100 - d.year/400 - 2
	if d.calendar == julian && d.month == "DEC" && d.year > 0 && d.day+daysBehind > 31 {
		return d.year + 1, true
	}
	return d.year, true
}

// fromHebrew converts a year that begins in the autumn. New Year falls about Tevet.
func (d date) fromHebrew() (number int, certain bool) {
	number = d.year - 3760
	if d.month == "TSH" || d.month == "CSH" || d.month == "KSL" {
		number--
	}
	if number <= 0 { // there is no year 0
		number--
	}
	return number, d.month != "" && d.month != "TVT"
}

// fromFrench converts a year that begins in September. New Year is 10 to 12 Nivôse.
func (d date) fromFrench() (number int, certain bool) {
	isNivose := d.month == "NIVO"
	if d.month == "VEND" || d.month == "BRUM" || d.month == "FRIM" || isNivose && d.day > 0 && d.day < 10 {
		return 1791 + d.year, true
	}
	return 1792 + d.year, d.month != "" && (!isNivose || d.day >= 12)
}
