package query

import (
	"fmt"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query/internal/expr"
)

// evaluate returns the set that a tree stands for.
func (s *selection) evaluate(n *expr.Node) (Set, error) {
	n = plan(n)
	var operands [2]Set
	for i, operand := range n.Sets {
		var err error
		operands[i], err = s.evaluate(operand)
		if err != nil {
			return Set{}, err
		}
	}
	set, err := s.apply(n, operands[0], operands[1])
	return set, s.locate(n.Offset, err)
}

// below is the operation of [Set.Below], which only plan writes.
const below expr.Op = "below"

// plan returns a node with the same value that costs less, or else n. The range A..B
// need not visit what "ancestors(B) - ancestors(A)" has on both sides, and
// "x & descendants(y)" need not list the descendants.
func plan(n *expr.Node) *expr.Node {
	is := func(operand int, op expr.Op) bool {
		return n.Sets[operand].Op == op && n.Sets[operand].Steps == expr.Unbounded
	}
	node := func(op expr.Op, x, y *expr.Node) *expr.Node {
		return &expr.Node{Op: op, Offset: n.Offset, Sets: []*expr.Node{x, y}}
	}
	switch {
	case n.Op == expr.Minus && is(0, expr.Ancestors) && is(1, expr.Ancestors):
		return node(expr.Range, n.Sets[1].Sets[0], n.Sets[0].Sets[0])
	case n.Op == expr.Intersect && is(1, expr.Descendants):
		return node(below, n.Sets[0], n.Sets[1].Sets[0])
	case n.Op == expr.Intersect && is(0, expr.Descendants):
		return node(below, n.Sets[1], n.Sets[0].Sets[0])
	}
	return n
}

// apply does the work of one node, whose operands are x and y if it has any.
func (s *selection) apply(n *expr.Node, x, y Set) (Set, error) {
	v := s.view
	switch n.Op {
	case expr.Name:
		return s.resolve(n.Texts)
	case expr.Variable:
		return s.resolve(s.Values[n.Texts[0]])
	case expr.Input:
		if s.Input == nil {
			return Set{}, fmt.Errorf("%w expression: no names were given for input()", index.ErrInvalid)
		}
		s.usedInput = true
		return s.resolve(s.Input)
	case expr.Union:
		return x.Union(y)
	case expr.Intersect:
		return x.Intersect(y)
	case expr.Minus:
		return x.Minus(y)
	case expr.Range:
		return y.Since(x)
	case below:
		return x.Below(y)
	case expr.Ancestors:
		if n.Steps == expr.Unbounded {
			return x.Ancestors()
		}
		return x.AncestorsWithin(n.Steps)
	case expr.Descendants:
		if n.Steps == expr.Unbounded {
			return x.Descendants()
		}
		return x.DescendantsWithin(n.Steps)
	case expr.Parents:
		return x.Parents()
	case expr.Children:
		return x.Children()
	case expr.FirstParents:
		return x.FirstParents()
	case expr.Roots:
		return x.Roots()
	case expr.Heads:
		return x.Heads()
	case expr.Between:
		return x.Between(y)
	case expr.LCAs:
		return x.LCAs()
	case expr.All:
		return v.All()
	case expr.Names:
		return v.Named(n.Texts[0])
	case expr.Aliases:
		return v.Aliased(n.Texts[0])
	case expr.Attr:
		return v.WithAttribute(n.Texts[0], n.Texts[1])
	}
	panic("query: no evaluation for " + n.Op)
}

// resolve returns the set that some names stand for.
func (s *selection) resolve(names []string) (Set, error) {
	ids := make([]ID, 0, len(names))
	for _, name := range names {
		id, seen := s.resolved[name]
		if !seen {
			var err error
			id, err = s.resolveOne(name)
			if err != nil {
				return Set{}, err
			}
			s.resolved[name] = id
		}
		if id != None {
			ids = append(ids, id)
		}
	}
	return s.view.SetOf(ids...)
}

// resolveOne returns None for a name that is skipped.
func (s *selection) resolveOne(name string) (ID, error) {
	if s.SkipUnknown == nil {
		return s.view.Resolve(name)
	}
	id, err := s.view.TryResolve(name)
	if err == nil && id == None {
		s.SkipUnknown(name)
	}
	return id, err
}
