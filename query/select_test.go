package query_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// An expressionMaker makes up expressions on a small graph, with their values from the
// definitions. Vertex a has the alias ref/a if it is a vowel, and every vertex the
// attribute half.
type expressionMaker struct {
	*condensed
	rng         *rand.Rand
	firstParent map[byte]byte
	jsonl       string
}

func isVowel(x byte) bool { return strings.IndexByte("aeiou", x) >= 0 }

func newExpressionMaker(seed uint64, cyclic bool) *expressionMaker {
	m := &expressionMaker{rng: rand.New(rand.NewPCG(seed, 0)), firstParent: map[byte]byte{}}
	vertices := []byte("abcdefghijkl")
	m.rng.Shuffle(len(vertices), func(i, j int) { vertices[i], vertices[j] = vertices[j], vertices[i] })
	edges := map[[2]byte]bool{}
	for i, x := range vertices {
		var parents []string
		for _, j := range m.rng.Perm(len(vertices)) {
			if j < i && m.rng.IntN(4) == 0 || j > i && cyclic && m.rng.IntN(16) == 0 {
				if parents == nil {
					m.firstParent[x] = vertices[j]
				}
				edges[[2]byte{vertices[j], x}] = true
				parents = append(parents, fmt.Sprintf(`"%c"`, vertices[j]))
			}
		}
		alias := ""
		if isVowel(x) {
			alias = fmt.Sprintf(`"ref/%c"`, x)
		}
		m.jsonl += fmt.Sprintf(`{"name":"%c","parents":[%s],"aliases":[%s],"attributes":{"half":"h%d"}}`+"\n", x, strings.Join(parents, ","), alias, x%2)
	}
	m.condensed = condense(vertices, edges)
	return m
}

// reached returns the vertices that have a relation to any member of a set.
func (m *expressionMaker) reached(r relation, set []byte) []byte {
	return m.where(func(v byte) bool { return r.toAny(v, set) })
}

// extremes returns the members that have no other beyond them, and one of each cycle.
func (m *expressionMaker) extremes(beyond relation, set []byte) []byte {
	return m.where(func(v byte) bool {
		outdoes := func(w byte) bool { return beyond(w, v) && (!beyond(v, w) || w < v) }
		return slices.Contains(set, v) && !slices.ContainsFunc(set, outdoes)
	})
}

func (m *expressionMaker) leaf() (string, []byte) {
	name := m.order[m.rng.IntN(len(m.order))]
	switch m.rng.IntN(12) {
	case 0:
		return "all()", m.order
	case 1:
		return "names([c-f])", m.where(func(v byte) bool { return 'c' <= v && v <= 'f' })
	case 2:
		return "aliases(r*)", m.where(isVowel)
	case 3:
		return "attr(half, ?1)", m.where(func(v byte) bool { return v%2 == 1 })
	case 4:
		return "$pair", m.where(func(v byte) bool { return v == 'a' || v == 'b' })
	case 5:
		return fmt.Sprintf(`"%c"`, name), []byte{name}
	}
	return string(name), []byte{name}
}

func (m *expressionMaker) expression(depth int) (string, []byte) {
	if depth == 0 {
		return m.leaf()
	}
	xText, x := m.expression(m.rng.IntN(depth))
	if m.rng.IntN(2) == 0 {
		form, value := m.unary(x)
		return fmt.Sprintf(form, xText), value
	}
	yText, y := m.expression(depth - 1)
	in := slices.Contains[[]byte]
	above, below := relation(m.above).toAny, relation(m.below).toAny
	forms := []struct {
		text string
		has  func(byte) bool
	}{
		{"(%s | %s)", func(v byte) bool { return in(x, v) || in(y, v) }},
		{"(%s&%s)", func(v byte) bool { return in(x, v) && in(y, v) }},
		{"(%s - %s)", func(v byte) bool { return in(x, v) && !in(y, v) }},
		{"(%s..%s)", func(v byte) bool { return above(v, y) && !above(v, x) }},
		{"between(%s, %s)", func(v byte) bool { return below(v, x) && above(v, y) }},
		{"(ancestors(%s) - ancestors(%s))", func(v byte) bool { return above(v, x) && !above(v, y) }},
		{"(%s & descendants(%s))", func(v byte) bool { return in(x, v) && below(v, y) }},
		{"(descendants(%s) & %s)", func(v byte) bool { return below(v, x) && in(y, v) }},
		{"(all() - %s | %s & all())", func(v byte) bool { return !in(x, v) || in(y, v) }},
	}
	form := forms[m.rng.IntN(len(forms))]
	return fmt.Sprintf(form.text, xText, yText), m.where(form.has)
}

