package source

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A tableCase is a table, what it reads as, and a part of the warnings that it gives.
type tableCase struct {
	name, input   string
	opts          Options
	want, warning string
}

// readTableCase writes each entry as "name(label){key=value}<parent:weight,parent".
func readTableCase(t *testing.T, c *tableCase) (entries, warnings string, err error) {
	t.Helper()
	opts := c.opts
	opts.Warn = func(err error) { warnings += withHints(err) }
	var parts []string
	err = Stream("f"+c.name, strings.NewReader(c.input), &opts).Read(t.Context(), func(e *Entry) error {
		s := e.Name
		if e.Label != "" {
			s += "(" + e.Label + ")"
		}
		for _, a := range e.Attributes {
			s += "{" + a.Key + "=" + a.Value + "}"
		}
		mark := "<"
		for _, edge := range e.Parents {
			s += strings.TrimSuffix(mark+edge.Parent+":"+edge.Weight, ":")
			mark = ","
		}
		if e.Selfed {
			s += " selfed"
		}
		parts = append(parts, s)
		return nil
	})
	return strings.Join(parts, " "), warnings, err
}

func checkTableCases(t *testing.T, cases []tableCase) {
	t.Helper()
	for _, c := range cases {
		got, warned, err := readTableCase(t, &c)
		if got != c.want || err != nil || !strings.Contains(warned, c.warning) || c.warning == "" && warned != "" {
			t.Errorf("%q: got %q, %v, warning %q; want %q, warning %q", c.input, got, err, warned, c.want, c.warning)
		}
	}
}

func edgeColumns(child string, parents ...string) Options {
	return Options{Child: child, Parent: parents}
}

const (
	taxonTable  = "taxonID\tparentNameUsageID\tscientificName\ttaxonRank\n1\t\troot\t\n2\t1\tRoda\tgenus\n3\t2\tRoda rara\tspecies\n"
	tripleTable = "subject,predicate,object\nX:2,is_a,X:1\nX:3,part_of,X:2\nX:4,near,X:3\n"
)

func TestChosenColumns(t *testing.T) {
	where := func(conditions ...string) Options {
		return Options{Child: "subject", Parent: []string{"object"}, Where: conditions}
	}
	checkTableCases(t, []tableCase{
		{
			input: taxonTable, opts: Options{Child: "TAXONID", Parent: []string{"2"}, Keep: []string{"taxonrank"}},
			want: "1(root) 2(Roda){taxonRank=genus}<1 3(Roda rara){taxonRank=species}<2",
		},
		{input: taxonTable, opts: edgeColumns("1", "2"), want: "1 2<1 3<2", warning: "skipped as a header"},
		{input: "A list\n\nwho;of;aka\nb;a;\"Bee\nhive\"\n", opts: Options{Child: "who", Parent: []string{"of"}, Label: "aka"}, want: "b(Bee hive)<a"},
		{input: "x,y\nwho,of\nb,a\n", opts: edgeColumns("who", "of"), want: "b<a", warning: `"x,y" is skipped`},
		{input: "#who\tof\nb\ta\n", opts: edgeColumns("who"), want: "b<a"},
		{input: "x b a\ny c b\n", opts: Options{Child: "2", Parent: []string{"3"}, Label: "1"}, want: "b(x)<a c(y)<b"},
		{input: "source,target,weight\na,b,2\nb,b,3\n", opts: edgeColumns("source"), want: "a<b:2 b<b:3"},
		{input: "who,of,date\nb,a,spring\n", opts: edgeColumns("who", "of"), want: "b<a", warning: `"date" is not read`},
		{input: "from,to,date\na,b,2024-01-31\n", opts: Options{Keep: []string{"date"}}, want: "b{date=2024-01-31}<a"},
		{input: tripleTable, opts: where("predicate=is_a"), want: "X:2<X:1"},
		{input: tripleTable, opts: where("predicate=is_a", "2=part_of"), want: "X:2<X:1 X:3<X:2"},
		{input: tripleTable, opts: where("predicate=is_a", "predicate=part_of", "object=X:2"), want: "X:3<X:2"},
		{input: tripleTable, opts: where("predicate=is_a", "predicate=isa"), want: "X:2<X:1", warning: `no row has "isa"`},
		{input: tripleTable, opts: where(), want: "X:2<X:1 X:3<X:2 X:4<X:3", warning: "Where=predicate=is_a"},
		{input: "id,parent\na,Top\nb,a\n", opts: Options{Missing: []string{"top"}}, want: "a b<a"},
		{
			input: "id,sire,dam\na,0,NA\nb,0,0\nc,a,b\nd,c,c\n", opts: edgeColumns("id", "sire", "dam"),
			want: "a b c<a,b d<c selfed", warning: `"0" has no row, and is read as no parent (3 such`,
		},
		{input: "who,pa,ma\na,0,0\nc,a,b\n", opts: Options{Format: Pedigree, Child: "who", Parent: []string{"pa", "ma"}}, want: "a c<a,b"},
	})
}

