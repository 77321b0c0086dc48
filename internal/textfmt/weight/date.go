package weight

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/lcadb/lcadb/internal/support/lazy"
)

var (
	errDayOrMonth = errors.New("the day and the month could be either way round; write the date as YYYY-MM-DD")
	errShortYear  = errors.New("the year needs four digits; write the date as YYYY-MM-DD")
	errNoSuchDate = errors.New("there is no such date or time")
)

const (
	weekday = `(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?`
	ordinal = `(?:st|nd|rd|th)?`
)

// The spellings of a day. Each is matched in lower case, and leaves what
// follows it in its last group.
var (
	numericDay = lazy.Regexp(`^(\d{1,4})([-/.]) ?(\d{1,2})([-/.]) ?(\d{1,4})(.*)$`)
	compactDay = lazy.Regexp(`^(\d{4})(\d\d)(\d\d)(t.*)$`)
	dayFirst   = lazy.Regexp(`^` + weekday + `(\d{1,2})` + ordinal + `\.?[-/ ]?([a-z]{3,9})[.,]?[-/ ]?(\d{2,4})(.*)$`)
	monthFirst = lazy.Regexp(`^` + weekday + `([a-z]{3,9})\.?[-/ ](\d{1,2})` + ordinal + `,?[-/ ](\d{2,4})(.*)$`)
)

var clock = lazy.Regexp(`^(?:t|,? +)(\d{1,2}):?(\d\d)(?::?(\d\d)(?:[.,](\d{1,9}))?)?` +
	`(?: ?([ap])m)? ?(?:z|utc|gmt)?(?:([-+])(\d\d)(?::?(\d\d))?)?$`)

// A day is a calendar day, not yet checked, and the text that followed it.
type day struct {
	year, month, day int
	rest             string
}

func parseDate(text string) (Value, error) {
	d, err := cutDay(strings.ToLower(text))
	if err != nil {
		return Value{}, err
	}
	midnight := time.Date(d.year, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC)
	if int(midnight.Month()) != d.month || midnight.Day() != d.day {
		return Value{}, errNoSuchDate
	}
	since, err := parseClock(d.rest)
	if err != nil {
		return Value{}, err
	}
	t := midnight.Add(since)
	return Value{kind: Date, whole: float64(t.Unix()), nanos: int32(t.Nanosecond())}, nil
}

func cutDay(s string) (day, error) {
	if isISODay(s) {
		return day{atoi(s[:4]), atoi(s[5:7]), atoi(s[8:10]), s[10:]}, nil
	}
	if m := numericDay().FindStringSubmatch(s); m != nil && m[2] == m[4] {
		return orderDay(m[1], m[3], m[5], m[6])
	}
	if m := compactDay().FindStringSubmatch(s); m != nil {
		return day{atoi(m[1]), atoi(m[2]), atoi(m[3]), m[4]}, nil
	}
	if m := dayFirst().FindStringSubmatch(s); m != nil {
		return namedDay(m[3], m[2], m[1], m[4])
	}
	if m := monthFirst().FindStringSubmatch(s); m != nil {
		return namedDay(m[3], m[1], m[2], m[4])
	}
	return day{}, ErrSyntax
}

// isISODay reports whether s begins with YYYY-MM-DD, which is common enough to
// be worth reading without a pattern.
func isISODay(s string) bool {
	for i, length := range [...]int{4, 2, 2} {
		digits, rest := cutDigits(s)
		var dash bool
		s, dash = strings.CutPrefix(rest, "-")
		if len(digits) != length || !dash && i < 2 {
			return false
		}
	}
	return true
}

// orderDay reads three numbers as a day, if they can be only one.
func orderDay(first, second, third, rest string) (day, error) {
	a := atoi(first)
	b := atoi(second)
	c := atoi(third)
	switch {
	case len(first) == 4:
		return day{a, b, c, rest}, nil
	case len(third) == 2:
		return day{}, errShortYear
	case len(third) != 4:
		return day{}, ErrSyntax
	case a > 12 || a == b:
		return day{c, b, a, rest}, nil
	case b > 12:
		return day{c, a, b, rest}, nil
	}
	return day{}, errDayOrMonth
}

func namedDay(year, month, dayOfMonth, rest string) (day, error) {
	for m := time.January; m <= time.December; m++ {
		if !strings.HasPrefix(strings.ToLower(m.String()), month) {
			continue
		}
		if len(year) != 4 {
			return day{}, errShortYear
		}
		return day{atoi(year), int(m), atoi(dayOfMonth), rest}, nil
	}
	return day{}, ErrSyntax
}

// parseClock returns how long after midnight, in UTC, a time of day is.
func parseClock(s string) (time.Duration, error) {
	if s == "" {
		return 0, nil
	}
	m := clock().FindStringSubmatch(s)
	if m == nil {
		return 0, errors.New("the time is not of the form 13:45, 13:45:30Z or 13:45:30+01:00")
	}
	hour := atoi(m[1])
	minute := atoi(m[2])
	second := atoi(m[3])
	zoneHour, zoneMinute := atoi(m[7]), atoi(m[8])
	if hour > 23 || minute > 59 || second > 59 || zoneHour > 23 || zoneMinute > 59 || m[5] != "" && hour > 12 {
		return 0, errNoSuchDate
	}
	switch m[5] {
	case "a":
		hour %= 12
	case "p":
		hour = hour%12 + 12
	}
	zone := zoneHour*60 + zoneMinute
	if m[6] == "-" {
		zone = -zone
	}
	nanos := atoi((m[4] + "000000000")[:9])
	return time.Duration((hour*60+minute-zone)*60+second)*time.Second + time.Duration(nanos), nil
}

// atoi reads up to nine digits that a pattern has matched. None is 0.
func atoi(digits string) int {
	if digits == "" {
		return 0
	}
	n, _ := strconv.Atoi(digits)
	return n
}