func (m *expressionMaker) unary(x []byte) (form string, value []byte) {
	n := m.rng.IntN(3)
	switch m.rng.IntN(10) {
	case 0:
		return "ancestors(%s)", m.reached(m.above, x)
	case 1:
		return "descendants(%s)", m.reached(m.below, x)
	case 2:
		return fmt.Sprintf("ancestors(%%s, %d)", n), m.reached(func(v, w byte) bool { return m.dist[v][w] <= n }, x)
	case 3:
		return fmt.Sprintf("descendants(%%s,%d)", n), m.reached(func(v, w byte) bool { return m.dist[w][v] <= n }, x)
	case 4:
		return "parents(%s)", m.reached(func(v, w byte) bool { return m.edges[[2]byte{v, w}] }, x)
	case 5:
		return "children(%s)", m.reached(func(v, w byte) bool { return m.edges[[2]byte{w, v}] }, x)
	case 6:
		return "roots(%s)", m.extremes(m.above, x)
	case 7:
		return "heads(%s)", m.extremes(m.below, x)
	case 8:
		common := m.where(func(v byte) bool {
			return len(x) > 0 && !slices.ContainsFunc(x, func(w byte) bool { return !m.above(v, w) })
		})
		return "lcas(%s)", m.extremes(m.below, common)
	}
	return "first_parents(%s)", m.reached(func(v, w byte) bool {
		for i := 0; i < len(m.order) && w != v; i++ {
			w = m.firstParent[w]
		}
		return w == v
	}, x)
}

// selectedNames returns the names of a selection, between spaces.
func selectedNames(v *query.View, expression string, opts *query.SelectOptions) (string, error) {
	set, err := v.Select(expression, opts)
	if err != nil {
		return "", err
	}
	var names []string
	for id, err := range set.Members() {
		name, nameErr := v.Name(id)
		if err := errors.Join(err, nameErr); err != nil {
			return "", err
		}
		names = append(names, name)
	}
	return strings.Join(names, " "), nil
}

func TestRandomExpressions(t *testing.T) {
	corpus.SkipIfShort(t)
	opts := &query.SelectOptions{Values: map[string][]string{"pair": {"ref/a", "b"}}}
	dbtest.Each(t, []dbtest.Config{dbtest.Table, dbtest.Closure, dbtest.Walk}, func(t *testing.T, c dbtest.Config) {
		for seed := range unlessShort(16, 6) {
			cyclic := seed%2 == 1
			m := newExpressionMaker(uint64(seed), cyclic)
			c.Options.Condense = cyclic
			d := dbtest.Build(t, source.Stream("g", strings.NewReader(m.jsonl), nil), c.Options)
			inView(t, d, func(v *query.View) {
				for range 400 {
					text, want := m.expression(m.rng.IntN(5))
					got, err := selectedNames(v, text, opts)
					if strings.ReplaceAll(got, " ", "") != string(want) || err != nil {
						t.Fatalf("%s: got %q, %v; want %q, of\n%s", text, got, err, want, m.jsonl)
					}
				}
			})
		}
	})
}

func TestNamesInExpressions(t *testing.T) {
	const graph = `{"name":"a","label":"Roda rara"}
{"name":"b","parents":["a"],"label":"twin"}
{"name":"a..b","label":"twin"}
{"name":"all()"}
{"name":"input()"}
{"name":"$x..$y"}
{"name":"é","aliases":["fix(ui)|x"]}`
	values := &query.SelectOptions{Values: map[string][]string{"x": {"a"}, "y": {"b"}, "odd": {"a..b"}, "text": {"a | b"}}}
	inView(t, dbtest.Build(t, source.Stream("g", strings.NewReader(graph), nil), dbtest.Walk.Options), func(v *query.View) {
		var skipped []string
		skip := func(name string) { skipped = append(skipped, name) }
		for _, c := range []struct {
			text string
			opts *query.SelectOptions
			want string
		}{
			{"a..b", nil, "a..b"},
			{"(a)..b", nil, "b"},
			{"heads(all())", nil, "all()"},
			{"children(roda rara) | e\u0301", nil, "b é"},
			{"roots(fix(ui)|x)", nil, "é"},
			{"$x..$y | $odd", values, "b a..b"},
			{"input()", &query.SelectOptions{Input: []string{"b", "all()"}}, "b all()"},
			{"input()", &query.SelectOptions{Input: []string{}}, ""},
			{"input() | gone", &query.SelectOptions{Input: []string{"gone", "a"}, SkipUnknown: skip}, "a"},
		} {
			if got, err := selectedNames(v, c.text, c.opts); got != c.want || err != nil {
				t.Errorf("%s: got %q, %v; want %q", c.text, got, err, c.want)
			}
		}
		if !slices.Equal(skipped, []string{"gone"}) {
			t.Errorf("skipped %q", skipped)
		}
		for _, c := range []struct {
			text   string
			opts   *query.SelectOptions
			offset int
			class  error
		}{
			{`a | "a | b"`, nil, 4, query.ErrUnknownVertex},
			{"a | $text", values, 4, query.ErrUnknownVertex},
			{"a | twin", &query.SelectOptions{SkipUnknown: skip}, 4, query.ErrUnknownVertex},
			{"a & names([)", nil, 4, db.ErrInvalid},
			{"a | input( )", nil, 4, db.ErrInvalid},
			{"a", &query.SelectOptions{Input: []string{"b"}}, 0, db.ErrInvalid},
			{strings.Repeat("(", 101), nil, 100, db.ErrLimit},
		} {
			var fault *query.ExpressionError
			_, err := v.Select(c.text, c.opts)
			if !errors.As(err, &fault) || fault.Offset != c.offset || !errors.Is(err, c.class) {
				t.Errorf("%s: got %v; want %v at %d", c.text, err, c.class, c.offset)
			}
		}
	})
}
