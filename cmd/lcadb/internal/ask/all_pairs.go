package ask

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// manyLines is the size of an answer that is announced before it is printed.
const manyLines = 100_000_000

// allPairsFlags are the flags of all-pairs.
type allPairsFlags struct {
	of   string
	set  frame.SetFlag
	size int
	csv  bool
}

// AllPairs declares "lcadb all-pairs".
func AllPairs() frame.Declaration {
	p := &allPairsFlags{of: "lca", size: 2}
	return frame.Question{
		Help: frame.Help{
			Args:  "DB [NAME...]",
			Short: "Print the answer for every pair of vertices that has one",
			Long: `A line is A, B and the answer, in canonical order of A and then of B. The pairs
are those of the names given, or of all vertices. Each comes once, except that
arrival, departure and bottleneck are asked both ways. Every pair has a kinship,
which is 0 for the unrelated. In CSV, lcas and junction-paths take a row for each
vertex of the answer. If no pair has an answer, the exit code is 1.
DB may also be a source.`,
			Example: `lcadb all-pairs family.lcadb Ada Ben Greta
lcadb all-pairs --of distance --set rams.txt --csv flock.lcadb
lcadb all-pairs --size 3 history.lcadb main topic fix feature`,
		},
		Names:        frame.AtLeast(0),
		AllowsCycles: func() bool { return p.kind().weighted },
		ManyQueries:  func() bool { return p.kind().queried },
		Flags:        p.addFlags,
		CheckFlags:   p.check,
		Answer:       p.answer,
	}
}

func (p *allPairsFlags) kind() pairKind {
	i := slices.IndexFunc(pairKinds, func(k pairKind) bool { return k.name == p.of })
	return pairKinds[i]
}

func (p *allPairsFlags) addFlags(f *pflag.FlagSet) {
	var names []string
	for _, kind := range pairKinds {
		names = append(names, kind.name)
	}
	frame.ChoiceVar(f, &p.of, "of", "the question", names...)
	p.set.Add(f, "read names from `FILE`")
	f.IntVar(&p.size, "size", p.size, "print the LCA of every subset of `K` vertices")
	f.BoolVar(&p.csv, "csv", false, "print CSV with a header, for a spreadsheet")
}

// check refuses flags that do not fit together, before a source is indexed.
func (p *allPairsFlags) check(a *frame.App, _ *pflag.FlagSet, path string) error {
	switch {
	case p.size < 2:
		return fmt.Errorf("--size must be at least 2, not %d", p.size)
	case p.size > 2 && p.of != "lca":
		return fmt.Errorf("--size applies to --of lca, and --of %s is about pairs", p.of)
	case p.csv && a.Out.JSON:
		return errors.New("give only one of --csv and --json")
	default:
		return p.set.Check(a, path)
	}
}

func (p *allPairsFlags) answer(c *frame.Call, named []query.ID) error {
	set, err := p.chooseVertices(c, named)
	if err != nil {
		return err
	}
	n := len(set)
	if set == nil {
		n = c.View.Len()
	}
	kind := p.kind()
	if lines, many := countLines(n, p.size, kind.weighted); many {
		c.Log.Printf("lcadb: this may print %s lines; name vertices or give --set for fewer", lines)
	}
	if p.size > 2 {
		return p.printSubsets(c, set, n)
	}
	out := p.newTable(c, append([]string{"a", "b"}, kind.keys...))
	return adviseOnWeights(kind.print(c, out, set))
}

// chooseVertices returns the distinct vertices among those named on the command
// line and in the file of --set. If neither was given it returns nil, which
// stands for every vertex. An empty file gives an empty set, which is not nil.
func (p *allPairsFlags) chooseVertices(c *frame.Call, named []query.ID) ([]query.ID, error) {
	if len(named) == 0 && p.set == "" {
		return nil, nil
	}
	set, err := readSet(c, p.set, append([]query.ID{}, named...), false)
	slices.Sort(set)
	return slices.Compact(set), err
}

// printSubsets prints the LCA of each subset of the n vertices of set.
func (p *allPairsFlags) printSubsets(c *frame.Call, set []query.ID, n int) error {
	var header []string
	for i := range min(p.size, n) {
		header = append(header, "member_"+strconv.Itoa(i+1))
	}
	out := p.newTable(c, append(header, "lca"))
	return printRows(out, c.View.SubsetLCAs(c.Ctx, set, p.size), func(s query.Subset) {
		out.Names("members", s.Members)
		out.Name("lca", s.LCA)
	})
}

func (p *allPairsFlags) newTable(c *frame.Call, header []string) *output.Table {
	if p.csv {
		return output.NewCSVTable(c.Out, header)
	}
	return output.NewTable(c.Out)
}

// countLines returns the number of subsets of k among n, doubled if each is
// asked both ways, and whether that is worth a warning.
func countLines(n, k int, bothWays bool) (lines string, many bool) {
	const mostDigits = 100 // a longer number is only estimated
	if k > n {
		return "0", false
	}
	log10Factorial := func(n int) float64 {
		ln, _ := math.Lgamma(float64(n) + 1)
		return ln / math.Ln10
	}
	digits := log10Factorial(n) - log10Factorial(k) - log10Factorial(n-k)
	if digits > mostDigits {
		return fmt.Sprintf("about 10^%.0f", digits), true
	}
	exact := new(big.Int).Binomial(int64(n), int64(k))
	if bothWays {
		exact.Lsh(exact, 1)
	}
	return "up to " + exact.String(), exact.Cmp(big.NewInt(manyLines)) >= 0
}
