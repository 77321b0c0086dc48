package picture

import (
	"bytes"
	"encoding/xml"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/textfmt/dotquote"
)

var (
	mermaidLine = regexp.MustCompile(`^  v0\("([\pL\pN\pM ,/]|#\d+;|<br>)*"\):::plain$`)
	dotLine     = regexp.MustCompile(`^  "([^"\\]|\\.)*" \[label="([^"\\]|\\.)*"\];$`)
)

func written(t *testing.T, write func(io.Writer, *Graph) error, g *Graph) string {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b, g); err != nil {
		t.Fatal(err)
	}
	if !utf8.Valid(b.Bytes()) || bytes.ContainsFunc(b.Bytes(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
		t.Fatalf("not plain text: %q", b.Bytes())
	}
	return b.String()
}

func FuzzNamesStayText(f *testing.F) {
	for _, name := range []string{
		`"]; a -> b //`, `end\`, `</text><script>alert(1)</script>`, "]]>&amp;<!--", "a\x00\x1b[2J\r\n\tb", "\xff\xc0\uffff\u0085",
		"%%{init: {}}%%", "`**b**` #35;", "direction LR", strings.Repeat("徳川", 500), strings.Repeat("a ", 99), " ",
	} {
		f.Add(name, "of "+name)
	}
	f.Fuzz(func(t *testing.T, name, label string) {
		v := Vertex{Name: name, Label: label}
		g := &Graph{Vertices: []Vertex{v}}
		var svg struct {
			Boxes []struct {
				Title string   `xml:"title"`
				Lines []string `xml:"text"`
			} `xml:"g"`
		}
		if err := xml.Unmarshal([]byte(written(t, SVG, g)), &svg); err != nil {
			t.Fatal(err)
		}
		if box := svg.Boxes[0]; !slices.Equal(box.Lines, v.lines()) || !strings.HasPrefix(box.Title, dotquote.Visible(name)) {
			t.Errorf("the SVG shows %q, want %q", box, v.lines())
		}
		if line := strings.Split(written(t, Mermaid, g), "\n")[1]; !mermaidLine.MatchString(line) || strings.Contains(line, "direction ") {
			t.Errorf("Mermaid has syntax in %s", line)
		}
		if line := strings.Split(written(t, DOT, g), "\n")[3]; !dotLine.MatchString(line) {
			t.Errorf("DOT has syntax in %s", line)
		}
	})
}

func TestWrap(t *testing.T) {
	for text, want := range map[string][]string{
		"Ada": {"Ada"},
		"Alexandra of Denmark, Princess of Wales": {"Alexandra of Denmark, Princess", "of Wales"},
		strings.Repeat("徳", 60):                   {strings.Repeat("徳", 17), strings.Repeat("徳", 17), strings.Repeat("徳", 16) + "…"},
	} {
		if got := wrap(text); !slices.Equal(got, want) {
			t.Errorf("wrap(%q) = %q, want %q", text, got, want)
		}
	}
}

// randomGraph is a tree, and more edges that may close cycles.
func randomGraph(seed uint64, more int) *Graph {
	rng := rand.New(rand.NewPCG(seed, 0))
	g := &Graph{}
	const n = 30
	for i := range n {
		g.Vertices = append(g.Vertices, Vertex{Name: strconv.Itoa(i), Label: strings.Repeat("word ", rng.IntN(15))})
		if i > 0 {
			g.Edges = append(g.Edges, Edge{Parent: rng.IntN(i), Child: i, Skipped: rng.IntN(5) / 4})
		}
	}
	for range more {
		parent := rng.IntN(n)
		g.Edges = append(g.Edges, Edge{Parent: parent, Child: (parent + 1 + rng.IntN(n-1)) % n})
	}
	return g
}

func naiveCrossings(layers []layer) (count int64) {
	for _, l := range layers {
		for i, left := range l {
			for _, right := range l[i+1:] {
				for _, a := range left.down {
					for _, b := range right.down {
						if a.x > b.x {
							count++
						}
					}
				}
			}
		}
	}
	return count
}

func TestLayout(t *testing.T) {
	for seed := range uint64(corpus.Sized(120, 1200)) {
		more := int(seed % 12)
		s := newScene(randomGraph(seed, more))
		if got, want := crossings(s.layers), naiveCrossings(s.layers); got != want || more == 0 && want > 0 {
			t.Errorf("seed %d: counted %d crossings of %d, with %d edges more than a tree", seed, got, want, more)
		}
		for i, a := range s.boxes {
			if a.x < a.w/2 || a.y < a.h/2 || a.x+a.w/2 > s.w || a.y+a.h/2 > s.h {
				t.Errorf("seed %d: box %d is outside the picture", seed, i)
			}
			for j, b := range s.boxes[:i] {
				if 2*max(a.x-b.x, b.x-a.x) <= a.w+b.w && 2*max(a.y-b.y, b.y-a.y) <= a.h+b.h {
					t.Errorf("seed %d: boxes %d and %d overlap", seed, i, j)
				}
			}
		}
	}
}
