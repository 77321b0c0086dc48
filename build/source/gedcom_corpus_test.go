package source

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// gedcomCounts has the distinct people and the parent-child pairs of each file
// as written, whatever the kind of link. The files left out have no people.
var gedcomCounts = map[string][2]int{
	"bourbon-ancestris.ged":             {303, 357},
	"hawaiian-kings-tmg.ged":            {110, 126},
	"irish-kings-ftm17-cp1252.ged":      {178, 173},
	"japanese-imperial-paf2.ged":        {186, 196},
	"queen.ged":                         {4683, 5304},
	"royal92.ged":                       {3010, 3724},
	"encodings/555sample-utf16be.ged":   {3, 2},
	"encodings/555sample-utf16le.ged":   {3, 2},
	"encodings/555sample-utf8-bom.ged":  {3, 2},
	"encodings/ftm22-step-guardian.ged": {3, 2},
	"encodings/utf8-bom-crlf.ged":       {10, 12},
	"encodings/utf8-cr.ged":             {10, 12},
	"exports/ancestry-2025.ged":         {14, 16},
	"exports/familysearch-2025.ged":     {14, 16},
	"exports/gramps-2025.ged":           {14, 16},
	"exports/myheritage-2025.ged":       {14, 16},
	"exports/rootsmagic-2026.ged":       {14, 16},
	"gedcom70/age.ged":                  {1, 0},
	"gedcom70/date.ged":                 {8, 0},
	"gedcom70/escapes.ged":              {1, 0},
	"gedcom70/extension-record.ged":     {1, 0},
	"gedcom70/extensions.ged":           {2, 0},
	"gedcom70/maximal70-lds.ged":        {4, 2},
	"gedcom70/maximal70-memories1.ged":  {4, 2},
	"gedcom70/maximal70-memories2.ged":  {4, 2},
	"gedcom70/maximal70-tree1.ged":      {4, 2},
	"gedcom70/maximal70-tree2.ged":      {4, 2},
	"gedcom70/maximal70.gdz":            {4, 2},
	"gedcom70/maximal70.ged":            {4, 2},
	"gedcom70/obje-1.ged":               {1, 0},
	"gedcom70/remarriage1.ged":          {3, 0},
	"gedcom70/remarriage2.ged":          {3, 0},
	"gedcom70/same-sex-marriage.ged":    {2, 0},
	"gedcom70/voidptr.ged":              {2, 0},
	"gedcom70/xref.ged":                 {7, 0},
}

// notByBirth counts the pairs that are edges only with all links.
var notByBirth = map[string]int{
	"encodings/ftm22-step-guardian.ged": 2, // a stepfather and a guardian
}

func TestGEDCOMCorpus(t *testing.T) {
	root := corpus.Path(t, "gedcom")
	top, _ := filepath.Glob(filepath.Join(root, "*.g[ed][dz]"))
	nested, _ := filepath.Glob(filepath.Join(root, "*", "*.g[ed][dz]"))
	if len(top)+len(nested) < len(gedcomCounts) {
		t.Fatalf("found only %d files", len(top)+len(nested))
	}
	for _, path := range append(top, nested...) {
		name := filepath.ToSlash(path[len(root)+1:])
		want := gedcomCounts[name]
		for _, links := range []string{"all", "birth"} {
			s := File(path, nil)
			if links == "all" {
				s = File(path, &Options{Links: []string{links}})
			} else {
				want[1] -= notByBirth[name]
			}
			l, err := readPopulation(t, s)
			// Two records with one xref were counted as one person.
			repeats := strings.Count(l.warnings, "the second person is named")
			if got := [2]int{len(l.people) - repeats, len(l.edges)}; err != nil || got != want || s.Format() != GEDCOM {
				t.Errorf("%s, %s: got %v, %v, want %v", name, links, got, err, want)
			}
			if name == "queen.ged" && !strings.Contains(l.warnings, "622 dangling") || strings.Contains(l.warnings, "Encoding=") {
				t.Errorf("%s: warned %s", name, l.warnings)
			}
		}
	}
}

func TestGEDCOMExportsAgree(t *testing.T) {
	var want []string
	for _, name := range []string{"ancestry-2025", "familysearch-2025", "gramps-2025", "myheritage-2025", "rootsmagic-2026"} {
		l, err := readPopulation(t, File(corpus.Path(t, "gedcom/exports/"+name+".ged"), nil))
		if err != nil || l.warnings != "" {
			t.Fatal(name, err, l.warnings)
		}
		var got []string
		who := map[string]string{}
		for _, p := range l.people {
			who[p.Name] = fmt.Sprint(p.Label, " ", p.Sex)
			got = append(got, who[p.Name])
		}
		for _, edge := range l.edges {
			parent, child, _ := strings.Cut(edge, ">")
			got = append(got, who[parent]+">"+who[child])
		}
		slices.Sort(got)
		if want == nil {
			want = got
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

// Every edge is stated by CHIL and again by FAMC, and every partner by the
// family and again by FAMS, so one of each pair can go.
func TestGEDCOMEitherPointerIsEnough(t *testing.T) {
	data, err := os.ReadFile(corpus.Path(t, "gedcom/royal92.ged"))
	if err != nil {
		t.Fatal(err)
	}
	want := populationOf(t, string(data), nil).edges
	for _, tags := range []string{"CHIL", "FAMC FAMS", "HUSB WIFE CHIL"} {
		cut := data
		for tag := range strings.FieldsSeq(tags) {
			cut = bytes.ReplaceAll(cut, []byte("1 "+tag), []byte("1 NOTE"))
		}
		if got := populationOf(t, string(cut), nil).edges; !slices.Equal(got, want) {
			t.Errorf("without %s: %d edges, want %d", tags, len(got), len(want))
		}
	}
}
