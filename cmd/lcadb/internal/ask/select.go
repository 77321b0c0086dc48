package ask

import (
	"encoding/json"
	"iter"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

const selectHelp = `They are printed deepest first, then by name. If there are none the exit code is
1, but --count prints 0 and exits 0. DB may also be a source.

  NAME  "NAME"            a vertex; an exact name wins over any other reading
  x | y   x & y   x - y   union, intersection, difference; & binds tighter
  A..B                    the ancestors of B that are not ancestors of A
  ancestors(x[, N])       x and its ancestors, within N edges if N is given
  descendants(x[, N])     likewise
  parents(x)  children(x) one step
  first_parents(x)        x and its line of first parents
  roots(x)  heads(x)      members with no other member above them; below them
  between(x, y)           all on a path from x down to y
  lcas(x)                 the LCAs of all of x
  all()  input()          every vertex; the names in --set
  names(GLOB)  aliases(GLOB)  attr(KEY, GLOB)      a * also matches /`

// selectFlags say what to print of a set.
type selectFlags struct {
	selection    frame.SelectionFlags
	count        bool
	parentsFirst bool
	aliases      string
	byAlias      bool // --aliases was given
	show         []string
}

// Select declares "lcadb select".
func Select() frame.Declaration {
	s := new(selectFlags)
	return frame.Question{
		Help: frame.Help{
			Args:  "DB EXPRESSION",
			Short: "Print the vertices that an expression of sets stands for",
			Long:  selectHelp,
			Example: `lcadb select history.lcadb v1.0..v2.0 --count
lcadb select history.lcadb 'descendants(3f2a)' --aliases 'refs/tags/*'
lcadb select deps.dot 'descendants(input()) & names(*_test)' --set changed.txt
lcadb select taxa.lcadb 'ancestors(562)' --parents-first --show rank,label`,
		},
		Names:      frame.Exactly(1),
		FreeText:   true,
		Flags:      s.add,
		Exclusive:  [][]string{{"count", "show"}},
		CheckFlags: s.check,
		Answer:     s.answer,
	}
}

func (s *selectFlags) add(f *pflag.FlagSet) {
	s.selection.Add(f)
	f.BoolVar(&s.count, "count", false, "print only how many there are")
	f.BoolVar(&s.parentsFirst, "parents-first", false, "print the shallowest first, then by name")
	f.StringVar(&s.aliases, "aliases", "", "print the vertices' aliases that match `GLOB` in place of their names")
	f.StringSliceVar(&s.show, "show", nil, "`FIELDS` to print beside each: label, depth, or the key of an attribute")
}

func (s *selectFlags) check(a *frame.App, f *pflag.FlagSet, path string) error {
	s.byAlias = f.Changed("aliases")
	for i, field := range s.show {
		if field == "" || slices.Contains(s.show[:i], field) {
			return frame.Usagef("--show takes fields that differ and are not empty, such as label,depth,rank")
		}
	}
	return s.selection.Check(a, path, true)
}

func (s *selectFlags) answer(c *frame.Call, _ []query.ID) error {
	set, err := s.selection.Select(c.App, c.View, c.Args[0])
	if err != nil {
		return err
	}
	if s.byAlias {
		set, err = withAliases(c.View, set, s.aliases)
		if err != nil {
			return err
		}
	}
	if s.count && !s.byAlias {
		c.Out.Integer("count", int64(set.Len()))
		return nil
	}
	members := set.Members()
	if s.parentsFirst {
		members = set.ParentsFirst()
	}
	if s.count {
		return s.countLines(c, members)
	}
	c.Out.Labels = c.Out.Labels && len(s.show) == 0
	return printEach(c.Out, s.lines(c.View, members), func(l selectedLine) { s.print(c, &l) })
}

// withAliases returns the members of a set that have an alias that matches.
func withAliases(v *query.View, set query.Set, glob string) (query.Set, error) {
	aliased, err := v.Aliased(glob)
	if err != nil {
		return set, err
	}
	return aliased.Intersect(set)
}

// A selectedLine is a vertex, or one of its aliases, with the fields of --show.
type selectedLine struct {
	id     query.ID
	alias  string
	depth  int
	fields []string // one for each of --show; that of the depth is empty
}

// lines yields a line for each member or, with --aliases, for each alias that matches.
func (s *selectFlags) lines(v *query.View, members iter.Seq2[query.ID, error]) iter.Seq2[selectedLine, error] {
	return func(yield func(selectedLine, error) bool) {
		line := selectedLine{fields: make([]string, len(s.show))}
		aliases := []string{""}
		for id, err := range members {
			if err == nil {
				err = s.describe(v, id, &line)
			}
			if err == nil && s.byAlias {
				aliases, err = v.Aliases(id, s.aliases)
			}
			if err != nil {
				yield(line, err)
				return
			}
			for _, line.alias = range aliases {
				if !yield(line, nil) {
					return
				}
			}
		}
	}
}

func (s *selectFlags) describe(v *query.View, id query.ID, line *selectedLine) (err error) {
	line.id = id
	for i, field := range s.show {
		switch field {
		case "label":
			line.fields[i], err = v.Label(id)
		case "depth":
			line.depth, err = v.Depth(id)
		default:
			line.fields[i], err = v.Attribute(id, attributeKey(field))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// attributeKey returns the key that a field of --show names. "attr:" may stand before
// it, and must if it is label or depth.
func attributeKey(field string) string { return strings.TrimPrefix(field, "attr:") }

func (s *selectFlags) countLines(c *frame.Call, members iter.Seq2[query.ID, error]) error {
	var n int64
	for _, err := range s.lines(c.View, members) {
		if err != nil {
			return err
		}
		n++
	}
	c.Out.Integer("count", n)
	return nil
}

func (s *selectFlags) print(c *frame.Call, line *selectedLine) {
	p := c.Out
	if s.byAlias {
		p.Text("alias", line.alias)
	}
	if !s.byAlias || p.JSON {
		p.Name("name", line.id)
	}
	var attributes []int // those that JSON nests
	for i, field := range s.show {
		switch {
		case field == "depth":
			p.Integer(field, int64(line.depth))
		case field == "label" || !p.JSON:
			p.Text(field, line.fields[i])
		default:
			attributes = append(attributes, i)
		}
	}
	if attributes == nil {
		return
	}
	p.Group("attributes", func() {
		for _, i := range attributes {
			key, _ := json.Marshal(attributeKey(s.show[i])) //nolint:errchkjson // a string cannot fail
			if line.fields[i] != "" {
				p.Text(string(key[1:len(key)-1]), line.fields[i]) // a Printer does not escape keys
			}
		}
	})
}
