package source

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// readStudbook writes each entry as "id<parent,parent", then what else is known.
func readStudbook(t *testing.T, name, input string) (got, warned string, err error) {
	t.Helper()
	var parts []string
	opts := &Options{Warn: func(err error) { warned += withHints(err) }}
	err = Stream(name, strings.NewReader(input), opts).Read(t.Context(), func(e *Entry) error {
		var parents []string
		for _, l := range e.Parents {
			parents = append(parents, l.Parent)
		}
		s := strings.TrimSuffix(e.Name+"<"+strings.Join(parents, ","), "<")
		if e.Sex != index.SexUnknown {
			s += " " + e.Sex.String()
		}
		if e.Selfed {
			s += " selfed"
		}
		parts = append(parts, strings.TrimSpace(s+" "+e.Label))
		return nil
	})
	return strings.Join(parts, "|"), warned, err
}

func TestSpellingsOfOnePedigree(t *testing.T) {
	for _, input := range []string{
		"a,0,0\nb,NA,n/a\nc,a,b\nd,?,c",
		"a . -\nb UNK Unknown\nc a b\nd 0 c",
		"a\nb,,\nc,a,b\nd,,c\nc,a,b",
		"Mother;Born;Animal ID;FATHER\n;1;a;\n;2;b;\nb;3;c;a\nc;4;d;",
		"\"\",\"id\",\"dadid\",\"momid\"\n1,a,NA,NA\n2,b,NA,NA\n3,c,a,b\n4,d,NA,c",
		"\"id\" \"sire\" \"dam\"\n\"1\" a NA NA\n\"2\" b NA NA\n\"3\" c a b\n\"4\" d NA c",
		"Herd book by sire and dam\n\nInd,Sire,Dam\na,0,0\nb,0,0\nInd,Sire,Dam\nc,a,b\nd,0,c",
		"id,fid,mid\na,0,0\nb,0,0\nc,a,b\nd,0,c",
		"Line,Parent 1,Parent 2\na\nb\nc,a,b\nd,,c",
		"Sire name,Sire ID,Dam ID,ID\n,,,a\n,,,b\nAl,a,b,c\n,,c,d",
		"# id dam sire\na 0 0\nb 0 0\nc b a\nd c 0",
		"famid,id,father,mother\n1,a,0,0\n2,b,0,0\n3,c,a,b\n4,d,0,c",
	} {
		if got, warned, err := readStudbook(t, "f", input); got != "a|b|c<a,b|d<c" || err != nil || warned != "" {
			t.Errorf("%q: got %q, %v, warning %q", input, got, err, warned)
		}
	}
}

func TestPedigree(t *testing.T) {
	for _, c := range []struct{ name, input, want, warning string }{
		{"f", "A,0,M\nB,0,M\nM,0,0", "A<M|B<M|M", ""},
		{"f", "id,sire,dam\nb,a,a\nc,c,b", "b<a selfed|c<c,b", ""},
		{"f", "id,father\n2,1\n1,0", "2<1|1", ""},
		{"f", "Herd book, sire, dam\nInd,Sire,Dam\nb,a,0", "b<a", "skipped as a title"},
		{"f", "id,name,sire,dam,sex\n1,Al,0,0,1\n2,NA,0,0,Mare\n3,Cy,1,2,0\n4,,1,2,2", "1 male Al|2 female|3<1,2 Cy|4<1,2 female", ""},
		{"f", "id,sire,dam,sex\na,0,0,\na,0,0,F", "a|a female", ""},
		{"f", "a,0,0,M\nb,0,0,F\nc,a,b,F", "a male|b female|c<a,b female", ""},
		{"f", "id,sire,dam\n1.0,0,0\n1.1,1.0,0.0", "1.0|1.1<1.0", `"0.0" is read as "0"`},
		{"f", "id,sire,dam\n12,,\n13,12.0,", "12|13<12", `f:3: the parent "12.0" is read as "12"`},
		{"f", "id,sire,dam\nNA,0,0\nb,NA,0", "NA|b", `"NA" is read as an individual`},
		{"f", "id,sire,dam\nAl,0,0\nb,AL,0", "Al|b<AL", `not taken for "Al" on line 2`},
		{"f", "id,sire,dam\n3.1,0,0\nb,3.10,0", "3.1|b<3.10", `not taken for "3.1"`},
		{"f", "id,name,sire,dam\n1,Al,,\n2,Bo,Al,", "Al|Bo<Al", "column 2 is read as the id"},
		{"f", ",Goat,Sire,Dam\n1,1,0,0\n2,7,1,0", "1|7<1", "column 2 is read as the id"},
		{"f", "id,sire,dam,sex\na,0,0,0\nb,0,0,1", "a|b", "either may be male"},
		{"f", "id,sire,dam,sex\na,0,0,F\nb,a,0,", "a female|b<a", `f:3: "a" is female on line 2`},
		{"f", "Pony,Hengst,Stute\na,0,0\nb,0,a", "Pony<Hengst,Stute|a|b<a", "if this is a header"},
		{"f", "id,sire,dam\n1,0,0\nTotal,0,0", "1|Total", "if the row is a sum"},
		{"f", "id,sire,dam\n1,see note,0", "1<see note", "every id is a number"},
		{"f.ped", "1 0 0\n2 0 0\n3 1 2", "1|2|3<1,2", ""},
		{"f.ped", "1 0 0 1 1990 5\n2 0 0 2 1990 6\n3 1 2 1 1994 7", "1|2|3<1,2", "are not read"},
		{"f.ped", "f 1 0 0 1 -9\tA A\tC G\nf 2 1 3 2 -9\tA A\tC C", "1 male|2<1,3 female", ""},
		{"f.fam", "f 1 0 0 1 -9\ng 1 0 0 0 -9\ng 2 1 3 2 -9", "f:1 male|g:1|g:2<g:1,g:3 female", "FAMILY:ID"},
		{"f.fam", "f 1 0 0 1 -9\nf 1 0 0 1 -9\ng 2 1 0 2 -9", "1 male|2<g:1 female", "another family"},
		{"f", "#FID\tIID\tPAT\tMAT\tSEX\tPHENO1\nf\ta\t0\t0\t1\t2\nf\tb\ta\t0\t2\t1", "a male|b<a female", ""},
	} {
		got, warned, err := readStudbook(t, c.name, c.input)
		if got != c.want || err != nil || !strings.Contains(warned, c.warning) || c.warning == "" && warned != "" {
			t.Errorf("%s %q: got %q, %v, warning %q", c.name, c.input, got, err, warned)
		}
	}
}

