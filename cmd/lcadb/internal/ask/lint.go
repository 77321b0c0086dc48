package ask

import (
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Lint declares "lcadb lint".
func Lint() frame.Declaration {
	return frame.Question{
		Help: frame.Help{
			Args:  "DB",
			Short: "List the faults of a family tree, each with its remedy",
			Long: `The faults are: more than two birth parents, two of one sex, a child born before
a parent, a parent who looks like a placeholder, identical twins who differ, and
a person who is their own ancestor. The exit code is 1 if there are any. DB may
also be a source.`,
			Example: `lcadb lint family.ged
lcadb lint --json family.lcadb | jq -r .kind | sort | uniq -c`,
		},
		AllowsCycles: func() bool { return true },
		Answer: func(c *frame.Call, _ []query.ID) error {
			faults, err := c.View.Lint(nil)
			if err != nil {
				return err
			}
			for _, fault := range faults {
				if err := printFault(c, fault); err != nil {
					return err
				}
			}
			if len(faults) == 0 {
				c.Log.Printf("no faults found")
			}
			return frame.NoneUnless(len(faults) == 0)
		},
	}
}

func printFault(c *frame.Call, fault query.Fault) error {
	p := c.Out
	p.Text("kind", string(fault.Kind))
	if p.JSON {
		p.Name("name", fault.Person)
		p.Names("others", fault.Others)
	}
	p.Text("problem", fault.Problem)
	p.Text("remedy", fault.Remedy)
	return p.EndRow()
}