func TestChosenColumnsRefused(t *testing.T) {
	for _, c := range []tableCase{
		{input: taxonTable, want: `"taxonRank" [Child= ] [Parent=`},
		{input: taxonTable, opts: Options{Label: "scientificName"}, want: "[Child= ] [Parent="},
		{input: tripleTable, want: "[Child= ] [Parent="},
		{input: "up,down\n1,2\n2,3\n", want: "[Child= ] [Parent="},
		{input: taxonTable, opts: edgeColumns("taxonID", "father"), want: `no column "father"; the first row has "taxonID", "parentNameUsageID"`},
		{input: taxonTable, opts: edgeColumns("x", "y"), want: `no column "x"; the first row has "taxonID"`},
		{input: taxonTable, opts: edgeColumns("1", "5"), want: "the columns are 1 to 4"},
		{input: taxonTable, opts: edgeColumns("0", "1"), want: "the columns are 1 to 4"},
		{input: taxonTable, opts: edgeColumns("taxonID", "1"), want: "both the child and a parent"},
		{input: taxonTable, opts: edgeColumns("taxonID"), want: "[Parent="},
		{input: taxonTable, opts: edgeColumns("", "parentNameUsageID"), want: "[Child="},
		{input: "a,b,b\n1,2,3\n", opts: edgeColumns("a", "b"), want: "columns 2 and 3"},
		{input: "who of aka\nb Bee\n", opts: edgeColumns("who", "of"), want: "2 columns, not 3"},
		{input: "from,to,kind\na,b,x\n", opts: Options{Where: []string{"kind"}}, want: "COLUMN=VALUE"},
		{input: "from,to,kind\na,b,x\n", opts: Options{Where: []string{"kind=X"}}, want: `its first values are "x"`},
		{input: "from,to,kind\na,b,x\nb,c,y\n", opts: Options{Where: []string{"kind=x", "to=c"}}, want: "no row meets all"},
		{input: "from,to\na,b\n", opts: Options{NoFamily: true}, want: "only a pedigree"},
		{input: "digraph { a -> b }", opts: Options{Label: "x"}, want: "only in edges and pedigree"},
		{input: "b a\n", opts: Options{Format: Parents, Missing: []string{"a"}}, want: "only in edges and pedigree"},
		{input: "a b c {}\n", want: "3 columns"},
		{input: "a b {'weight': 'high'}\n", want: "not a number"},
	} {
		_, _, err := readTableCase(t, &c)
		if !errors.As(err, new(*Error)) || !strings.Contains(withHints(err), c.want) || strings.Contains(withHints(err), "[Format=") {
			t.Errorf("%q with %+v: got %v, want %q", c.input, c.opts, err, c.want)
		}
	}
}

