package weight

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

func mustParse(t *testing.T, text string) Value {
	t.Helper()
	v, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestOrder(t *testing.T) {
	// Each group holds spellings of one value, and the groups ascend.
	groups := [][]string{
		{"-9007199254740992"},
		{"-1.5", "-15e-1"},
		{"0", "-0", "+0.0", "0e5", ".0"},
		{"9", "9.", "009"},
		{"10", "1E1"},
		{"9007199254740991"},
		{"9007199254740992"},
		{"1e300"},
		{"0001-01-01"},
		{"1969-12-31T23:59:59.5Z"},
		{
			"2024-01-31", "2024/1/31", "2024.01.31", "31.01.2024", "31/1/2024", "01/31/2024", "31 Jan 2024", "31-JAN-2024",
			"January 31st, 2024", "Wed, 31 Jan 2024 00:00:00 GMT", "2024-01-31 00:00", "2024-01-31T01:30:00+01:30",
			"2024-01-30 19:00:00 -0500", "20240131T000000Z", "1/31/2024 12:00 AM",
		},
		{"2024-01-31T00:00:00.000000001"},
		{"2024-01-31 13:00", "2024-01-31 1:00 pm"},
		{"2024-02-02", "02/02/2024"},
		{"9999-12-31"},
	}
	for i, g := range groups {
		first := mustParse(t, g[0])
		for _, text := range g {
			if mustParse(t, text) != first {
				t.Errorf("%s differs from %s", text, g[0])
			}
		}
		if i > 0 && Compare(mustParse(t, groups[i-1][0]), first) != -1 {
			t.Errorf("%s is not below %s", groups[i-1][0], g[0])
		}
	}
}

func TestRefused(t *testing.T) {
	for cause, texts := range map[string][]string{
		"not a number":    {"", "NaN", "inf", "-Infinity", "0x10", "1_000", "1,5", "1e", ".", "1.2.3", "2024-01/31"},
		"2^53":            {"9007199254740993", "-9007199254740993", "9007199254740993.0", "123456789012345678901234567890"},
		"too large":       {"1e999"},
		"too small":       {"1e-999"},
		"either way":      {"01/02/2024", "1.2.2024 10:00"},
		"four digits":     {"31/01/24", "31-Jan-24"},
		"no such date":    {"2023-02-29", "2024-13-01", "2024-01-00", "2024-01-31T25:00", "13/13/2024", "2024-01-31 13:00 pm"},
		"not of the form": {"2024-01-31 10:00 EST", "2024-01-31x"},
	} {
		for _, text := range texts {
			if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("Parse(%q) = %v, want %q", text, err, cause)
			}
		}
	}
}

func TestDatesOrderAsInstants(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	random := func() time.Time {
		zone := time.FixedZone("", (rng.IntN(97)-48)*900)
		return time.Unix(rng.Int64N(200000)-100000, rng.Int64N(1e9)).In(zone)
	}
	for range 2000 {
		a, b := random(), random()
		x, y := mustParse(t, a.Format(time.RFC3339Nano)), mustParse(t, b.Format("Jan 2, 2006 3:04:05.999999999 PM -0700"))
		if x.Kind() != Date || Compare(x, y) != a.Compare(b) {
			t.Fatalf("%v against %v: got %d", a, b, Compare(x, y))
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"-1.5e3", "2024-01-31T10:00:00.5+01:00", "31 Jan 2024", "01/02/2024"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		v, err := Parse(text)
		if err != nil {
			return
		}
		if at, err := time.Parse(time.RFC3339, text); err == nil && (v.whole != float64(at.Unix()) || int(v.nanos) != at.Nanosecond()) {
			t.Errorf("%q is %v, want %v", text, v, at)
		}
		if again := mustParse(t, strings.ToUpper(text)); again != v && len(strings.ToUpper(text)) == len(text) {
			t.Errorf("%q depends on case", text)
		}
	})
}
