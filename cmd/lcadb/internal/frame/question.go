package frame

import (
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

// A Question declares a command that reads one graph: "NAME DB VERTEX...". The
// frame opens DB, or indexes a source in its place and provides the flags for
// that. It also resolves the names and runs batches. Only Help and Answer must
// be set.
type Question struct {
	Help Help
	// Names is how many arguments follow DB.
	Names Arity
	// FreeText says that those are not vertices. Answer finds them in Call.Args.
	FreeText bool
	// Batch adds --stdin.
	Batch bool
	// FullIndex has a source indexed as "lcadb build" would. Otherwise only
	// what repays its cost is built.
	FullIndex bool
	// ManyQueries reports whether one answer takes so many queries that a source
	// is indexed as for a batch.
	ManyQueries func() bool
	// MaySkip reports whether name i, from 0, is left out and counted if it is
	// unknown. Answer may then get fewer vertices than Names allows.
	MaySkip func(i int) bool
	// AllowsCycles reports whether the command follows the edges as given, so
	// that a source may have cycles without --cycles.
	AllowsCycles func() bool

	// Flags adds the command's own flags. One that has the name of a flag for
	// sources takes its place.
	Flags func(*pflag.FlagSet)
	// AdjustFlags may change the flags once the frame has added its own.
	AdjustFlags func(*pflag.FlagSet)
	// Exclusive lists groups of flags of which only one may be given.
	Exclusive [][]string
	// CheckFlags refuses flags that do not fit together, before DB, which is at
	// path, is opened or indexed.
	CheckFlags func(a *App, f *pflag.FlagSet, path string) error

	// Answer prints the answer for ids, which it must not keep. It returns
	// ErrNone if the answer is none or false.
	Answer func(c *Call, ids []query.ID) error
}

// A Call is what a Question's Answer works with.
type Call struct {
	*App
	DB   *db.DB
	View *query.View
	Args []string // the arguments after DB

	skipped skippedNames
}

// A boundQuestion is a Question with the flags that the frame adds to it.
type boundQuestion struct {
	Question
	stdin      bool
	source     SourceFlags
	index      IndexFlags
	cycles     CyclePolicy
	sourceOnly *pflag.FlagSet // the flags of source, index and cycles
}

func (q Question) bind(a *App, name string) *cobra.Command {
	cmd := q.Help.newCommand(name)
	bound := &boundQuestion{Question: q, sourceOnly: pflag.NewFlagSet(name, pflag.ContinueOnError)}
	bound.addFlags(cmd)
	cmd.ValidArgsFunction = completeOnlyDB
	cmd.Args = func(_ *cobra.Command, args []string) error {
		return withUsage(cmd, bound.checkArgs(a, args))
	}
	if q.CheckFlags != nil {
		cmd.PreRunE = func(_ *cobra.Command, args []string) error {
			return q.CheckFlags(a, cmd.Flags(), args[0])
		}
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		a.running = cmd
		return bound.run(a, args[0], args[1:])
	}
	return cmd
}

// completeOnlyDB has the shell offer files for the first argument alone.
func completeOnlyDB(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return nil, cobra.ShellCompDirectiveNoFileComp
}

func (q *boundQuestion) addFlags(cmd *cobra.Command) {
	f := cmd.Flags()
	if q.Flags != nil {
		q.Flags(f)
	}
	if q.Batch {
		f.BoolVar(&q.stdin, "stdin", false, "read a query a line from standard input, and print a line for each")
	}
	for _, group := range q.Exclusive {
		cmd.MarkFlagsMutuallyExclusive(group...)
	}
	q.index.Add(q.sourceOnly)
	q.sourceOnly.VisitAll(func(flag *pflag.Flag) { flag.Hidden = true }) // they change no answer
	q.source.Add(q.sourceOnly)
	q.cycles.Add(q.sourceOnly, CyclesUsage)
	f.AddFlagSet(q.sourceOnly)
	completeChoices(cmd)
	if q.AdjustFlags != nil {
		q.AdjustFlags(f)
	}
}

func (q *boundQuestion) checkArgs(a *App, args []string) error {
	switch {
	case len(args) == 0:
		return errors.New("no database given")
	case !q.stdin:
		return q.Names.Check(len(args)-1, "name")
	case len(args) > 1:
		return errors.New("with --stdin the names come from standard input, so give only DB")
	case a.IsStdin(args[0]):
		return errors.New("standard input cannot hold both the graph and the queries of --stdin")
	default:
		return nil
	}
}

func (q *boundQuestion) run(a *App, path string, args []string) error {
	answer := func(d *db.DB) error {
		return d.ViewContext(a.Ctx, func(v *query.View) error {
			a.Out.View = v
			c := &Call{App: a, DB: d, View: v, Args: args}
			defer c.reportSkipped()
			if q.stdin {
				return c.answerBatch(&q.Question)
			}
			return a.endAnswer(c.answerOnce(&q.Question))
		})
	}
	if IsSource(path) {
		return a.WithSource(path, &q.source, q.indexOptions(), answer)
	}
	return WithStored(path, q.sourceOnly, "; give the flag to 'lcadb build'", answer)
}

// indexOptions returns how to index a source. Unless a flag asks for them, it
// leaves out the indexes that would cost more to build than they save: one
// query is cheapest by a walk, and a batch by the closure.
func (q *boundQuestion) indexOptions() build.Options {
	opts := q.index.Options()
	opts.Condense = q.cycles == CondenseCycles
	if q.cycles == "" && q.AllowsCycles != nil {
		opts.Condense = q.AllowsCycles()
	}
	if q.FullIndex || opts.Tables > 0 {
		return opts
	}
	opts.Tables = build.Off
	many := q.stdin || q.ManyQueries != nil && q.ManyQueries()
	if !many && opts.Closure == build.Default {
		opts.Closure = build.Off
	}
	return opts
}

func (c *Call) answerOnce(q *Question) error {
	if q.FreeText {
		return q.Answer(c, nil)
	}
	ids, err := c.resolve(q, nil, c.Args)
	if err != nil {
		return err
	}
	return q.Answer(c, ids)
}

// resolve appends the vertices that names stand for to ids.
func (c *Call) resolve(q *Question, ids []query.ID, names []string) ([]query.ID, error) {
	for i, name := range names {
		resolve := c.View.Resolve
		if q.MaySkip != nil && q.MaySkip(i) {
			resolve = c.View.TryResolve
		}
		id, err := resolve(name)
		switch {
		case err != nil:
			return ids, err
		case id == query.None:
			c.Skip(name)
		default:
			ids = append(ids, id)
		}
	}
	return ids, nil
}