func TestEveryBadRowIsReported(t *testing.T) {
	for _, c := range []struct {
		name, input string
		want        []string
	}{
		{"f", "id,sire,dam,sex\nc,a,b,M\nc,a,0,M\nc,a,b,F\n,a,b\nd,a,b,M,x", []string{
			`f:3: "c" has the parents "a" and "unknown" here, but "a" and "b" on line 2`, "f:4: \"c\" has the sex female", "f:5: the row has no id", "f:6: the row has 5",
		}},
		{"f", "id;sire;dam\n2.76E+14;0;0\nb;2,76E+14;0", []string{"f:2: \"2.76E+14\" is an id that was rounded", "f:3:"}},
		{"f", "id,sire,dam\n007,0,0\n8.0,0,0\nb,7,8\nc,NULL,0", []string{`line 2 has "007"`, `line 3 has "8.0"`, `f:5: the parent "NULL"`}},
		{"f", "id,sire,dam\n1,０,#DIV/0!\n2,１,0", []string{"means unknown", "means unknown", `line 2 has "1"`}},
		{"f", "id sire dam sex\na 0 0 M\nb a F", []string{"f:3: the row has 3 columns"}},
		{"f", "id,sire,dam\n1,0,0,M\n2,1,0,F", []string{"f:2: the row has 4", "f:3:"}},
		{"f", "id,sire,dam,family\na,0,0,1\nb,a,0,2\nb,a,0,3", []string{`f:4: "b" has the family "3"`}},
		{"f", "id,sire,dam,dam\na,0,0,0", []string{"two columns"}},
		{"f", "child,parent1,parent2,parent3\na,b,c,d", []string{"Format=parents"}},
		{"f", "id,sire,Stute\na,0,0\nb,0,a", []string{"looks like a header"}},
		{"f.ped", "1 a 0 0\n2 b 0 0\n3 c a b", []string{"first column or the second"}},
		{"f.fam", "f 1 0 0 1 -9\nf 2 1", []string{"f.fam:2: the row has 3"}},
		{"f", "from,to,weight\na,b,x\n\"b\"x,c\nc,,1\nc,d,1,2\nd,e,1", []string{"f:2:", "f:3:", "f:4:", "f:5:"}},
		{"f.parents", "a,b\n,c\nd,e\n,f", []string{"f.parents:2:", "f.parents:4:"}},
	} {
		_, _, err := readStudbook(t, c.name, c.input)
		lines := strings.Split(withHints(err), "\n")
		var faults Faults
		if !slices.EqualFunc(lines, c.want, strings.Contains) || len(c.want) > 1 && !errors.As(err, &faults) {
			t.Errorf("%q: got %v, want %q", c.input, err, c.want)
		}
	}
}

func TestPedigreeCorpus(t *testing.T) {
	for file, want := range map[string][3]int{ // vertices, edges, selfed
		"darwin-wedgwood.csv": {63, 77}, "genea140.csv": {41523, 68248}, "geneaJi.csv": {29, 44},
		"hinterwald-with-errors.csv": {10865, 14455}, "minnbreast.csv": {28081, 30720}, "mrode-table2.1.ped": {6, 7},
		"potato.csv": {1138, 1857, 12}, "purger-atlas.csv": {948, 1886}, "soay-plink.fam": {255, 167},
		"soay-sheep.csv": {8171, 14600}, "vispedigree-big-family.csv.gz": {178431, 355518},
	} {
		s := File(corpus.Path(t, "pedigree/"+file), nil)
		names := map[string]bool{}
		edges := 0
		selfed := 0
		err := s.Read(t.Context(), func(e *Entry) error {
			names[e.Name] = true
			for _, l := range e.Parents {
				names[l.Parent] = true
				edges++
			}
			if e.Selfed {
				selfed++
			}
			return nil
		})
		if got := [3]int{len(names), edges, selfed}; got != want || err != nil || s.Format() != Pedigree {
			t.Errorf("%s: %v as %s, want %v; %v", file, got, s.Format(), want, err)
		}
	}
}
