package source

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/lcadb/lcadb/index"
)

// A population is what a GEDCOM source says.
type population struct {
	people   []Entry
	edges    []string // "parent>child", sorted
	lines    map[string]int
	warnings string
}

// readPopulation also checks that each person is defined once, and that each edge
// joins two of them.
func readPopulation(t *testing.T, s *Source) (population, error) {
	t.Helper()
	l := population{lines: map[string]int{}}
	s.opts.Warn = func(err error) { l.warnings += withHints(err) + "\n" }
	defined := map[string]bool{}
	var ends []string
	err := s.Read(t.Context(), func(e *Entry) error {
		if e.Defines {
			if defined[e.Name] || e.Name == "" {
				t.Errorf("%q is empty or defined twice", e.Name)
			}
			defined[e.Name] = true
			l.people = append(l.people, *e)
		}
		for _, p := range e.Parents {
			edge := p.Parent + ">" + e.Name
			l.edges, l.lines[edge], ends = append(l.edges, edge), e.Line, append(ends, p.Parent, e.Name)
		}
		return nil
	})
	if i := slices.IndexFunc(ends, func(name string) bool { return !defined[name] }); i >= 0 {
		t.Errorf("%q has an edge and no record", ends[i])
	}
	slices.Sort(l.edges)
	return l, err
}

func populationOf(t *testing.T, input string, opts *Options) population {
	t.Helper()
	l, err := readPopulation(t, Stream("f", strings.NewReader(input), opts))
	if err != nil {
		t.Fatalf("%.200q: %v", input, err)
	}
	return l
}

// ged makes a file of lines between bars. The first of them is line 3.
func ged(charset, body string) string {
	return "0 HEAD\n1 CHAR " + charset + "\n" + strings.ReplaceAll(body, "|", "\n") + "\n0 TRLR\n"
}

const couple = "0 @H@ INDI|1 SEX M|0 @W@ INDI|1 SEX F|0 @F@ FAM|1 HUSB @H@|1 WIFE @W@|"

