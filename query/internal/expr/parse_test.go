package expr

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
)

// listed is a scope of some names, the label "Roda rara" and the variable v.
type listed []string

func (l listed) IsName(text string) bool   { return slices.Contains(l, text) }
func (listed) IsLabel(text string) bool    { return text == "Roda rara" }
func (listed) IsVariable(word string) bool { return word == "v" }

// show writes a tree with each name in angle brackets.
func show(n *Node) string {
	if n.Op == Name {
		return "<" + n.Texts[0] + ">"
	}
	parts := append([]string{string(n.Op)}, n.Texts...)
	for _, set := range n.Sets {
		parts = append(parts, show(set))
	}
	if n.Steps > 0 {
		parts = append(parts, fmt.Sprint(n.Steps))
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func TestParse(t *testing.T) {
	scope := listed{"p..q", "p|q", "input()", "p - q", "f(x, y)", "../up", ":-)", "q)", `"z"`, "'t Hart"}
	for text, want := range map[string]string{
		"a | b & c - d":                       "(- (| <a> (& <b> <c>)) <d>)",
		"a - b | c":                           "(| (- <a> <b>) <c>)",
		"a&(b|c)":                             "(& <a> (| <b> <c>))",
		"a-b\n-\t-107":                        "(- <a-b> <-107>)",
		"v1.0..v2.0 & x":                      "(& (.. <v1.0> <v2.0>) <x>)",
		"(a|b) .. heads(c)":                   "(.. (| <a> <b>) (heads <c>))",
		"//app:server|GO:0008150|@s/p@1.0.0":  "(| (| <//app:server> <GO:0008150>) <@s/p@1.0.0>)",
		"main~2..HEAD^2 | Åsa | O'Brien":      "(| (| (.. <main~2> <HEAD^2>) <Åsa>) <O'Brien>)",
		"ancestors ( a , 12 )":                "(ancestors <a> 12)",
		"between(a,all())":                    "(between <a> (all))",
		`attr(rank, no rank) | names("a,*")`:  "(| (attr rank no rank) (names a,*))",
		`"a\"b\\c\d" | 'all()' | "z" | heads`: `(| (| (| <a"b\c\d> <all()>) <z>) <heads>)`,
		"roots(Roda rara) - $v - $w":          "(- (- (roots <Roda rara>) ($ v)) <$w>)",
		"p..q":                                "<p..q>",
		":-)":                                 "<:-)>",
		`"z"`:                                 "<z>",
		"roots(p|q) & input() - p - q":        "(- (& (roots <p|q>) <input()>) <p - q>)",
		"p | q":                               "(| <p> <q>)",
		"roots(q)":                            "(roots <q>)",
		"between(f(x, y), 't Hart)":           "(between <f(x, y)> <'t Hart>)",
		"p..q..../up":                         "(.. <p..q> <../up>)",
	} {
		node, err := Parse(text, scope)
		if err != nil {
			t.Errorf("%q: %v at %d", text, err.Err, err.Offset)
		} else if got := show(node); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	// A ‸ marks the place.
	for marked, cause := range map[string]string{
		"‸": "expression ends", "a | ‸": "expression ends", "a -‸": "expression ends", "a..‸": "expression ends",
		"‸..b": "expected a name", "a ‸b": "may need quotes", "a ‸-b": "between spaces", "(a)‸-(b)": "between spaces",
		"a‸)": `found ")"`, "‸(a": "never closed", `a | ‸"b`: "never closed", "a‸...b": "two dots", "a..b‸..c": "parentheses",
		"‸deps(a)": "unknown function", "roots(‸)": "as in roots(x)", "roots(a‸, b)": "as in roots(x)", "between(a‸)": "a comma",
		"all(‸a)": "as in all()", "ancestors(a, ‸-1)": "a number", "ancestors(a, ‸99999999999)": "a number", "attr(k,‸)": "an argument",
		"a |‸| b": "expected a name", "names(a‸|b)": "as in names(GLOB)",
	} {
		_, err := Parse(strings.Replace(marked, "‸", "", 1), listed{})
		if err == nil || err.Offset != strings.Index(marked, "‸") || !strings.Contains(err.Err.Error(), cause) || !errors.Is(err.Err, index.ErrInvalid) {
			t.Errorf("%s: got %+v, want %q", marked, err, cause)
		}
	}
}

func TestLimits(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("roots(", n) + "a" + strings.Repeat(")", n) }
	long := strings.Repeat("a|", MaxLength/2-1) + "ab"
	for text, allowed := range map[string]bool{nested(MaxNesting): true, nested(MaxNesting + 1): false, long: true, long + "c": false} {
		_, err := Parse(text, listed{})
		if allowed != (err == nil) || err != nil && !errors.Is(err.Err, index.ErrLimit) {
			t.Errorf("%.20q of %d bytes: %v", text, len(text), err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{`ancestors(a..b, 2) - "x\"" & $v`, "attr(k, *)|between(p|q, Roda rara)", "(\xff - 'é')"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		node, err := Parse(text, listed{"p|q"})
		if err != nil && (err.Offset < 0 || err.Offset > len(text)) || err == nil && show(node) == "" {
			t.Fatalf("%q: %+v", text, err)
		}
		if len(text) > MaxLength/4 {
			return
		}
		quoted := `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
		node, err = Parse(quoted, listed{quoted})
		if err != nil || node.Op != Name || node.Texts[0] != text {
			t.Errorf("%s is not read as one name: %+v", quoted, err)
		}
	})
}
