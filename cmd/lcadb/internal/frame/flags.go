package frame

import (
	"errors"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
)

// The flag that gives the format of a source is --format, or --from in a
// command whose --format is that of its output.
const (
	formatFlag = "format"
	fromFlag   = "from"
)

// SourceFlags say how to read a source.
type SourceFlags struct{ options source.Options }

// Add defines the flags in f.
func (s *SourceFlags) Add(f *pflag.FlagSet) { s.add(f, formatFlag) }

// AddWithFrom is Add with --from in place of --format.
func (s *SourceFlags) AddWithFrom(f *pflag.FlagSet) { s.add(f, fromFlag) }

// add defines the flags, all hidden: "lcadb help sources" describes them.
func (s *SourceFlags) add(f *pflag.FlagSet, formatName string) {
	own := s.flagSet(formatName)
	own.VisitAll(func(flag *pflag.Flag) {
		flag.Hidden = true
		flag.Annotations = map[string][]string{sourceAnnotation: nil}
	})
	f.AddFlagSet(own)
}

func (s *SourceFlags) flagSet(formatName string) *pflag.FlagSet {
	opts := &s.options
	f := pflag.NewFlagSet("sources", pflag.ContinueOnError)
	f.SortFlags = false
	ChoiceVar(f, &opts.Format, formatName, "format of a source, if it is not to be detected", source.Formats()...)
	f.BoolVar(&opts.Reverse, "reverse", false, "turn every edge of a source round")
	f.StringSliceVar(&opts.Links, "links", nil, "`KINDS` of link to follow, such as all in GEDCOM, is_a,part_of in OBO, or dev in Cargo")
	f.StringVar(&opts.Encoding, "encoding", "", "`NAME` of a source's legacy character set, such as shift_jis")
	f.StringVar(&opts.RefPrefix, "ref-prefix", "", "put `TEXT` before the refs of a repository; {name} stands for its folder's name")
	f.StringVar(&opts.Child, "child", "", "`COLUMN` of a table that names the child")
	f.StringArrayVar(&opts.Parent, "parent", nil, "`COLUMN` that names a parent; may be repeated")
	f.StringVar(&opts.Label, "label", "", "`COLUMN` that holds the child's label")
	f.StringArrayVar(&opts.Keep, "keep", nil, "`COLUMN` to store as an attribute of the child; may be repeated")
	f.StringArrayVar(&opts.Where, "where", nil, "read only the rows with `COLUMN=VALUE`; if repeated, any value given for a column will do, and every column must match")
	f.StringArrayVar(&opts.Missing, "missing", nil, "`WORD` that stands for no parent; may be repeated")
	f.BoolVar(&opts.NoFamily, "no-family", false, "ignore a pedigree's column of families, so that an id means one individual throughout")
	return f
}

// A CyclePolicy is the value of --cycles, and empty if that is not given.
type CyclePolicy string

// The values of --cycles.
const (
	RejectCycles   CyclePolicy = "reject"
	CondenseCycles CyclePolicy = "condense"
)

// CyclesUsage is the help of --cycles in a command that indexes a graph.
const CyclesUsage = "refuse a cycle (the default), or count it as one vertex"

// Add defines --cycles in f.
func (c *CyclePolicy) Add(f *pflag.FlagSet, usage string) {
	ChoiceVar(f, c, "cycles", usage, RejectCycles, CondenseCycles)
}

// IndexFlags say what to derive from a graph, and how.
type IndexFlags struct {
	tables, closure budget
	algorithm       string
	chains          ChainLimit
}

// Add defines the flags in f.
func (x *IndexFlags) Add(f *pflag.FlagSet) {
	x.algorithm = "decompose"
	f.Var(&x.tables, "tables", "most space for the tables, such as 64M or 2G, or off")
	f.Var(&x.closure, "closure", "most space for the closure, such as 64M or 2G, or off")
	ChoiceVar(f, &x.algorithm, "algorithm", "how to fill the LCA table", "decompose", "sweep")
	f.Var(&x.chains, "chains", "most chains in the decomposition; 0 for none (default chosen by cost)")
}

// Options returns what the flags ask for.
func (x *IndexFlags) Options() build.Options {
	opts := build.Options{Tables: build.Budget(x.tables), Closure: build.Budget(x.closure), Chains: int(x.chains)}
	if x.algorithm == "sweep" {
		opts.Algorithm = build.Sweep
	}
	return opts
}

// A ChainLimit is the value of --chains, as build.Options.Chains takes it: 0 if
// the flag is not given, and build.NoChains for "--chains 0".
type ChainLimit int

// Type returns the name of the value in the help.
func (c *ChainLimit) Type() string { return "N" }

// String returns the limit as the user would write it.
func (c *ChainLimit) String() string { return strconv.Itoa(max(int(*c), 0)) }

// Set parses the value of the flag.
func (c *ChainLimit) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return errors.New("give a whole number, 0 or more")
	}
	if n == 0 {
		n = build.NoChains
	}
	*c = ChainLimit(n)
	return nil
}
