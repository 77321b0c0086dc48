package year

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
)

// longest is how many bytes of a date are read.
const longest = 120

// Parse returns the year of a date, or 0 if it has none. A range gives about its
// middle, and of alternatives the first counts. A dual year, as in 2 FEB 1699/00,
// gives the later.
func Parse(date string) Year {
	date = strings.ToUpper(date[:min(len(date), longest)])
	date, remark, _ := strings.Cut(date, "(")
	var buffer [16]string
	words := appendWords(buffer[:0], date)
	doubtful := remark != "" || strings.Contains(date, "?")
	if or := slices.Index(words, "OR"); or >= 0 {
		words = words[:or]
		doubtful = true
	}
	y := parseRange(words)
	if doubtful && y.qualifier() == exact {
		return newYear(y.Number(), about)
	}
	return y
}

// appendWords appends the runs of digits, the runs of letters and the signs that
// matter. It reads B.C. as BC.
func appendWords(words []string, date string) []string {
	date = strings.ReplaceAll(date, "B.C", "BC")
	isLetter := func(c byte) bool { return 'A' <= c && c <= 'Z' || c == '_' || c >= 0x80 }
	for date != "" {
		n := 1
		for _, is := range [...]func(byte) bool{text.IsDigit, isLetter} {
			for is(date[0]) && n < len(date) && is(date[n]) {
				n++
			}
		}
		if text.IsDigit(date[0]) || isLetter(date[0]) || strings.ContainsAny(date[:1], "/-&<>~") {
			words = append(words, date[:n])
		}
		date = date[n:]
	}
	return words
}

func parseRange(words []string) Year {
	for i, word := range words {
		isSpan := word == "-" && i > 0 && i == len(words)-2 && len(words[i-1]) > 2 && len(words[i+1]) > 2
		if word != "AND" && word != "TO" && word != "&" && !isSpan {
			continue
		}
		first := slices.DeleteFunc(slices.Clone(words[:i]), func(w string) bool { return w == "FROM" })
		from, to := parseOne(first), parseOne(words[i+1:])
		if to.Number() < 0 && from.Number() > -to.Number() { // BET 100 AND 50 BC
			from = newYear(-from.Number(), from.qualifier())
		}
		if from.Number() >= 1000 && 0 < to.Number() && to.Number() < 100 { // 1447 TO 52
			ahead := (to.Number() - from.Number()%100 + 100) % 100
			to = newYear(from.Number()+ahead, to.qualifier())
		}
		if from == 0 && slices.ContainsFunc(first, isLongNumber) {
			return 0 // the end alone may be only a part of a year
		}
		if from == 0 && len(first) > 1 { // BET MAR AND JUN 1900
			return newYear(to.Number(), about)
		}
		return between(from, to)
	}
	return parseOne(words)
}

// isLongNumber reports whether a word is a number with too many digits for a day.
func isLongNumber(word string) bool {
	return len(word) > 2 && strings.Trim(word, "0123456789") == ""
}

var qualifiers = map[string]qualifier{
	"ABT": about, "ABOUT": about, "CAL": about, "EST": about, "INT": about, "CIR": about, "CIRCA": about, "CA": about, "C": about,
	"AROUND": about, "POSS": about, "PROB": about, "~": about, "UM": about, "VERS": about,
	"BEF": before, "BEFORE": before, "BY": before, "<": before, "VOR": before, "AVANT": before,
	"AFT": after, "AFTER": after, "FROM": after, ">": after, "NACH": after,
}

// A date is one end of a range, in its own calendar. A missing part is zero.
type date struct {
	calendar  calendar
	day, year int
	month     string
}

func parseOne(words []string) Year {
	var d date
	q, sign := exact, 1
	var rest []string // the numbers, the month and the signs between them
	for _, word := range words {
		c, isCalendar := calendarOf(word)
		switch {
		case qualifiers[word] != exact:
			q = max(q, qualifiers[word])
		case word == "BC" || word == "BCE":
			sign = -1
		case word == "AD" || word == "CE" || word == "R" || word == "_R": // R is the end of FRENCH R
		case isCalendar:
			d.calendar = c
		default:
			rest = append(rest, word)
		}
	}
	sure := d.read(rest)
	d.year *= sign
	number, certain := d.gregorianYear()
	if q == exact && (!sure || !certain) {
		q = about
	}
	return newYear(number, q)
}

// read finds the day, the month and the year, and reports whether the year is sure.
func (d *date) read(words []string) (sure bool) {
	at := yearAt(words)
	if at < 0 {
		return false
	}
	d.year, _ = strconv.Atoi(words[at]) // if it is out of range, so is the result
	if len(words[at]) == len("20240131") {
		d.year /= 10000
	}
	if at > 0 && !text.IsDigit(words[at-1][0]) {
		d.month = words[at-1]
		d.day, _ = strconv.Atoi(words[max(at-2, 0)])
	}
	isDual := len(words) == at+3 && words[at+1] == "/" && strings.HasSuffix(strconv.Itoa(d.year+1), words[at+2])
	if isDual {
		d.year++
	}
	return !isDual || d.month != ""
}

// yearAt returns the place of the year among the words of one date, or -1. A number
// of one or two digits is a year only alone, or after the name of a month.
func yearAt(words []string) int {
	isNumber := func(word string) bool { return text.IsDigit(word[0]) }
	if at := slices.IndexFunc(words, func(word string) bool { return isNumber(word) && len(word) > 2 }); at >= 0 {
		return at
	}
	last := len(words) - 1
	if last >= 0 && isNumber(words[last]) && (last == 0 || len(words[last-1]) > 2) {
		return last
	}
	return -1
}
