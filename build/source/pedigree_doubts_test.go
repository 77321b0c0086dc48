package source

import (
	"fmt"
	"strings"
	"testing"
)

const sharedSire = "famid,id,father,mother\n1,R1,0,0\n1,C1,R1,0\n2,R1,0,0\n2,C2,R1,0\n"

func TestPedigreeInventsNoKin(t *testing.T) {
	const trio = "pa male|ma female|kid<pa,ma male"
	for _, c := range []struct{ name, input, want, warning string }{
		{"f.fam", "F1 pa 0 0\t1 -9\nF1 ma 0 0\t2 -9\nF1 kid pa ma\t1 -9\n", trio, ""},
		{"f.fam", "F1\tpa\t0\t0\t1\t-9\nF1\tma\t0\t0\t2\t-9\nF1\tkid pa  ma\t1\t-9\n", trio, ""},
		{"f.ped", "F1\tpa 0 0 1 -9\tA A\tC C\tG G\tT T\nF1\tma 0 0 2 -9\tA A\tC C\tG G\tT T\nF1\tkid pa ma 1 -9\tA A\tC C\tG G\tT T\n", trio, ""},
		{"f.fam", "F|1 a|1 0 0 1 -9\nF|1 b|1 a|1 0 1 -9\n", "a|1 male|b|1<a|1 male", ""},
		{"f.fam", "F1\tOld Al\t0\t0\t1\t-9\nF1\tBo\tOld Al\t0\t1\t-9\n", "Old Al male|Bo<Old Al male", ""},
		{"f.fam", "F1 kid1 1 2 1 -9\nF2 kid2 1 2 2 -9\n", "kid1<F1:1,F1:2 male|kid2<F2:1,F2:2 female", "NoFamily"},
		{"f.fam", "F1 kid1 1 2 1 -9\nF1 kid2 1 2 2 -9\n", "kid1<1,2 male|kid2<1,2 female", ""},
		{"f.fam", "F1 a 0 0 1 -9\nF2 b a 0 1 -9\nF1 c a 0 1 -9\n", "a male|b<F2:a male|c<a male", "NoFamily"},
		{"f", "family,id,sire,dam\n1,a,S,0\n2,b,S,0\n", "a<S|b<S", "one individual in several families"},
		{"f", sharedSire, "1:R1|1:C1<1:R1|2:R1|2:C2<2:R1", "NoFamily"},
		{"f", "Name,Sire,Dam\nRex,Unknown Sire,Unknown Dam\nTip,SIRE (UNK),unknown_mother\nPup,Rex,Tip\n", "Rex|Tip|Pup<Rex,Tip", ""},
		{"f", "id fid mid sex\n1 * * 1\n2 * * 2\n3 1 2 1\n", "1 male|2 female|3<1,2 male", ""},
		{
			"f", "Reg No,Name,Sire Reg No,Sire Name,Dam Reg No,Dam Name,Sex\nK1,Rex,,,,,Dog\nK2,Fly,,,,,Bitch\nK3,Tip,K1,Rex,K2,Fly,Bitch\n",
			"K1 male Rex|K2 female Fly|K3<K1,K2 female Tip", "",
		},
		{"f", "id,sire,dam\nBig Al,0,0\nFly,0,0\nc,BigAl,FLY\n", "Big Al|Fly|c<BigAl,FLY", `(2 such in all, also "FLY" on line 4)`},
	} {
		got, warned, err := readStudbook(t, c.name, c.input)
		if got != c.want || err != nil || !strings.Contains(warned, c.warning) || c.warning == "" && warned != "" {
			t.Errorf("%s %q: got %q, %v, warning %q", c.name, c.input, got, err, warned)
		}
	}
}

func TestTelltaleParents(t *testing.T) {
	for parent, isTelltale := range map[string]bool{
		"Unregistered": true, "not recorded": true, "Unknown 2": true, "No Sire": true, "Foundation Mare": true, "open-pollinated": true, "99999": true,
		"Moss": false, "Bunker": false, "Nordic Dam": false, "Open Sesame": false, "Noble": false,
	} {
		_, warned, err := readStudbook(t, "f", fmt.Sprintf("id,sire,dam\na,%s,0\nb,%[1]s,0\n", parent))
		if err != nil || strings.Contains(warned, "Missing="+parent) != isTelltale {
			t.Errorf("%s: %v, warning %q", parent, err, warned)
		}
		_, warned, err = readStudbook(t, "f", fmt.Sprintf("id,sire,dam\n%s,0,0\nb,%[1]s,0\n", parent))
		if err != nil || warned != "" {
			t.Errorf("%s with a row: %v, warning %q", parent, err, warned)
		}
	}
}

func TestPedigreeWithoutFamilies(t *testing.T) {
	for name, c := range map[string][2]string{
		"f.csv": {sharedSire, "R1|R1>C1|R1>C2"},
		"f.fam": {"F1 kid1 1 0 1 -9\nF2 kid2 1 0 2 -9\n", "1>kid1|1>kid2"},
	} {
		if got, err := readString(t, name, c[0], &Options{NoFamily: true}); got != c[1] || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestPedigreeOptions(t *testing.T) {
	const herd = "id,sire,dam,called,born\na,Unregistered,-9,Al,1990\nb,a,UNREGISTERED,Bo,\nb,a,0,Bo,1995\n"
	born := []string{"born"}
	missing := []string{"unregistered", "-9"}
	for _, c := range []struct {
		input string
		opts  Options
		want  string
	}{
		{herd, Options{Missing: missing, Label: "called", Keep: born}, "a [] Al 1990|b [{a }] Bo |b [{a }] Bo 1995"},
		{herd, Options{Missing: missing, Where: []string{"called=Bo"}}, "b [{a }]  |b [{a }]  1995"},
		{"family,id,sire,dam,born\n1,a,0,0,1990\n1,b,a,0,1995\n", Options{Keep: born}, "a []  1990|b [{a }]  1995"},
		{"id sire dam born\n1 a 0 0 1990\n2 b a 0 1995\n", Options{Keep: born}, "a []  1990|b [{a }]  1995"},
		{"a,0,0,Al\nb,a,0\nc,a,0\n", Options{Format: Pedigree, Label: "4"}, "a [] Al |b [{a }]  |c [{a }]  "},
		{"0,0,a\na,0,b\n", Options{Format: Pedigree, Child: "3", Parent: []string{"1", "2"}}, "a []  |b [{a }]  "},
		{"Pony,Hengst,Stute\na,0,0\nb,0,a\n", Options{Format: Pedigree, Child: "pony", Parent: []string{"hengst", "stute"}}, "a []  |b [{a }]  "},
		{"id,sire,dam,born\na,0,0,1990\na,0,0,1991\n", Options{Keep: born}, `f:3: "a" has the born "1991" here, but "1990" on line 2`},
	} {
		var entries []string
		c.opts.Warn = func(err error) { t.Errorf("%q: warning %v", c.input, err) }
		err := Stream("f", strings.NewReader(c.input), &c.opts).Read(t.Context(), func(e *Entry) error {
			entries = append(entries, fmt.Sprintf("%s %v %s %s", e.Name, e.Parents, e.Label, e.Attribute("born")))
			return nil
		})
		got := strings.Join(entries, "|")
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%q: got %q, want %q", c.input, got, c.want)
		}
	}
}
