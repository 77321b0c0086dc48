package source

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

func spellingWarning(t *testing.T, name, input string) string {
	t.Helper()
	_, warnings, err := readNotingWarnings(t, name, input)
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range warnings {
		if strings.Contains(w, "case or spacing") {
			return w
		}
	}
	return ""
}

func TestSpellingWarning(t *testing.T) {
	far := numbered("root,Vertex number %d\n", 40_000)
	for input, want := range map[string]string{
		"root,Smith\nsmith,b\n":                        `f:2: 1 name has no row of its own and differs from another only in case or spacing; each spelling is read as a vertex: "smith" on line 2 and "Smith" on line 1`,
		"Ann  Lee,a\nroot,Ann Lee\n":                   `"Ann  Lee" on line 1 and "Ann Lee" on line 2`,
		"Émile,a\némile,b\n":                           `"émile" on line 2 and "Émile" on line 1`,
		"root,Smith\n" + far + "SMITH,b\n":             `line 40002 and "Smith" on line 1`,
		"root,Smith\nroot,smith\nsmith,b\n":            "",
		"smith,b\n" + far + "root,Smith\nroot,smith\n": "",
	} {
		if got := spellingWarning(t, "f", input); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%.40q: got %q, want %q", input, got, want)
		}
	}
}

func TestSpellingCountAgainstDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	forms := []string{"long name %d", "longname%d", "LongName%d", "longnamE%d", "long  name%d"}
	hasRow := map[string]bool{}
	var input strings.Builder
	for range 30_000 {
		var names [2]string
		for i := range names {
			names[i] = fmt.Sprintf(forms[rng.IntN(len(forms))], rng.IntN(20_000))
			hasRow[names[i]] = hasRow[names[i]] || i == 0
		}
		fmt.Fprintf(&input, "%s,%s\n", names[0], names[1])
	}
	spellings, rows := map[string]int{}, map[string]int{}
	for name, has := range hasRow {
		folded := strings.ToLower(strings.ReplaceAll(name, " ", ""))
		spellings[folded]++
		if has {
			rows[folded]++
		}
	}
	want := 0
	for folded, n := range spellings {
		want += n - max(rows[folded], 1) // if none has a row, one stands for the rest
	}
	if got := spellingWarning(t, "f.parents", input.String()); !strings.Contains(got, fmt.Sprintf(": %d names have", want)) {
		t.Errorf("got %q, want %d names", got, want)
	}
}

// BenchmarkSpelling reads a million rows with and without the check, which runs only
// if someone hears warnings.
func BenchmarkSpelling(b *testing.B) {
	const rows = 1_000_000
	for kind, form := range map[string]string{"folded": "%040x,%040x\n", "capitals": "Genus species%d,Genus species%d\n"} {
		b.Run(kind, func(b *testing.B) {
			var input strings.Builder
			for i := range rows {
				fmt.Fprintf(&input, form, i+1, i/2)
			}
			var spent [2]time.Duration
			for b.Loop() {
				for i, warn := range []func(error){nil, func(error) {}} {
					start := time.Now()
					if err := Stream("f.parents", strings.NewReader(input.String()), &Options{Warn: warn}).Read(b.Context(), ignore); err != nil {
						b.Fatal(err)
					}
					spent[i] += time.Since(start)
				}
			}
			b.ReportMetric(float64(spent[1]-spent[0])/float64(b.N*rows), "added-ns/row")
		})
	}
}
