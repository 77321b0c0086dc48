package ask

import (
	"iter"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Departure declares "lcadb departure".
func Departure() frame.Declaration {
	var by string
	w := &weightedQuestion{
		key:   "departure",
		route: func(v *query.View, a, b query.ID) (query.Route, error) { return v.Departure(a, b, by) },
		from:  func(v *query.View, a query.ID) iter.Seq2[query.Pair[string], error] { return v.Departures(a, by) },
	}
	return w.declare(frame.Help{
		Short: "Print how late something could leave A and still reach B",
		Long:  "That is the greatest first weight of a path whose weights never decrease.",
		Example: `lcadb departure messages.csv Ada Ben --paths
lcadb departure messages.csv Ada --by 2024-03-01`,
	}, func(f *pflag.FlagSet) {
		w.addFlags(f)
		f.StringVar(&by, "by", "", "use only edges of weight `T` or less: a number or a date, as in the graph")
	})
}
