package ask

import (
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// Relate declares "lcadb relate".
func Relate() frame.Declaration {
	var limit int
	return frame.Question{
		Help: frame.Help{
			Args:  "DB A B",
			Short: "Say in words how two people are related",
			Long: `Prints each relationship, closest first, with the ancestors it runs through and
the lines of descent; then the kinship and Wright's coefficient of relationship.
A couple counts once. Of many ways to be related it shows the closest and counts
the rest. It also names ties by marriage and adoption, such as wife, stepson or
first cousin by adoption, and begins with whichever is closest. Unless the two
are related by blood the exit code is 1. DB may also be a source.

With --stdin a line has what A is to B in the closest relationship by blood, what
B is to A, the kinship and the coefficient.`,
			Example: `lcadb relate family.ged I52 I57
lcadb relate --limit 50 --json family.lcadb "Ada Byron" "William King"
lcadb relate --stdin family.lcadb < pairs.tsv`,
		},
		Names: frame.Exactly(2),
		Batch: true,
		Flags: func(f *pflag.FlagSet) {
			f.IntVar(&limit, "limit", 10, "show at most `N` of the ways in which they are related")
		},
		CheckFlags: func(*frame.App, *pflag.FlagSet, string) error {
			if limit < 1 {
				return frame.Usagef("--limit must be 1 or more, not %d", limit)
			}
			return nil
		},
		Answer: func(c *frame.Call, ids []query.ID) error {
			rel, err := c.View.Relate(ids[0], ids[1], limit)
			if err != nil {
				return err
			}
			switch {
			case c.Out.JSON:
				printRelation(c.Out, ids[0], ids[1], rel)
			case c.Out.Batch:
				printClosest(c.Out, rel)
			default:
				err = describeRelation(c.Out, ids[0], ids[1], rel)
			}
			if err != nil {
				return err
			}
			return frame.NoneUnless(rel.Ways > 0)
		},
	}
}

// printClosest prints a relation as four fields, or none for the unrelated.
func printClosest(p *output.Printer, rel query.Relation) {
	if len(rel.Relationships) == 0 {
		return
	}
	p.Text("term", rel.Relationships[0].Term)
	p.Text("converse", rel.Relationships[0].Converse)
	if rel.NoCoefficient != nil {
		p.Text("kinship", "")
		p.Text("coefficient_of_relationship", "")
		return
	}
	p.Decimal("kinship", rel.Kinship)
	p.Decimal("coefficient_of_relationship", rel.Coefficient)
}

// printRelation prints a relation as one JSON object.
func printRelation(p *output.Printer, a, b query.ID, rel query.Relation) {
	p.Name("a", a)
	p.Name("b", b)
	output.Objects(p, "relationships", rel.Relationships, func(r query.Relationship) {
		p.Text("term", r.Term)
		p.Text("converse", r.Converse)
		p.Integer("to_a", int64(r.ToA))
		p.Integer("to_b", int64(r.ToB))
		p.Boolean("half", r.Half)
		p.Integer("ways", int64(r.Ways))
		p.Boolean("exact", r.Exact)
		output.Objects(p, "descents", r.Descents, func(d query.Descent) {
			p.Names("ancestors", d.Ancestors)
			p.Names("line_a", d.LineA)
			p.Names("line_b", d.LineB)
			p.Names("other_parent_unknown", d.OtherParentUnknown)
		})
	})
	p.Integer("ways", int64(rel.Ways))
	p.Boolean("exact", rel.Exact)
	if rel.NoCoefficient != nil {
		p.Null("kinship")
		p.Null("coefficient_of_relationship")
		p.Text("no_coefficient", rel.NoCoefficient.Error())
	} else {
		p.Decimal("kinship", rel.Kinship)
		p.Decimal("coefficient_of_relationship", rel.Coefficient)
	}
	if len(rel.Ties) > 0 {
		output.Objects(p, "ties", rel.Ties, func(t query.Tie) { printTie(p, t) })
	}
}

func printTie(p *output.Printer, t query.Tie) {
	p.Text("term", t.Term)
	p.Text("converse", t.Converse)
	output.Objects(p, "steps", t.Steps, func(s query.TieStep) {
		p.Name("from", s.From)
		p.Name("to", s.To)
		p.Text("kind", s.Kind)
	})
}
