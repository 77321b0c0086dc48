package ask

import (
	"errors"
	"iter"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

const weightedHelp = `

Paths run from parent to child, over the edges that have a weight. If there is
none, nothing is printed and the exit code is 1. From A to A is a round trip.
Without B, each other vertex that A reaches is printed with its answer. DB may
also be a source, with or without cycles.`

// Arrival declares "lcadb arrival".
func Arrival() frame.Declaration {
	var after string
	w := &weightedQuestion{
		key:   "arrival",
		route: func(v *query.View, a, b query.ID) (query.Route, error) { return v.Arrival(a, b, after) },
		from:  func(v *query.View, a query.ID) iter.Seq2[query.Pair[string], error] { return v.Arrivals(a, after) },
	}
	return w.declare(frame.Help{
		Short: "Print how early something from A could have reached B",
		Long:  "That is the least last weight of a path whose weights never decrease.",
		Example: `lcadb arrival messages.csv Ada Ben --paths
lcadb arrival messages.csv Ada --after 2024-03-01`,
	}, func(f *pflag.FlagSet) {
		w.addFlags(f)
		f.StringVar(&after, "after", "", "use only edges of weight `T` or more: a number or a date, as in the graph")
	})
}

// Bottleneck declares "lcadb bottleneck".
func Bottleneck() frame.Declaration {
	w := &weightedQuestion{key: "bottleneck", route: (*query.View).Bottleneck, from: (*query.View).Bottlenecks}
	return w.declare(frame.Help{
		Short: "Print the weight of the weakest edge on the best path from A to B",
		Long:  "That is the greatest least weight of a path.",
		Example: `lcadb bottleneck pipes.csv well town --paths
lcadb bottleneck --stdin pipes.lcadb < pairs.tsv`,
	}, w.addFlags)
}

// A weightedQuestion is what arrival, departure and bottleneck share.
type weightedQuestion struct {
	key string // of the answer, in JSON
	// route answers for two vertices, and from for one and all that it reaches.
	route func(v *query.View, a, b query.ID) (query.Route, error)
	from  func(v *query.View, a query.ID) iter.Seq2[query.Pair[string], error]
	paths bool // --paths
}

func (w *weightedQuestion) addFlags(f *pflag.FlagSet) {
	f.BoolVar(&w.paths, "paths", false, "also print the vertices of the path, and the weights of its edges")
}

func (w *weightedQuestion) declare(help frame.Help, flags func(*pflag.FlagSet)) frame.Question {
	help.Args = "DB A [B]"
	help.Long += weightedHelp
	return frame.Question{
		Help:         help,
		Names:        frame.Arity{Min: 1, Max: 2},
		Batch:        true,
		Flags:        flags,
		AllowsCycles: func() bool { return true },
		Answer:       func(c *frame.Call, ids []query.ID) error { return adviseOnWeights(w.answer(c, ids)) },
	}
}

// adviseOnWeights turns query.ErrNoWeights into a usage error that says how to
// give weights.
func adviseOnWeights(err error) error {
	if errors.Is(err, query.ErrNoWeights) {
		return frame.Usagef("%w; give each edge a number or a date, in a third column: parent, child, weight", err)
	}
	return err
}

func (w *weightedQuestion) answer(c *frame.Call, ids []query.ID) error {
	switch {
	case len(ids) == 2:
		return w.printRoute(c, ids[0], ids[1])
	case c.Out.Batch:
		return frame.Exactly(2).Check(len(ids), "name")
	case w.paths:
		return frame.Usagef("--paths needs both ends; give B as well")
	default:
		return w.printFrom(c, ids[0])
	}
}

func (w *weightedQuestion) printRoute(c *frame.Call, a, b query.ID) error {
	route, err := w.route(c.View, a, b)
	if err != nil {
		return err
	}
	if route.Path == nil {
		c.Out.Null(w.key)
	} else {
		c.Out.Text(w.key, route.Weight)
	}
	if w.paths {
		if err := printSteps(c.Out, route); err != nil {
			return err
		}
	}
	return frame.NoneUnless(route.Path != nil)
}

// printSteps adds a line of vertices and a line of weights, or two JSON arrays.
func printSteps(p *output.Printer, route query.Route) error {
	if p.JSON {
		p.Names("path", route.Path)
		p.Texts("weights", route.Weights)
		return nil
	}
	if err := p.EndRow(); err != nil {
		return err
	}
	p.Names("path", route.Path)
	if err := p.EndRow(); err != nil {
		return err
	}
	p.Texts("weights", route.Weights)
	return nil
}

func (w *weightedQuestion) printFrom(c *frame.Call, a query.ID) error {
	return printEach(c.Out, w.from(c.View, a), func(pair query.Pair[string]) {
		c.Out.Name("name", pair.B)
		c.Out.Text(w.key, pair.Answer)
	})
}
