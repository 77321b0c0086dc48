package build

import "github.com/lcadb/lcadb/internal/store/layout"

// Options say what a database stores beside its graph. They are kept in the
// file, and change no answer but through Condense. The zero value is the default.
type Options struct {
	// Tables bounds the LCA table and the junction table together, the LCA
	// table first. The default keeps the file within five times its size without
	// tables, and leaves out an LCA table that a sample shows to be far too large.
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

// tableBudget returns the bytes allowed to the two tables of a graph whose other
// sections are written, or a negative number.
func tableBudget(r *layout.Reader) int64 {
	if Budget(r.Tables) != Default {
		return r.Tables
	}
	const emptyFile = 16 << 10
	plain := emptyFile + indexedBytes(r)
	const pageOverhead = 32 // one byte in so many
	return 4*plain - 4*plain/pageOverhead - layout.MostClusterBytes(r.Count())
}

// cacheBytes is about what a processor core keeps close at hand.
const cacheBytes = 1 << 20

// fastestTable returns the size past which the default leaves an LCA table out, as no
// faster than the closure. If that stays in the cache, the table must too
// (BenchmarkDefaultTables, on the Bazel graph).
func fastestTable(r *layout.Reader) int64 {
	if Budget(r.Tables) == Default && r.HasClosure && r.Bytes(layout.Closure)+r.Bytes(layout.Order) <= cacheBytes {
		return cacheBytes
	}
	return layout.MaxTableBytes
}

// closureBudget returns the bytes allowed to the closure of n positions, or a
// negative number.
func closureBudget(s layout.Settings, n layout.Pos) int64 {
	if Budget(s.Closure) == Default {
		return layout.DefaultClosureBudget(int64(n))
	}
	return s.Closure
}
