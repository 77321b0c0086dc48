package dbtest

import (
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// A Config is a way to index a graph. No answer may depend on it.
type Config struct {
	Name    string
	Options build.Options
}

// roomyTables holds the tables of a test's graph, which the default may leave out.
const roomyTables = 64 << 20

// The three tiers.
var (
	Table   = Config{"table", build.Options{Tables: roomyTables}}
	Closure = Config{"closure", build.Options{Tables: build.Off}}
	Walk    = Config{"walk", build.Options{Tables: build.Off, Closure: build.Off}}
)

// Tiers returns one configuration for each tier.
func Tiers() []Config { return []Config{Table, Closure, Walk} }

// Configs returns the tiers, the other ways to fill the table, and the table
// without a closure behind it.
func Configs() []Config {
	return append(Tiers(),
		Config{"table-sweep", build.Options{Algorithm: build.Sweep, Tables: roomyTables}},
		Config{"table-no-chains", build.Options{Chains: build.NoChains, Tables: roomyTables}},
		Config{"table-many-chains", build.Options{Chains: 200, Tables: roomyTables}},
		Config{"table-alone", build.Options{Closure: build.Off, Tables: roomyTables}},
	)
}

// Build builds g into a temporary database, opens it read-only, and makes sure
// that the intended tier serves it.
func (c Config) Build(tb testing.TB, g *gen.Graph) *db.DB {
	tb.Helper()
	d := Build(tb, Source(g), c.Options)
	c.Serves(tb, d)
	return d
}

// Serves ends the test unless d has just the indexes that c asks for, so that
// no tier passes on another's answers. A forest may go without a table.
func (c Config) Serves(tb testing.TB, d *db.DB) {
	tb.Helper()
	info := Info(tb, d)
	table, closure := c.Options.Tables != build.Off, c.Options.Closure != build.Off
	if table && info.Core == 0 {
		table = info.LCATable
	}
	if info.LCATable != table || info.Closure != closure {
		tb.Fatalf("%s: table %t and closure %t, with a core of %d; want %t and %t",
			c.Name, info.LCATable, info.Closure, info.Core, table, closure)
	}
	const roomy = 2000 // vertices for which roomyTables surely holds both tables
	fits := table && c.Options.Tables == roomyTables && info.Vertices <= roomy
	if info.JunctionTable && !table || fits && !info.JunctionTable {
		tb.Fatalf("%s: junction table %t, with %d vertices", c.Name, info.JunctionTable, info.Vertices)
	}
}

// Each runs f as a subtest for each configuration.
func Each(t *testing.T, configs []Config, f func(*testing.T, Config)) {
	t.Helper()
	for _, c := range configs {
		t.Run(c.Name, func(t *testing.T) { f(t, c) })
	}
}