var gedcomLinks = []struct{ body, birth, all, warning string }{
	{couple + "1 CHIL @C@|0 @C@ INDI", "H>C W>C", "H>C W>C", ""},
	{couple + "0 @C@ INDI|1 FAMC @F@", "H>C W>C", "H>C W>C", ""},
	{couple + "1 CHIL @C@|1 CHIL @C@|0 @C@ INDI|1 FAMC @F@|2 PEDI Birth", "H>C W>C", "H>C W>C", ""},
	{couple + "0 @C@ INDI|1 BIRT|2 FAMC @F@", "H>C W>C", "H>C W>C", ""},
	{couple + "0 @C@ INDI|1 SLGC|2 FAMC @F@", "", "", ""},
	{couple + "1 CHIL @C@|0 @C@ INDI|1 FAMC @F@|2 PEDI ADOPTED", "", "H>C W>C", ""},
	{couple + "1 CHIL @C@|0 @C@ INDI|1 FAMC @F@|2 PEDI foster", "", "H>C W>C", ""},
	{couple + "1 CHIL @C@|0 @C@ INDI|1 FAMC @F@|2 PEDI ward", "", "H>C W>C", `f:13: PEDI "ward"`},
	{couple + "1 CHIL @C@|0 @C@ INDI|1 FAMC @F@|2 PEDI BIRTH|2 STAT DISPROVEN", "", "", ""},
	{couple + "0 @C@ INDI|1 FAMC @F@|2 PEDI ADOPTED|1 FAMC @F@|2 PEDI BIRTH|2 STAT DISPROVEN", "", "H>C W>C", ""},
	{couple + "0 @C@ INDI|1 FAMC @F@|1 FAMC @VOID@|2 PEDI FOSTER|1 ADOP|2 FAMC @VOID@|3 ADOP BOTH", "H>C W>C", "H>C W>C", ""},
	{couple + "1 CHIL @C@|2 _FREL Step|2 _MREL Natural|0 @C@ INDI|1 FAMC @F@", "W>C", "H>C W>C", ""},
	{couple + "1 CHIL @C@|2 _MREL Adopted|0 @C@ INDI", "H>C", "H>C W>C", ""},
	{couple + "1 CHIL @C@|2 _FREL Natural|0 @C@ INDI|1 FAMC @F@|2 PEDI adopted", "H>C", "H>C W>C", ""},
	{couple + "1 CHIL @C@|0 @C@ INDI|1 ADOP|2 FAMC @F@", "", "H>C W>C", ""},
	{couple + "1 CHIL @C@|0 @C@ INDI|1 ADOP|2 FAMC @F@|3 ADOP BOTH", "", "H>C W>C", ""},
	{couple + "1 CHIL @C@|0 @C@ INDI|1 ADOP|2 FAMC @F@|3 ADOP WIFE", "H>C", "H>C W>C", ""},
	{couple + "0 @C@ INDI|1 FAMC @F@|2 PEDI adopted|1 ADOP|2 FAMC @F@|3 ADOP HUSB", "W>C", "H>C W>C", "only one partner adopted C"},
	{couple + "0 @M@ INDI|0 @G@ FAM|1 WIFE @M@|1 CHIL @C@|0 @C@ INDI|1 ADOP|2 FAMC @F@|3 ADOP HUSB", "M>C", "H>C M>C W>C", ""},
	{"0 @W@ INDI|1 SEX F|1 FAMS @F@|0 @H@ INDI|1 FAMS @F@|0 @F@ FAM|1 CHIL @C@|2 _FREL Step|0 @C@ INDI", "W>C", "H>C W>C", ""},
	{couple + "1 CHIL @C@|0 @C@ INDI|0 @X@ INDI|1 FAMS @F@", "H>C W>C", "H>C W>C", "f:13: X is not read as a parent"},
	{"0 @A@ INDI|0 @B@ INDI|0 @C@ INDI|0 FAM|1 WIFE @A@|1 WIFE @B@|1 CHIL @C@", "A>C B>C", "A>C B>C", ""},
	{couple + "1 CHIL @VOID@|1 CHIL @X@", "", "", "f:11: CHIL @X@ is a dangling pointer"},
	{couple + strings.Repeat("1 CHIL @X@|", 7), "", "", "f: 7 dangling pointers in all"},
	{couple + "1 CHIL @C@|0 @C@ INDI|0 @C@ INDI", "H>C W>C", "H>C W>C", "on line 11 and again on line 12; the second person is named C#12"},
	{couple + "1 CHIL @C@|0 @C@ INDI|0 @C@ INDI|1 FAMC @F@", "H>C#12 W>C#12", "H>C#12 W>C#12", "again on line 12"},
	{couple + "0 @M@ INDI|0 @F@ FAM|1 WIFE @M@|1 CHIL @C@|0 @C@ INDI|1 FAMC @F@", "M>C", "M>C", "on line 7 and again on line 11"},
	{couple + "0 INDI|1 FAMC @F@|0 @#10@ INDI", "H>#10#10 W>#10#10", "H>#10#10 W>#10#10", "f:10: this person has no xref"},
	{couple + "1 NOTE They had|0 children in|1850 and|1 CHIL @C@|0 @C@ INDI", "H>C W>C", "H>C W>C", `f:11: "0 children in" is not`},
	{couple + "|  \t1  chil  @C@ ||0 @C@ indi ", "H>C W>C", "H>C W>C", ""},
	{"0 @A@ INDI|0 @C@ INDI|0 @F@ FAM|1 HUSB @A@|1 WIFE @A@|1 CHIL @C@", "A>C", "A>C", "both HUSB and WIFE"},
	{"0 @N@ NOTE nobody", "", "", ""},
}

func TestGEDCOMLinks(t *testing.T) {
	for _, c := range gedcomLinks {
		birth := populationOf(t, ged("UTF-8", c.body), nil)
		all := populationOf(t, ged("UTF-8", c.body), &Options{Links: []string{"all"}})
		if strings.Join(birth.edges, " ") != c.birth || strings.Join(all.edges, " ") != c.all {
			t.Errorf("%s: got %v and in all %v, want %q and %q", c.body, birth.edges, all.edges, c.birth, c.all)
		}
		if !strings.Contains(birth.warnings, c.warning) || c.warning == "" && birth.warnings != "" {
			t.Errorf("%s: warned %q, want %q", c.body, birth.warnings, c.warning)
		}
	}
}

