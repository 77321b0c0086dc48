package manage

import (
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

// exportFlags are those of a source, except that --format names the output and
// --from takes its place.
type exportFlags struct {
	format     source.Format
	expression *string // of --select, or nil
	selection  frame.SelectionFlags
	source     frame.SourceFlags
	sourceOnly *pflag.FlagSet // the flags of source
}

// Export declares "lcadb export".
func Export() frame.Declaration {
	e := &exportFlags{format: source.JSONL, sourceOnly: pflag.NewFlagSet("export", pflag.ContinueOnError)}
	return frame.Command{
		Help: frame.Help{
			Args:  "DB",
			Short: "Write the graph as text that builds back",
			Long: `JSON Lines lose nothing. The format parents has the vertices and edges, edges
also the weights, and dot also the labels; these three refuse a name that they
cannot hold. Equal graphs give equal bytes. DB may also be a source.`,
			Example: `lcadb export history.lcadb > history.jsonl
lcadb export history.lcadb --select v1.0..v2.0 > release.jsonl
lcadb export family.ged --format dot | dot -Tpdf > family.pdf`,
		},
		Args:  frame.Exactly(1),
		Flags: e.add,
		Run:   func(a *frame.App, args []string) error { return e.run(a, args[0]) },
	}
}

func (e *exportFlags) add(f *pflag.FlagSet) {
	frame.ChoiceVar(f, &e.format, "format", "format to write", source.JSONL, source.Edges, source.Parents, source.DOT)
	f.Func("select", "write only the vertices of `EXPRESSION`, as in 'lcadb select', and the edges between them", func(text string) error {
		e.expression = &text
		return nil
	})
	e.selection.Add(f)
	e.source.AddWithFrom(e.sourceOnly)
	f.AddFlagSet(e.sourceOnly)
}

func (e *exportFlags) run(a *frame.App, path string) error {
	if a.Out.JSON && e.format != source.JSONL {
		return frame.Usagef("--json and --format %s ask for different output; give one", e.format)
	}
	if err := e.selection.Check(a, path, e.expression != nil); err != nil {
		return err
	}
	var choose func(*query.View) (query.Set, error)
	if e.expression != nil {
		choose = func(v *query.View) (query.Set, error) { return e.selection.Select(a, v, *e.expression) }
	}
	write := func(d *db.DB) error { return d.ExportSet(a.Ctx, a.Out, e.format, choose) }
	if frame.IsSource(path) {
		graphOnly := build.Options{Tables: build.Off, Closure: build.Off, Condense: true}
		return a.WithSource(path, &e.source, graphOnly, write)
	}
	return frame.WithStored(path, e.sourceOnly, "", write)
}
