package query_test

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// familyToDraw stores facts: "A>B" is an edge, "A~B" a marriage, and "A+B" says that A adopted B.
func familyToDraw(t *testing.T, facts string) *db.DB {
	d := dbtest.Open(t, filepath.Join(t.TempDir(), "family"), nil)
	dbtest.Must(t, d.Update(func(b *db.Batch) error {
		for fact := range strings.FieldsSeq(facts) {
			at := strings.IndexAny(fact, ">~+")
			first, r := fact[:at], index.Record{Name: fact[at+1:]}
			switch fact[at] {
			case '>':
				r.Parents = []index.Link{{Parent: first}}
			case '~':
				r.Links = []index.NamedLink{{Kind: index.LinkSpouse, To: first}}
			default:
				r.Links = []index.NamedLink{{Kind: index.LinkAdoptiveParent, To: first}}
			}
			dbtest.Must(t, b.Add(first))
			dbtest.Must(t, b.Put(r))
		}
		return nil
	}))
	return d
}

func factsDrawn(t *testing.T, v *query.View, d *query.Drawing) string {
	name := func(id query.ID) string {
		name, err := v.Name(id)
		dbtest.Must(t, err)
		return name
	}
	var facts []string
	for _, e := range d.Edges {
		mark := map[string]string{"": ">", index.LinkAdoptiveParent: "+"}[e.Kind]
		facts = append(facts, name(e.Parent)+mark+strings.Repeat(".", e.Skipped)+name(e.Child))
	}
	for _, c := range d.Couples {
		facts = append(facts, name(c.A)+"~"+name(c.B))
	}
	slices.Sort(facts)
	return strings.Join(facts, " ")
}

func TestDrawTies(t *testing.T) {
	line := "A>1 5+6 12>B"
	for i := 1; i < 12; i++ {
		line += fmt.Sprintf(" %d>%d", i, i+1)
	}
	for _, c := range []struct {
		name, facts, want string
		lcas              int
	}{
		{"spouses", "B~A", "A~B", 0},
		{"in-laws", "A~W P>W P>B X>A", "A~W P>B P>W", 0},
		{"stepsiblings", "M>A P>B M~P", "M>A M~P P>B", 0},
		{"by adoption", "G>D G>U D>A U+B", "D>A G>D G>U U+B", 0},
		{"cousins who married", "G>D G>U D>A U>B A~B", "A~B D>A G>D G>U U>B", 1},
		{"a remote tie of siblings", "P>A P>B A~W G>H H>W G>I I>Q Q>B", "P>A P>B", 1},
		{"strangers", "A~W B~X", "", 0},
		{"no fold hides an adoption", line, "10>11 11>12 12>B 1>2 2>3 3>4 4>5 5+6 6>7 7>8 8>9 9>10 A>1", 1},
	} {
		inView(t, familyToDraw(t, c.facts), func(v *query.View) {
			d, err := v.Draw(idsNamed(t, v, "A", "B")...)
			if got := factsDrawn(t, v, &d); err != nil || got != c.want || len(d.LCAs) != c.lcas {
				t.Errorf("%s: got %q with %d LCAs, %v; want %q", c.name, got, len(d.LCAs), err, c.want)
			}
		})
	}
}

func TestEachPictureMarksTies(t *testing.T) {
	inView(t, familyToDraw(t, "A~W B+W"), func(v *query.View) {
		d, err := v.Draw(idsNamed(t, v, "A", "B")...)
		dbtest.Must(t, err)
		check := func(write func(io.Writer) error, marks ...string) {
			var picture strings.Builder
			dbtest.Must(t, write(&picture))
			for _, mark := range marks {
				if !strings.Contains(picture.String(), mark) {
					t.Errorf("no %s in\n%s", mark, &picture)
				}
			}
		}
		check(d.WriteDOT, `"A" -> "couple 1" [dir=none`, `"W" -> "couple 1" [dir=none`, `label="married"`, `"B" -> "W" [style=dashed, label=" adoptive"]`)
		check(d.WriteMermaid, `=== c0(["married"])`, `-.->|"adoptive"|`)
		check(d.WriteSVG, ">married<", ">adoptive<", "stroke-dasharray")
	})
}
