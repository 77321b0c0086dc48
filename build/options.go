package build

import "github.com/lcadb/lcadb/internal/store/layout"

// Options say what a database stores beside its graph. They are kept in the
// file, and change no answer but through Condense. The zero value is the default.
type Options struct {
	// Tables bounds the LCA table and the junction table together, the LCA
	// table first. The default is 64 MiB.
	Tables Budget
	// Closure bounds the ancestor sets. The default is the larger of 256 MiB
	// and 1 KiB a vertex. Past it, queries walk the graph.
	Closure Budget
	// Algorithm fills the LCA table.
	Algorithm Algorithm
	// Chains is the most chains of the decomposition: 0 chooses by cost, and
	// NoChains gives the maximum-witness method.
	Chains int
	// Condense accepts cycles, and counts each strongly connected component as
	// one vertex for ancestry. Otherwise a cycle is a CycleError.
	Condense bool
}

// A Budget is the most bytes that a derived section may take.
type Budget int64

// The budgets that are not sizes.
const (
	Default Budget = 0
	Off     Budget = -1
)

// An Algorithm is a way to fill the LCA table. All write the same cells.
type Algorithm uint8

// The algorithms.
const (
	// Decompose splits the closure into chains and antichains.
	Decompose Algorithm = iota
	// Sweep derives each row from those of the parents, in O(nm).
	Sweep
)

// NoChains is the Options.Chains that decomposes into antichains alone.
const NoChains = -1

// tableBudget returns the bytes allowed to the tables, or a negative number.
func tableBudget(s layout.Settings) int64 {
	if Budget(s.Tables) == Default {
		return 64 << 20
	}
	return s.Tables
}

// closureBudget returns the bytes allowed to the closure of n positions, or a
// negative number.
func closureBudget(s layout.Settings, n layout.Pos) int64 {
	if Budget(s.Closure) == Default {
		return layout.DefaultClosureBudget(int64(n))
	}
	return s.Closure
}
