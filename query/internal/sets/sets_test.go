package sets

import (
	"errors"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
)

func TestMarksBeforeAndAfterTheArray(t *testing.T) {
	const positions = 1 << 18
	rng := rand.New(rand.NewPCG(1, 2))
	m := &marks{words: positions / wordBits, sparse: map[pos]uint64{}}
	var added []pos
	for round := range 60 {
		start := pos(rng.IntN(positions - 200))
		for p := range pos(rng.IntN(200)) {
			if m.add(start+p) == slices.Contains(added, start+p) {
				t.Fatalf("add is wrong about %d", start+p)
			}
			added = append(added, start+p)
		}
		if got, want := m.list(), Of(added); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		if round == 5 && m.dense != nil || round == 59 && m.dense == nil {
			t.Fatalf("after round %d the array has %d words", round, len(m.dense))
		}
	}
}

func TestGlobs(t *testing.T) {
	for _, c := range []struct{ pattern, yes, no string }{
		{"a*", "a/b/c", "ba"},
		{"*/b*b", "a/b/bb", "a/b"},
		{"a?c", "aéc", "ac"},
		{"v[0-9]*", "v1.2", "very"},
		{"[!a-c]", "/", "b"},
		{"[]-]", "-", "a"},
		{`a\[0]\*`, "a[0]*", "a0*"},
		{"e\u0301", "é", "e"},
		{"", "", "a"},
		{strings.Repeat("*a", 50) + "b", strings.Repeat("a", 4000) + "b", strings.Repeat("a", 4000)},
	} {
		g, err := ParseGlob(c.pattern)
		if err != nil || !g.Match(c.yes) || g.Match(c.no) {
			t.Errorf("%q: %v, %v, %v", c.pattern, err, g.Match(c.yes), g.Match(c.no))
		}
	}
	for _, pattern := range []string{"a[", "[]", "[a-", `a\`, "[z-a]", "[[:digit:]]"} {
		if _, err := ParseGlob(pattern); !errors.Is(err, index.ErrInvalid) {
			t.Errorf("%q: got %v", pattern, err)
		}
	}
}

// Without a slash, a glob means what it does to package path.
func TestRandomGlobsMatchAsInPackagePath(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	random := func(parts ...string) (s string) {
		for range rng.IntN(7) {
			s += parts[rng.IntN(len(parts))]
		}
		return s
	}
	for range 20_000 {
		pattern, text := random("a", "b", "*", "*", "?", "[ab]", "[^a]", `\*`), random("a", "b", "c", "*")
		g, err := ParseGlob(pattern)
		want, errPath := path.Match(pattern, text)
		if err != nil || errPath != nil || g.Match(text) != want {
			t.Fatalf("%q on %q: want %v (%v, %v)", pattern, text, want, err, errPath)
		}
	}
}