func TestTitlesOfAChildAndItsParent(t *testing.T) {
	for _, titles := range []string{
		"tax_id,parent_tax_id", "TaxID,ParentTaxID", "id,parent_category_id", "category_id,parent_id", "Org Code,Parent Org Code",
		"code,parent_code", "org_id,org_parent_id", "uuid,parentUuid", "emp_id,mgr_id", "department,parent department", "id,parent",
		"task,requires", "job,needs", "Package,Depends", "step,depends_on", "course,prerequisites", "class,extends", "term,is_a",
		"required_by,package", "blocks,issue", "pid,ppid",
	} {
		child, parent, _ := strings.Cut(titles, ",")
		for _, input := range []string{titles + "\nc,b\nb,a\n", parent + "\t" + child + "\nb\tc\na\tb\n"} {
			s := Stream("f", strings.NewReader(input), &Options{Warn: func(err error) { t.Errorf("%q: %v", input, err) }})
			if got, err := describe(t.Context(), s); got != "b>c|a>b" || err != nil || s.DirectionGuessed() {
				t.Errorf("%q: got %q, %v, guessed %v", input, got, err, s.DirectionGuessed())
			}
		}
	}
	for _, input := range []string{"a,b\n", "source,target\na,b\n", "from,to\na,b\n", "a b {}\n"} {
		s := Stream("f", strings.NewReader(input), nil)
		if _, err := describe(t.Context(), s); err != nil || !s.DirectionGuessed() {
			t.Errorf("%q: %v, or the direction is taken as settled", input, err)
		}
	}
}

func TestTablesOfVertices(t *testing.T) {
	cases := []tableCase{
		{input: "id,parent\n1,1\n2,1\n", want: "1 2<1"},
		{input: "parent_id,id\n1,1\n1,2\n", want: "1 2<1"},
		{input: "parent,child\n1,1\n", want: "1<1"},
		{input: "task,requires\na,a\nb,None\n", want: "a<a b"},
		{input: "id,parent\nUS,NA\nNA,\n", want: "US NA US<NA"},
		{input: "id,parent\nNA,\nUS,NA\n", want: "NA US<NA"},
		{input: "id,parent\n1,0\n2,0\n", want: "1<0 2<0", warning: "f:2: the parent \"0\" has no row, and is read as a vertex (2 such in all) [Missing=0"},
		{input: "id,parent\n1,0\n0,\n", want: "1<0 0"},
		{input: "parent,child\n0,1\n", want: "1<0"},
		{input: "parent,child\nNA,US\n", want: "US<NA", warning: "Missing=NA"},
		{input: "parent,child\nNULL,a\n", want: "a", warning: "read as no parent"},
		{input: "id,parent_id\n1,\n2,1.0\n", want: "1 2<1", warning: `"1.0" is read as "1"`},
		{input: "id,parent_id,name\n1,,root\n2,1,Roda rara\n3,1,NULL\n", want: "1(root) 2(Roda rara)<1 3<1"},
		{input: "org_id,org_name,parent_org_id\n1,Top,\n2,Sales,1\n", want: "1(Top) 2(Sales)<1"},
		{input: "category_id,name,parent_id\n1,Top,\n2,Sales,1\n", want: "1(Top) 2(Sales)<1", warning: `"category_id" is read as the child`},
		{input: "id,name,parent\n1,Top,\n2,Sales,Top\n", want: "Top Sales<Top", warning: `"name" is read as the child`},
		{input: "id,parent,line_no\n7,2,1\n8,50,2\n9,51,3\n", want: "7<2:1 8<50:2 9<51:3"},
		{input: "source,target,label\na,b,calls\n", want: "b<a", warning: "not read: label"},
		{input: "task,requires\na,\nb,\nc,a;b\n", want: "a b c<a;b", warning: "looks like a list"},
		{input: "task,requires\nrequires,x\n", want: "requires<task x<requires"},
		{input: "parent-pom,pom\npom,app\n", want: "pom<parent-pom app<pom"},
	}
	for _, null := range []string{"NULL", `\N`, "NA", "None", "null", "NaN"} {
		cases = append(cases, tableCase{input: "id,parent_id\n10," + null + "\n11,10\n", want: "10 11<10"})
	}
	checkTableCases(t, cases)
}

