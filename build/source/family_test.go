package source

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// factsOf lists the edges, links and attributes of a source, sorted, and then its warnings.
func factsOf(t *testing.T, input string, links ...string) string {
	t.Helper()
	var facts, warnings []string
	opts := &Options{Links: links, Warn: func(err error) { warnings = append(warnings, err.Error()) }}
	err := Stream("f", strings.NewReader(input), opts).Read(t.Context(), func(e *Entry) error {
		for _, p := range e.Parents {
			facts = append(facts, p.Parent+">"+e.Name)
		}
		for _, l := range e.Links {
			facts = append(facts, fmt.Sprintf("%s %s %s", e.Name, l.Kind, l.To))
		}
		for _, a := range e.Attributes {
			facts = append(facts, fmt.Sprintf("%s %s=%s", e.Name, a.Key, a.Value))
		}
		return nil
	})
	if err != nil {
		t.Fatalf("%q: %v", input, err)
	}
	slices.Sort(facts)
	return strings.Join(append(slices.Compact(facts), warnings...), ", ")
}

func TestGEDCOMCouples(t *testing.T) {
	for lines, want := range map[string]string{
		"1 NOTE nothing": "spouse", "1 MARR|1 DIV N": "spouse", "1 DIV Y|1 MARR|2 DATE 1900": "former spouse", "1 ANUL": "former spouse",
		"1 MARR|2 DATE 1900|1 DIV|2 DATE 1910|1 MARR|2 DATE 1920":              "spouse",
		"1 DIV|2 DATE 1910|0 @G@ FAM|1 HUSB @H@|1 WIFE @W@|1 MARR|2 DATE 1920": "spouse",
		"1 MARR|2 DATE 1900|1 MARR|2 DATE 1901|1 DIV|2 DATE 1910":              "former spouse",
		"1 NO MARR": "partner", "1 _MSTAT Partners": "partner", "1 MARR|2 TYPE Unmarried": "partner", "1 _NMR": "partner",
		"1 EVEN|2 TYPE MYHERITAGE:REL_PARTNERS": "partner", "1 NO MARR|2 DATE TO 1900": "spouse",
	} {
		if got := factsOf(t, ged("UTF-8", couple+lines)); got != "H "+want+" W" {
			t.Errorf("%s: got %q, want %s", lines, got, want)
		}
	}
}

func TestGEDCOMFacts(t *testing.T) {
	const (
		father   = "0 @H@ INDI|1 SEX M|0 @F@ FAM|1 HUSB @H@|"
		second   = "0 @X@ INDI|1 SEX M|0 @G@ FAM|1 HUSB @X@|1 CHIL @C@|"
		siblings = "0 @I10@ INDI|0 @I9@ INDI|0 @N@ FAM|1 CHIL @I10@|1 CHIL @I9@"
		couple   = "I9#father placeholder=father, I9#father>I10, I9#father>I9, I9#mother placeholder=mother, I9#mother>I10, I9#mother>I9"
	)
	for _, c := range []struct{ body, want, onlyWithAll string }{
		{father + "0 @C@ INDI|1 FAMC @F@|2 PEDI adopted", "C adoptive parent H", "H>C"},
		{father + "0 @C@ INDI|1 FAMC @F@|2 PEDI foster", "C foster parent H", "H>C"},
		{father + "0 @C@ INDI|1 FAMC @F@|2 PEDI OTHER|3 PHRASE Stepson", "C step parent H", "H>C"},
		{father + "1 CHIL @C@|2 _FREL Guardian|0 @C@ INDI", "C other parent H", "H>C"},
		{father + "1 CHIL @C@|0 @G@ FAM|1 HUSB @H@|1 CHIL @C@|2 _FREL Adopted|0 @C@ INDI", "H>C", ""},
		{father + second + "0 @C@ INDI|1 FAMC @F@|2 PEDI birth", "C other parent X, H>C", "X>C"},
		{father + second + "0 @C@ INDI|1 FAMC @F@", "H>C, X>C", ""},
		{father + "1 CHIL @C@|0 @C@ INDI|1 BIRT|2 FAMC @F@|1 FAMC @F@|2 STAT DISPROVEN", "", ""},
		{father + "1 CHIL @C@|0 @C@ INDI|1 ADOP|2 FAMC @F@|1 FAMC @F@|2 PEDI adopted|2 STAT DISPROVEN", "", ""},
		{siblings, couple, ""},
		{siblings + "|1 CHIL @C@|2 PEDI adopted|0 @C@ INDI", couple, ""},
		{father + "1 CHIL @I9@|" + siblings, "H>I9", ""},
		{siblings + "|0 @I9#father@ INDI", strings.ReplaceAll(couple, "#father", "#father#"), ""},
		{"0 @A@ INDI|1 CHR|2 DATE 1802|1 BIRT|2 DATE 1801|1 BURI|2 DATE 1870|1 CHAN|2 DATE 2020", "A born=1801, A died=about 1870", ""},
		{"0 @A@ INDI|1 NAME Ann /Oak/|2 NICK Pe|3 CONC g|2 _MARNM Elm|1 NAME Ann /Oak/|1 NAME|2 SURN Yew|1 ALIA @B@", "A other_names=Peg; Elm; Yew", ""},
		{"0 @A@ INDI|1 NAME Ann|2 _MARNM M\xfcller", "A other_names=Müller", ""},
	} {
		got, all := factsOf(t, ged("ANSI", c.body)), factsOf(t, ged("ANSI", c.body), "all")
		if wantAll := strings.TrimSuffix(c.want+", "+c.onlyWithAll, ", "); got != c.want || all != wantAll {
			t.Errorf("%s:\n got %q and %q,\nwant %q and %q", c.body, got, all, c.want, wantAll)
		}
	}
}

func TestPedigreeFacts(t *testing.T) {
	for input, want := range map[string]string{
		"id,sire,dam,Date of birth,died\na,0,0,2001-03-04,2010\nb,0,0,NA,1\n":    "a born=2001, a died=2010",
		"id,sire,dam,year,dob\na,0,0,2020,4/3/2001\na,0,0,2021,2002\n":           "a born=2001",
		"id sire dam yob\n1 a 0 0 1990\n2 b 0 0 3\n":                             "a born=1990",
		"id,sire,dam,mztwin\np,0,0,0\na,p,0,1\nb,p,0,1\nc,p,0,1\nd,p,0,\n":       "b identical twin a, c identical twin a, c identical twin b, p>a, p>b, p>c, p>d",
		"famid,id,sire,dam,mztwin\nf,a,0,0,1\nf,b,0,0,1\ng,c,0,0,1\ng,d,0,0,1\n": "b identical twin a, d identical twin c",
		"id,sire,dam,sex,mztwin\na,0,0,M,1\nb,0,0,F,1\n":                         `f:3: "a" and "b" differ in sex, so they are not read as identical twins`,
		"id,sire,dam,mztwin\na,0,0,1\n":                                          `f:2: "a" is not read as a twin: no other child of the same parents has the code "1"`,
	} {
		if got := factsOf(t, input); got != want {
			t.Errorf("%q: got %q, want %q", input, got, want)
		}
	}
}
