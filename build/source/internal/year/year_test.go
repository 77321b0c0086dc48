package year

import "testing"

var dates = map[string]string{
	"1801": "1801", " 4 mar  1801": "1801", "MAR 1801": "1801", "March 4, 1801": "1801", "4 JUL 79": "79", "9": "9",
	"2001-03-04": "2001", "04/03/2001": "2001", "4.3.2001": "2001", "20010304": "2001", "2001/02/03": "2001", "2001-03": "2001", "2001.0": "2001",
	"ABT 1801": "about 1801", "abt. 1801": "about 1801", "CAL 1801": "about 1801", "EST 1801": "about 1801", "1801?": "about 1801",
	"INT 1801 (the year of 1802's flood)": "about 1801", "850 or 860": "about 850",
	"BEF 3 MAY 1801": "before 1801", "AFT 1801": "after 1801", "FROM 1801": "after 1801", "TO 1801": "before 1801",
	"BET 1800 AND 1810": "about 1805", "FROM 1800 TO 1810": "about 1805", "1800-1810": "about 1805", "BET 1 MAY 1801 AND 3 JUN 1801": "1801",
	"BET MAR AND JUN 1900": "about 1900", "About 1447 to 53": "about 1450", "FROM 1798 TO 02": "about 1800", "About 14447 to 52": "",
	"2 FEB 1699/00": "1700", "2 FEB 1731/1732": "1732", "1731/32": "about 1732",
	"15 MAR 44 B.C.": "-44", "44 BCE": "-44", "ABT 500 BC": "about -500", "BET 100 AND 50 BC": "about -75", "30 AD": "30",
	"@#DJULIAN@ 25 DEC 1642": "1643", "JULIAN 1 DEC 1642": "1642", "GREGORIAN 25 DEC 1642": "1642",
	"@#DHEBREW@ 5 IYR 5708": "1948", "HEBREW 1 TSH 5708": "1947", "HEBREW 5708": "about 1948",
	"@#DFRENCH R@ 18 BRUM 8": "1799", "FRENCH_R 9 GERM 2": "1794", "ABT @#DFRENCH R@ 2": "about 1794",
	"": "", "unknown": "", "12 MAR": "", "(in 1801)": "", "04/03/01": "", "_MAYAN 1801": "", "38412": "", "0000": "",
}

func TestParse(t *testing.T) {
	for date, want := range dates {
		got := ""
		if y := Parse(date); y != 0 {
			got = y.String()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", date, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for date := range dates {
		f.Add(date)
	}
	f.Fuzz(func(t *testing.T, date string) {
		if y := Parse(date); y.Number() > 0 && Parse(y.String()) != y || y != 0 && y.Number() == 0 {
			t.Errorf("%q gives %q, which does not read back", date, y)
		}
	})
}