func TestMarksInNames(t *testing.T) {
	checkTableCases(t, []tableCase{
		{input: "parent,child\n#7,a\n#7,b\nroot,c\n", want: "a<#7 b<#7 c<root", warning: `"#7" is read as a name`},
		{input: "id parent\n#8 #7\n# a note\n#a longer note\n", want: "#8<#7", warning: "is read as a name"},
		{input: "parent,child\n#note\n# one, two, three\na,b\n", want: "b<a"},
		{input: "parent,child\n# one, two\na,b\n", want: "b<a", warning: `f:2: "# one, two" is skipped as a comment`},
		{input: "#7,a\na,b\n#8,b\n", want: "b<a", warning: "(2 such in all)"},
		{name: ".csv", input: "gi|1,gi|2\ngi|1,gi|3\n", want: "gi|2<gi|1 gi|3<gi|1"},
		{name: ".csv", input: "a;1,a;2\n", want: "a;2<a;1"},
		{name: ".csv", input: "a;b;1,5\n", want: "b<a:1.5"},
		{name: ".csv", input: "Lee, Ann|Lee, Bo\n", want: "Lee, Bo<Lee, Ann"},
		{name: ".csv", input: "a|b\nb|c,d\n", want: "b<a c,d<b"},
	})
}

func TestNetworkXEdgeLists(t *testing.T) {
	checkTableCases(t, []tableCase{
		{input: "base net {}\nnet app {}\n", want: "net<base app<net"},
		{input: "1 2 {'weight': 3}\n2 3 {}\n3 4 {'weight': np.float64(0.5)}\n", want: "2<1:3 3<2 4<3:0.5"},
		{input: "a,b c,{'note': \"it's, {'weight': 9}\", 'at': (1, 2), 'weight': 2.5}\n", want: "b c<a:2.5", warning: `not "note"`},
		{input: "a\tb\t{'inner': {'weight': 1}}\n", want: "b<a", warning: `not "inner"`},
	})
}

// TestAnyTable hides a random forest among other columns and rows.
func TestAnyTable(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		separator := []string{",", "\t", ";", "|"}[rng.IntN(4)]
		order := rng.Perm(5)
		var input strings.Builder
		write := func(fields ...string) {
			row := make([]string, len(fields))
			for i, field := range fields {
				row[order[i]] = field
			}
			input.WriteString(strings.Join(row, separator) + "\n")
		}
		write("Who", "Of Whom", "Shown", "Status", "Extra")
		var want []string
		for i := range 1 + rng.IntN(20) {
			name := fmt.Sprint("v", i)
			entry := fmt.Sprintf("%s(No %d){Extra=x}", name, i)
			parent := []string{"", "NULL", "nobody", name}[rng.IntN(4)]
			if i > 0 && rng.IntN(4) > 0 {
				parent = fmt.Sprint("v", rng.IntN(i))
				entry += "<" + parent
			}
			write(name, parent, fmt.Sprint("No ", i), "in", "x")
			write(name, "stray", "Other", "out", "y")
			want = append(want, entry)
		}
		opts := edgeColumns("who", fmt.Sprint(order[1]+1))
		opts.Label, opts.Keep = "SHOWN", []string{"extra"}
		opts.Where, opts.Missing = []string{"status=in"}, []string{"Nobody"}
		checkTableCases(t, []tableCase{{input: input.String(), opts: opts, want: strings.Join(want, " ")}})
	}
}

func FuzzChosenColumns(f *testing.F) {
	f.Add(taxonTable, "taxonID", "2", "taxonRank", "4=genus")
	f.Add("a b {'weight': 1}\n", "", "", "", "")
	f.Add("#x,y\nNA,1\n1,NA\n", "x", "", "y", "")
	f.Add("id,sire,dam\n1,0,0\n", "", "dam", "3", "sire=0")
	f.Fuzz(func(t *testing.T, input, child, parent, keep, where string) {
		given := func(s string) []string { return slices.DeleteFunc([]string{s}, func(s string) bool { return s == "" }) }
		opts := Options{Format: Edges, Child: child, Parent: given(parent), Keep: given(keep), Where: given(where)}
		err := Stream("f", strings.NewReader(input), &opts).Read(t.Context(), func(e *Entry) error {
			if e.Name == "" || e.Line == 0 {
				t.Errorf("invalid entry %+v", *e)
			}
			return nil
		})
		if err != nil && !errors.As(err, new(*Error)) {
			t.Errorf("%v is not an *Error", err)
		}
	})
}
