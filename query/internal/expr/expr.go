// Package expr parses the language of sets that docs/select.md describes.
//
//	expression = term { ("|" | " - ") term }
//	term       = range { "&" range }
//	range      = operand [ ".." operand ]
//	operand    = name | "$" word | "(" expression ")" | function "(" arguments ")"
//
// A name may hold any of these marks, so the parser asks the graph which texts are
// names, and has no separate pass that makes tokens.
package expr

import (
	"fmt"

	"github.com/lcadb/lcadb/index"
)

// The limits of an expression.
const (
	MaxLength  = 64 << 10 // bytes
	MaxNesting = 100      // parentheses inside each other
)

// An Op is what a node does. A function's is its name.
type Op string

// The operands, the operators and the functions.
const (
	Name     Op = "name"
	Variable Op = "$"

	Union     Op = "|"
	Intersect Op = "&"
	Minus     Op = "-"
	Range     Op = ".."

	Ancestors    Op = "ancestors"
	Descendants  Op = "descendants"
	Parents      Op = "parents"
	Children     Op = "children"
	FirstParents Op = "first_parents"
	Roots        Op = "roots"
	Heads        Op = "heads"
	Between      Op = "between"
	LCAs         Op = "lcas"
	All          Op = "all"
	Input        Op = "input"
	Names        Op = "names"
	Aliases      Op = "aliases"
	Attr         Op = "attr"
)

// Unbounded is the Steps of a node that gives none.
const Unbounded = -1

// A Node is an expression.
type Node struct {
	Op     Op
	Offset int      // of its first byte or, for an operator, of that
	Sets   []*Node  // the operands, or the arguments that are sets
	Texts  []string // the name, the variable, or the arguments that are keys and globs
	Steps  int      // the N of ancestors and descendants
}

// A function says what arguments an Op takes.
type function struct {
	op          Op
	sets, texts int
	steps       bool // a number may follow
	form        string
}

var functions = []function{
	{op: Ancestors, sets: 1, steps: true, form: "x[, N]"},
	{op: Descendants, sets: 1, steps: true, form: "x[, N]"},
	{op: Parents, sets: 1, form: "x"},
	{op: Children, sets: 1, form: "x"},
	{op: FirstParents, sets: 1, form: "x"},
	{op: Roots, sets: 1, form: "x"},
	{op: Heads, sets: 1, form: "x"},
	{op: Between, sets: 2, form: "x, y"},
	{op: LCAs, sets: 1, form: "x"},
	{op: All},
	{op: Input},
	{op: Names, texts: 1, form: "GLOB"},
	{op: Aliases, texts: 1, form: "GLOB"},
	{op: Attr, texts: 2, form: "KEY, GLOB"},
}

// A Scope tells the parser what texts mean.
type Scope interface {
	// IsName reports whether a text is exactly a name or an alias.
	IsName(text string) bool
	// IsLabel reports whether a text is a label.
	IsLabel(text string) bool
	// IsVariable reports whether a word, without its $, has a value.
	IsVariable(word string) bool
}

// An Error is a fault at one place in an expression.
type Error struct {
	Offset int
	Err    error
}

// invalid returns a fault of the class index.ErrInvalid.
func invalid(offset int, format string, args ...any) *Error {
	return &Error{offset, fmt.Errorf("%w expression: %s", index.ErrInvalid, fmt.Sprintf(format, args...))}
}
