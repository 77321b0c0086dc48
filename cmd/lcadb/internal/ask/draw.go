package ask

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

var pictureWriters = map[string]func(*query.Drawing, io.Writer) error{
	"dot":     (*query.Drawing).WriteDOT,
	"mermaid": (*query.Drawing).WriteMermaid,
	"svg":     (*query.Drawing).WriteSVG,
}

// drawFlags are the flags that choose the kind of picture. That is --as, or
// --format, which otherwise names the format of a source.
type drawFlags struct {
	as          string
	formatAsked string // the kind of picture that --format named, if it did

	expression string
	selecting  bool // --select was given
	selection  frame.SelectionFlags
}

// Draw declares "lcadb draw".
func Draw() frame.Declaration {
	d := &drawFlags{as: "dot"}
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A B...",
			Short: "Draw the paths from the LCAs of vertices down to them",
			Long: `Draws a shortest path from each LCA to each vertex, and folds a long stretch
without forks into one edge. The SVG needs no Graphviz. Two people also get their
closest tie by marriage or adoption. If the vertices have no common ancestor,
the exit code is 1, and nothing but such a tie is drawn. DB may also be a source.

With --select in place of names, it draws a set and the edges within it.`,
			Example: `lcadb draw family.lcadb Ada Ben --as svg > family.svg
lcadb draw history.lcadb main topic --as mermaid
lcadb draw family.lcadb --select 'ancestors(Ada, 2)'
lcadb draw deps.dot //app:server //app:client | dot -Tpdf > deps.pdf`,
		},
		Names: frame.AtLeast(0), // check knows how many
		Flags: func(f *pflag.FlagSet) {
			frame.ChoiceVar(f, &d.as, "as", "kind of picture", "dot", "mermaid", "svg")
			f.StringVar(&d.expression, "select", "", "draw the vertices of `EXPRESSION`, as in 'lcadb select'")
			d.selection.Add(f)
		},
		AdjustFlags: d.widenFormat,
		CheckFlags:  d.check,
		Answer:      d.answer,
	}
}

// widenFormat lets --format take a kind of picture too.
func (d *drawFlags) widenFormat(f *pflag.FlagSet) {
	format := f.Lookup("format")
	format.Hidden = false
	format.Usage = "dot, mermaid or svg as for --as, or else the format of a source"
	format.Value = pictureOrSource{Value: format.Value, picture: &d.formatAsked}
}

// A pictureOrSource is the value of draw's --format. It stores a kind of picture
// in picture, and passes any other word to Value, the format of a source.
type pictureOrSource struct {
	pflag.Value
	picture *string
}

func (f pictureOrSource) Set(word string) error {
	if pictureWriters[word] != nil {
		*f.picture = word
		return nil
	}
	if err := f.Value.Set(word); err != nil {
		return fmt.Errorf("for the picture choose from dot, mermaid, svg; for the source %w", err)
	}
	return nil
}

func (d *drawFlags) check(a *frame.App, f *pflag.FlagSet, path string) error {
	d.selecting = f.Changed("select")
	names := f.NArg() - 1
	if d.selecting && names > 0 {
		return frame.Usagef("give names or --select, not both")
	}
	if err := frame.AtLeast(2).Check(names, "name"); err != nil && !d.selecting {
		return fmt.Errorf("%w (usage: lcadb draw DB A B...)", err)
	}
	if err := d.selection.Check(a, path, d.selecting); err != nil {
		return err
	}
	return d.settleFormat(f)
}

// settleFormat decides what --format meant. "dot" is both a kind of picture and
// a format of source, and names the source if --as names another picture.
func (d *drawFlags) settleFormat(f *pflag.FlagSet) error {
	format := f.Lookup("format")
	switch {
	case d.formatAsked == "":
		return nil
	case !f.Changed("as"), d.formatAsked == d.as:
		d.as = d.formatAsked
		// A database refuses the flags for sources, and this was not used as one.
		format.Changed = format.Value.String() != ""
		return nil
	case d.formatAsked == "dot":
		return format.Value.(pictureOrSource).Value.Set("dot")
	}
	return frame.Usagef("--format %s and --as %s ask for different pictures; give one", d.formatAsked, d.as)
}

func (d *drawFlags) answer(c *frame.Call, ids []query.ID) error {
	drawing, err := d.draw(c, ids)
	switch {
	case err != nil:
		return err
	case c.Out.JSON:
		printDrawing(c.Out, &drawing, ids)
	case len(drawing.Vertices) > 0:
		if err := pictureWriters[d.as](&drawing, c.Out); err != nil {
			return err
		}
	}
	if d.selecting {
		return frame.NoneUnless(len(drawing.Vertices) > 0)
	}
	return frame.NoneUnless(len(drawing.LCAs) > 0) // a tie alone does not change that
}

func (d *drawFlags) draw(c *frame.Call, ids []query.ID) (query.Drawing, error) {
	if !d.selecting {
		return c.View.Draw(ids...)
	}
	set, err := d.selection.Select(c.App, c.View, d.expression)
	if err != nil {
		return query.Drawing{}, err
	}
	return c.View.DrawSet(set)
}

func printDrawing(p *output.Printer, d *query.Drawing, asked []query.ID) {
	output.Objects(p, "vertices", d.Vertices, func(id query.ID) {
		p.Person(id)
		p.Boolean("asked", slices.Contains(asked, id))
		p.Boolean("lca", slices.Contains(d.LCAs, id))
	})
	output.Objects(p, "edges", d.Edges, func(e query.DrawnEdge) {
		p.Name("parent", e.Parent)
		p.Name("child", e.Child)
		p.Integer("skipped", int64(e.Skipped))
		if e.Kind != "" {
			p.Text("kind", e.Kind)
		}
	})
	if len(d.Couples) > 0 {
		output.Objects(p, "couples", d.Couples, func(c query.DrawnCouple) {
			p.Name("a", c.A)
			p.Name("b", c.B)
			p.Text("kind", c.Kind)
		})
	}
}
