package api

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
)

// A lister writes declarations as lines. It leaves out the names of parameters,
// which no caller depends on.
type lister struct {
	lines []string
	seen  map[string]bool // the hidden types already listed
}

// risingConstants go up with each format, so their values are not promised.
var risingConstants = []string{"index.Version", "migrate.Current"}

// list returns the sorted API of the packages.
func list(packages []*types.Package) []string {
	l := lister{seen: map[string]bool{}}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				l.object(pkg.Scope().Lookup(name))
			}
		}
	}
	slices.Sort(l.lines)
	return l.lines
}

func qualifier(pkg *types.Package) string { return strings.TrimPrefix(pkg.Path(), module) }

func fullName(obj types.Object) string { return qualifier(obj.Pkg()) + "." + obj.Name() }

func (l *lister) add(words ...string) { l.lines = append(l.lines, strings.Join(words, " ")) }

func (l *lister) object(obj types.Object) {
	name := fullName(obj)
	switch obj := obj.(type) {
	case *types.Const:
		words := []string{name, "const", l.spell(obj.Type())}
		if !slices.Contains(risingConstants, name) {
			words = append(words, "=", obj.Val().ExactString())
		}
		l.add(words...)
	case *types.Var:
		l.add(name, "var", l.spell(obj.Type()))
	case *types.Func:
		if isCallable(obj.Signature()) {
			l.add(name, l.spell(obj.Type()))
		}
	case *types.TypeName:
		if obj.IsAlias() {
			l.add(name, "type =", l.spell(types.Unalias(obj.Type())))
		} else {
			l.named(name, obj.Type().(*types.Named))
		}
	}
}

// named lists a type with its fields and methods, promoted methods included.
func (l *lister) named(name string, t *types.Named) {
	kind := "type" + l.typeParameters(t.TypeParams())
	switch under := t.Underlying().(type) {
	case *types.Struct:
		l.add(name, kind, "struct")
		l.fields(name, under)
		if types.Comparable(under) && hasOnlyExportedFields(under) {
			l.add(name, "comparable")
		}
	case *types.Interface:
		// One line, for a new method breaks those who implement it.
		l.add(name, kind, l.spell(under))
		return
	default:
		l.add(name, kind, l.spell(under))
	}
	byValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method := selection.Obj().(*types.Func)
		receiver := "method"
		if byValue.Lookup(method.Pkg(), method.Name()) == nil {
			receiver = "pointer method"
		}
		if method.Exported() && isCallable(method.Signature()) {
			l.add(name+"."+method.Name(), receiver, l.spell(method.Type()))
		}
	}
}

func (l *lister) fields(owner string, s *types.Struct) {
	for i := range s.NumFields() {
		field := s.Field(i)
		kind := "field"
		if field.Embedded() {
			kind = "embedded"
		}
		if field.Exported() {
			words := []string{owner + "." + field.Name(), kind, l.spell(field.Type())}
			if tag := s.Tag(i); tag != "" {
				words = append(words, "`"+tag+"`")
			}
			l.add(words...)
		} else if inner, ok := field.Type().Underlying().(*types.Struct); ok && field.Embedded() {
			l.fields(owner, inner)
		}
	}
}

// spell writes a type, and lists the hidden types that it hands out.
func (l *lister) spell(t types.Type) string {
	switch t := t.(type) {
	case *types.Signature:
		return l.signature(t)
	case *types.Named:
		for argument := range t.TypeArgs().Types() {
			l.spell(argument)
		}
		if obj := t.Obj(); isHidden(obj) && !l.seen[fullName(obj)] {
			l.seen[fullName(obj)] = true
			l.named(fullName(obj), t.Origin())
		}
	case interface{ Elem() types.Type }:
		l.spell(t.Elem())
	}
	return types.TypeString(t, qualifier)
}

// hasOnlyExportedFields tells a plain value, which a caller may compare with ==
// or use as a map key, from a handle.
func hasOnlyExportedFields(s *types.Struct) bool {
	for field := range s.Fields() {
		if !field.Exported() {
			return false
		}
	}
	return true
}

// isCallable reports whether another module can supply every argument. A
// function that it cannot call only joins our packages, and is not promised.
func isCallable(s *types.Signature) bool {
	for parameter := range s.Params().Variables() {
		t := parameter.Type()
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem()
		}
		if named, ok := t.(*types.Named); ok && isHidden(named.Obj()) {
			return false
		}
	}
	return true
}

// isHidden reports whether another module has no way to name obj.
func isHidden(obj types.Object) bool {
	return obj.Pkg() != nil && (!obj.Exported() || isInternal(obj.Pkg().Path()))
}

func (l *lister) signature(s *types.Signature) string {
	parameters := l.tuple(s.Params())
	results := l.tuple(s.Results())
	if last := len(parameters) - 1; s.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	returns := strings.Join(results, ", ")
	if len(results) > 1 {
		returns = "(" + returns + ")"
	}
	return strings.TrimSpace(fmt.Sprintf("func%s(%s) %s", l.typeParameters(s.TypeParams()), strings.Join(parameters, ", "), returns))
}

func (l *lister) tuple(t *types.Tuple) (spelled []string) {
	for v := range t.Variables() {
		spelled = append(spelled, l.spell(v.Type()))
	}
	return spelled
}

func (l *lister) typeParameters(list *types.TypeParamList) string {
	if list.Len() == 0 {
		return ""
	}
	var spelled []string
	for p := range list.TypeParams() {
		spelled = append(spelled, p.String()+" "+l.spell(p.Constraint()))
	}
	return "[" + strings.Join(spelled, ", ") + "]"
}

func TestListShowsWhatCallersDependOn(t *testing.T) {
	const source = `package p
		const Max, least = 1 << 4, 0
		var Err error
		type ID uint32
		func (ID) Valid() bool
		type Options struct { Size int "size"; note string; base }
		func (*Options) Set(name string, ids ...ID) (n int, err error)
		type base struct { Depth int }
		func (base) Reset()
		type result struct { Count int }
		func Run[T any](each func(item T)) []*result { return nil }
		func Join(from *base) error { return nil }
		type Sink interface { Put(ID) }
		type Key = ID`
	want := []string{
		"p.Err var error",
		"p.ID type uint32",
		"p.ID.Valid method func() bool",
		"p.Key type = p.ID",
		"p.Max const untyped int = 16",
		"p.Options type struct",
		"p.Options.Depth field int",
		"p.Options.Reset method func()",
		"p.Options.Set pointer method func(string, ...p.ID) (int, error)",
		"p.Options.Size field int `size`",
		"p.Run func[T any](func(T)) []*p.result",
		"p.Sink type interface{Put(p.ID)}",
		"p.result comparable",
		"p.result type struct",
		"p.result.Count field int",
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", source, 0)
	check(t, err)
	pkg, err := (&types.Config{IgnoreFuncBodies: true}).Check("p", files, []*ast.File{file}, nil)
	check(t, err)
	if got := list([]*types.Package{pkg}); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
