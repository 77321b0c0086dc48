package ask

import (
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Junction declares "lcadb junction".
func Junction() frame.Declaration {
	var paths, all bool
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A B",
			Short: "Print the nearest junction of two vertices, and its distance to each",
			Long: `A junction is a common ancestor with a path to A and a path to B that share no
other vertex. The nearest has the least sum of distances, and need not be an
LCA. If there is none, nothing is printed and the exit code is 1. DB may also be
a source.`,
			Example: `lcadb junction family.lcadb Ada Ben
lcadb junction --paths family.lcadb Ada Ben
lcadb junction --all history.lcadb main topic`,
		},
		Names: frame.Exactly(2),
		Batch: true,
		Flags: func(f *pflag.FlagSet) {
			f.BoolVar(&paths, "paths", false, "print the two paths down from the junction, one to a line")
			f.BoolVar(&all, "all", false, "print the name of every junction, deepest first")
		},
		Exclusive: [][]string{{"paths", "all"}},
		Answer: func(c *frame.Call, ids []query.ID) error {
			switch {
			case paths:
				return printJunctionPaths(c, ids[0], ids[1])
			case all:
				return printAllJunctions(c, ids[0], ids[1])
			default:
				return printNearestJunction(c, ids[0], ids[1])
			}
		},
	}
}

func printNearestJunction(c *frame.Call, a, b query.ID) error {
	j, err := c.View.NearestJunction(a, b)
	if err != nil {
		return err
	}
	c.Out.Name("junction", j.Vertex)
	if j.Vertex == query.None {
		c.Out.Null("to_a")
		c.Out.Null("to_b")
		return frame.ErrNone
	}
	c.Out.Integer("to_a", int64(j.ToA))
	c.Out.Integer("to_b", int64(j.ToB))
	return nil
}

func printJunctionPaths(c *frame.Call, a, b query.ID) error {
	toA, toB, err := c.View.JunctionPaths(a, b)
	if err != nil {
		return err
	}
	c.Out.Names("path_a", toA)
	if !c.Out.JSON { // in JSON both paths are in one object
		if err := c.Out.EndRow(); err != nil {
			return err
		}
	}
	c.Out.Names("path_b", toB)
	return frame.NoneUnless(toA != nil)
}

func printAllJunctions(c *frame.Call, a, b query.ID) error {
	junctions, err := c.View.Junctions(a, b)
	if err != nil {
		return err
	}
	c.Out.Column("junctions", junctions)
	return frame.NoneUnless(len(junctions) > 0)
}