func TestGEDCOMEntries(t *testing.T) {
	l := populationOf(t, ged("UTF-8", couple+"0 @C@ INDI|1 FAMC @F@"), nil)
	var got string
	for _, p := range l.people {
		got += fmt.Sprintf("%s:%d:%d ", p.Name, p.Line, p.Sex)
	}
	if want := fmt.Sprintf("H:3:%d W:5:%d C:10:%d ", index.Male, index.Female, index.SexUnknown); got != want || l.lines["H>C"] != 11 {
		t.Errorf("got %s with edges at %v, want %s and 11", got, l.lines, want)
	}
	if l := populationOf(t, "0 HEAD\n0 @A@ INDI\n1 NAME Ann", nil); l.people[0].Label != "Ann" || !strings.Contains(l.warnings, "f:3: the file ends without") {
		t.Errorf("a file cut off gave %+v", l)
	}
}

var gedcomNames = []struct{ charset, lines, label, warning string }{
	{"UTF-8", "Ann  Mary/Lee/, Jr.|1 NAME Other", "Ann Mary Lee, Jr.", ""},
	{"UTF-8", "//|2 SURN Berg|2 GIVN An|3 CONC n|2 SPFX van|2 SOUR x|3 CONC y", "Ann van Berg", ""},
	{"UTF-8", "|1 NAME Ann @@ home|2 GIVN Other", "Ann @ home", ""},
	{"UTF-8", "Ren\xc3|2 CONC \xa9e |2 CONC /Le|2 CONC e/", "Renée Lee", ""},
	{"UTF-8", "Rene\u0301e\x1b|1 NOTE \x00\xff", "Renée", ""},
	{"ANSEL", "Ren\xe2|2 CONC ee /\xa1\xe2od\xe2z Stra\xcfe/", "Renée Łódź Straße", ""},
	{"ANSEL", "Nguy\xe3\xe4en Dvo\xe9r\xe2ak", "Nguyễn Dvořák", ""},
	{"ANSEL", "Renée Müller", "Renée Müller", ""},
	{"UNICODE", "Renée", "Renée", ""},
	{"ANSI", "Ren\xe9e M\xfcller", "Renée Müller", ""},
	{"ANSI", "Fr\xe9d\xe9ric", "Frédéric", ""},
	{"IBMPC", "Ren\x82e M\x81ller", "Renée Müller", ""},
	{"MACINTOSH", "Ren\x8ee M\x9fller", "Renée Müller", ""},
	{"windows-1250", "Dvo\xf8\xe1k", "Dvořák", ""},
	{"UTF-8", "Ren\xe9e M\xfcller", "Renée Müller", "read as windows-1252"},
	{"ANSEL", "Jos\xe9 M\xfcller", "José Müller", "read as windows-1252"},
	{"ANSI", "Ren\x82e M\x81ller", "Renée Müller", "read as cp437"},
	{"ANSI", "Ren\x8ee M\x9fller Mu\x96oz", "Renée Müller Muñoz", "read as macintosh"},
	{"ANSI", "\xc8\xe2\xe0\xed \xcf\xe5\xf2\xf0\xee\xe2", "Иван Петров", "read as windows-1251"},
	{"ASCII", "Ren\xe2ee M\xe8uller", "Renée Müller", "read as ansel"},
	{"ANSI", "Ren\xe2ee M\xe8uller", "Renâee Mèuller", `Encoding=ansel if "Renâee Mèuller" should be "Renée Müller"`},
}

func TestGEDCOMNames(t *testing.T) {
	for _, c := range gedcomNames {
		l := populationOf(t, ged(c.charset, "0 @A@ INDI|1 NAME "+c.lines), nil)
		if l.people[0].Label != c.label || !strings.Contains(l.warnings, c.warning) || c.warning == "" && l.warnings != "" {
			t.Errorf("%s %q: got %q and %q, want %q and %q", c.charset, c.lines, l.people[0].Label, l.warnings, c.label, c.warning)
		}
	}
	l := populationOf(t, ged("ANSI", "0 @A@ INDI|1 NAME Ren\xe2ee"), &Options{Encoding: "ANSEL"})
	if l.people[0].Label != "Renée" {
		t.Errorf("with --encoding: got %q", l.people[0].Label)
	}
}

