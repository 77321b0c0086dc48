package ask

import (
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// Relatives declares "lcadb relatives".
func Relatives() frame.Declaration {
	var up, down int
	var ties bool
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A",
			Short: "List everyone who is related to one person, closest first",
			Long: `Prints the name and label of each, what they are to A, and their kinship with A.
The generations are those of the closest relationship: up from A to the common
ancestors, and down from there. A first cousin is 2 up and 2 down. If nobody is
listed the exit code is 1. DB may also be a source.`,
			Example: `lcadb relatives family.ged I52
lcadb relatives --up 2 --down 2 --marriage family.lcadb "Ada Byron"`,
		},
		Names: frame.Exactly(1),
		Flags: func(f *pflag.FlagSet) {
			f.IntVar(&up, "up", 0, "go at most `N` generations up; 0 lists descendants")
			f.IntVar(&down, "down", 0, "go at most `N` generations down; 0 lists ancestors")
			f.BoolVar(&ties, "marriage", false, "add those who are related by marriage or adoption")
		},
		CheckFlags: func(*frame.App, *pflag.FlagSet, string) error {
			if up < 0 || down < 0 {
				return frame.Usagef("--up and --down cannot be negative; leave one out for no bound")
			}
			return nil
		},
		Answer: func(c *frame.Call, ids []query.ID) error {
			opts := &query.RelativesOptions{Ties: ties}
			if c.Given("up") {
				opts.MaxUp = &up
			}
			if c.Given("down") {
				opts.MaxDown = &down
			}
			found, err := c.View.Relatives(ids[0], opts)
			if err != nil {
				return err
			}
			return printRelatives(c, found)
		},
	}
}

func printRelatives(c *frame.Call, found []query.Relative) error {
	p := c.Out
	p.Labels = false // they have a field of their own
	without := 0
	for _, r := range found {
		p.NameAndLabel(r.Vertex)
		p.Text("term", r.Term)
		switch {
		case !r.NoKinship:
			p.Decimal("kinship", r.Kinship)
		case p.JSON:
			without++
			p.Null("kinship")
		default:
			without++
			p.Text("kinship", "")
		}
		if p.JSON {
			p.Boolean("blood", r.Blood)
			p.Integer("up", int64(r.Up))
			p.Integer("down", int64(r.Down))
		}
		if err := p.EndRow(); err != nil {
			return err
		}
	}
	if without > 0 {
		c.Log.Printf("no kinship is given for %s; 'lcadb relate' says why for any one", output.Count(without, "relative", "relatives"))
	}
	return frame.NoneUnless(len(found) > 0)
}
