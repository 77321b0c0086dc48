package source

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// madeUpOntology has one of each thing that the reader must get right.
const madeUpOntology = `! made up
format-version: 1.4

[Typedef]
id: part_of
is_a: overlaps

[Term] ! the first
id: X:2 ! two
name: 2-{a}b\W\{c=d\}\! \
more {source="x"} ! comment
def: "Not an is_a: X:7!" []
is_a: X:1 {source="a!b"} ! ends in \
is_a: X:8
relationship: part_of X:3 ! three
intersection_of: X:7

[Term]
id: X:9
is_obsolete: true

[Term]
id: X:1
alt_id: X:9
alt_id: X:8

[Instance]
id: X:6

[Term]
id: X:4
is_obsolete: true
replaced_by: X:2

[Term]
id: X:1
name: one
`

// readTerms returns the records of a text between bars, and its warnings.
func readTerms(t *testing.T, input string, links ...string) (terms, warnings string, err error) {
	t.Helper()
	opts := &Options{Links: links, Warn: func(err error) { warnings += withHints(err) + "\n" }}
	err = Stream("f", strings.NewReader(input), opts).Read(t.Context(), func(e *Entry) error {
		terms += fmt.Sprintf("%s %q %v %v %v|", e.Name, e.Label, e.Parents, e.Aliases, e.ReplacedBy)
		return nil
	})
	return terms, warnings, err
}

func TestOBO(t *testing.T) {
	const rest = ` [] []|X:9 "" [] [] [X:1]|X:1 "one" [] [X:9 X:8] []|X:4 "" [] [] [X:2]|`
	for links, parents := range map[string]string{
		"": "[{X:1 } {X:1 }]", "part_of": "[{X:3 }]", "is_a part_of": "[{X:1 } {X:1 } {X:3 }]", "all": "[{X:1 } {X:1 } {X:3 }]",
	} {
		got, warnings, err := readTerms(t, madeUpOntology, strings.Fields(links)...)
		if want := `X:2 "2-{a}b {c=d}! more" ` + parents + rest; got != want || err != nil {
			t.Errorf("%q: got %s, %v; want %s", links, got, err, want)
		}
		if strings.Contains(warnings, `f:15: the parent "X:3" is never defined`) != (links != "") {
			t.Errorf("%q: warnings %q", links, warnings)
		}
	}
	if _, _, err := readTerms(t, madeUpOntology, "partof"); err == nil || !strings.HasSuffix(err.Error(), "the file has is_a, part_of") {
		t.Errorf("an unused relation gave %v", err)
	}
}

func TestOBOWarns(t *testing.T) {
	for input, want := range map[string]string{
		"[Term]\nid: A\nname: x\n[Term]\nid: A\nname: y\n":     `f:4: "A" is named "y" here and "x" on line 1`,
		"[Term]\nid: A\nalt_id: B\n[Term]\nid: B\n":            `f:3: the alt_id "B" is left out`,
		"[Term]\nid: B\nalt_id: C\n[Term]\nid: A\nalt_id: C\n": `f:6: "C" is an alt_id of both`,
		"[Term]\nid: A\n[Trem]\nid: B\n":                       "f:3: stanzas of the unknown kind",
	} {
		if _, got, err := readTerms(t, input); !strings.HasPrefix(got, want) || err != nil {
			t.Errorf("%q: got %q, %v; want %q", input, got, err, want)
		}
	}
}

const faultyOntology = "id: Z\n[Term]\nid: A\nid: B\nis_a C:1\nis_a: C D\nis_a:\nis_obsolete: 1\n[Term\n[Term]\nname: x\n"

// faultyLines returns the lines of the faults in err, as "[1 2]".
func faultyLines(err error) string {
	var faults Faults
	if !errors.As(err, &faults) {
		return fmt.Sprint(err)
	}
	var lines []int
	for _, f := range faults {
		lines = append(lines, f.Line)
	}
	return fmt.Sprint(lines)
}

func TestOBOReportsAllFaults(t *testing.T) {
	if _, _, err := readTerms(t, faultyOntology); faultyLines(err) != "[1 4 5 6 7 8 9 10]" {
		t.Errorf("got %v", err)
	}
	if _, _, err := readTerms(t, "[Term]\nid: "+strings.Repeat("a", index.MaxName+1)); !errors.Is(err, index.ErrLimit) {
		t.Errorf("a long id gave %v", err)
	}
}

func TestOBOAndGoModCorpus(t *testing.T) {
	for file, want := range map[string]struct {
		format          Format
		vertices, edges int
	}{
		"ontology/go-2013.obo.gz":           {OBO, 39616, 62183},
		"ontology/so.obo":                   {OBO, 2615, 2510},
		"build/gomodgraph-grpc-v1.64.0.txt": {GoMod, 121, 170},
	} {
		vertices, edges := map[string]bool{}, map[[2]string]bool{}
		s := File(corpus.Path(t, file), nil)
		err := s.Read(t.Context(), func(e *Entry) error {
			vertices[e.Name] = true
			for _, l := range e.Parents {
				vertices[l.Parent], edges[[2]string{l.Parent, e.Name}] = true, true
			}
			return nil
		})
		if err != nil || s.Format() != want.format || len(vertices) != want.vertices || len(edges) != want.edges {
			t.Errorf("%s: %s, %d vertices, %d edges, %v; want %v", file, s.Format(), len(vertices), len(edges), err, want)
		}
	}
}

// fuzzStorable checks that a format gives located errors and storable names.
func fuzzStorable(f *testing.F, format Format, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		err := Stream("f", strings.NewReader(input), &Options{Format: format}).Read(t.Context(), func(e *Entry) error {
			if e.Line == 0 {
				return errors.New("an entry has no line")
			}
			return e.Check()
		})
		if located := new(Error); err != nil && !errors.As(err, &located) {
			t.Fatal(err)
		}
	})
}

func FuzzOBO(f *testing.F) {
	fuzzStorable(f, OBO, madeUpOntology, faultyOntology, "[Term]\nid: \\", "[Term]\nid: a\\ \nrelationship: \\")
}