// zipped packs names and contents, in turn.
func zipped(tb testing.TB, members ...string) string {
	tb.Helper()
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for m := range slices.Chunk(members, 2) {
		w, err := z.Create(m[0])
		if err == nil {
			_, err = io.WriteString(w, m[1])
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	if err := z.Close(); err != nil {
		tb.Fatal(err)
	}
	return b.String()
}

func TestGEDCOMAsSaved(t *testing.T) {
	data, err := os.ReadFile("../../testdata/family.ged")
	if err != nil {
		t.Fatal(err)
	}
	plain := string(data)
	want := populationOf(t, plain, nil)
	if len(want.people) != 13 || len(want.edges) != 12 || want.warnings != "" {
		t.Fatalf("got %+v", want)
	}
	forms := map[string]string{
		"mark":     "\ufeff" + plain,
		"CR":       strings.ReplaceAll(plain, "\n", "\r"),
		"CR LF":    strings.ReplaceAll(plain, "\n", "\r\n") + "\x1a\x00\x00",
		"indented": strings.ReplaceAll(plain, "\n", "\n \t"),
		"gzip":     compress(t, "gzip", plain),
		"gdz":      zipped(t, "media/old.ged", "x", "gedcom.ged", plain),
		"zip":      zipped(t, "__MACOSX/._Tree.GED", "x", "Tree.GED", plain),
	}
	for _, order := range []unicode.Endianness{unicode.BigEndian, unicode.LittleEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			forms[fmt.Sprint("UTF-16", order, mark)] = encode(t, unicode.UTF16(order, mark), plain)
		}
	}
	for name, input := range forms {
		got, err := readPopulation(t, Stream("f", iotest.OneByteReader(strings.NewReader(input)), nil))
		if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

// overstated returns an archive whose one member claims to inflate to a terabyte.
func overstated(t *testing.T) string {
	t.Helper()
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	_, err := z.CreateRaw(&zip.FileHeader{Name: "gedcom.ged", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	if err := errors.Join(err, z.Close()); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestGEDCOMRefusals(t *testing.T) {
	tree, long := ged("UTF-8", "0 @A@ INDI"), strings.Repeat("x", index.MaxName)
	for _, c := range []struct {
		input string
		opts  Options
		want  string
	}{
		{tree, Options{Links: []string{"is_a"}}, "Links=birth"},
		{tree + tree, Options{}, "f:5: a second GEDCOM file"},
		{ged("UTF-8", "0 @A@ INDI|1 NAME A\xbb\xd7\xa9\xb0\xf7"), Options{}, "f:3: the names are not UTF-8"},
		{"a b\n", Options{Format: GEDCOM}, "not GEDCOM"},
		{ged("UTF-8", "0 @x"+long+"@ INDI"), Options{}, "f:3: the xref is longer"},
		{ged("UTF-8", "0 @A@ INDI|1 NAME x|2 CONC "+long), Options{}, "f:5: the name is longer"},
		{zipped(t, "a.ged", tree, "b.ged", tree), Options{}, `both "a.ged" and "b.ged"`},
		{zipped(t, "sheet.xml", ""), Options{}, "no .ged file"},
		{zipped(t, "gedcom.ged", tree)[:60], Options{}, "cut short"},
		{overstated(t), Options{}, "inflates to more than"},
	} {
		if _, err := readString(t, "f", c.input, &c.opts); err == nil || !strings.Contains(withHints(err), c.want) {
			t.Errorf("%.40q: got %v, want %q", c.input, err, c.want)
		}
	}
}

func FuzzGEDCOM(f *testing.F) {
	for _, c := range gedcomLinks {
		f.Add(ged("UTF-8", c.body))
	}
	for _, c := range gedcomNames {
		f.Add(ged(c.charset, "0 @\xe9@ INDI|1 NAME "+c.lines))
	}
	f.Add(zipped(f, "gedcom.ged", ged("UTF-8", couple)))
	f.Fuzz(func(t *testing.T, input string) {
		l, _ := readPopulation(t, Stream("f", strings.NewReader(input), &Options{Format: GEDCOM}))
		for _, p := range l.people {
			if s := p.Name + p.Label; s != strings.ToValidUTF8(s, "") || strings.ContainsAny(s, "\x00\t\r\n\x1b") {
				t.Errorf("%q is not clean text", s)
			}
		}
	})
}
