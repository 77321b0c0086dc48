package query

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query/internal/names"
	"github.com/lcadb/lcadb/query/internal/people"
)

// Lookup returns the vertex with exactly this name, in constant time.
func (v *View) Lookup(name string) (id ID, err error) {
	if err := v.enter(); err != nil {
		return None, err
	}
	defer v.leave(&err)
	if p := v.r.Find(name); p != noPos {
		return v.id(p), nil
	}
	return None, &UnknownError{Name: strings.Clone(name)}
}

// Resolve returns the vertex that a person means by text. It tries the name,
// then an alias, then a unique label, ignoring case, then a unique prefix, four
// digits or more, of a name or an alias of 40 or 64 hexadecimal digits. Failing
// those, it reads GEDCOM's @I3@ as I3, and ~N and ^N at the end as git does: N steps
// along first parents, and the Nth parent, in the order of [View.ParentsInOrder].
//
// In place of an obsolete vertex it returns one that has that name as an alias,
// or that shares its label. If there is none, it returns a [ReplacedError];
// [View.Lookup] still finds the vertex.
//
// It takes time for the vertices that fit, and not for the graph. But in a file of
// format 1, the first text of a generation that is no name or alias takes a pass over
// the vertices; and the first few failures in a view look for [UnknownError.Near].
func (v *View) Resolve(text string) (ID, error) { return v.resolve(text, true) }

// TryResolve is [View.Resolve] for a caller that passes over unknown names. In place of
// an [UnknownError] it returns None and no error, and it looks for no near names.
func (v *View) TryResolve(text string) (ID, error) { return v.resolve(text, false) }

func (v *View) resolve(text string, mustExist bool) (id ID, err error) {
	if err := v.enter(); err != nil {
		return None, err
	}
	defer v.leave(&err)
	p := v.r.Find(text)
	if p != noPos && !v.mayBeObsolete(p) {
		return v.id(p), nil
	}
	v.hold()
	defer v.drop()
	if p != noPos {
		return v.current(p)
	}
	return v.resolveLoosely(strings.Clone(text), mustExist)
}

// Prefetch says that names are about to be looked up or resolved, so that their
// cache misses overlap. A few dozen at a time is best. It changes no answer, and
// an error that it meets is met again by the lookup.
func (v *View) Prefetch(names []string) (err error) {
	if err := v.enter(); err != nil {
		return err
	}
	defer v.leave(&err)
	v.r.Prefetch(names)
	return nil
}

// Find yields, in canonical order, the vertices whose name, label or one of
// whose aliases contains every word of text, in any order. Case and accents are
// ignored, and a word may be part of a longer one. A person's other names count as
// part of the label, a word may also be the year of birth or death, and placeholders
// are left out. It takes a pass over the vertices. A text without words is invalid.
// An error comes last, with None.
func (v *View) Find(text string) iter.Seq2[ID, error] {
	words := names.Words(text)
	if len(words) == 0 {
		return func(yield func(ID, error) bool) {
			yield(None, fmt.Errorf("%w: the text to find has no words", index.ErrInvalid))
		}
	}
	return v.list(nil, func() []pos { return names.Find(&v.r, words) })
}

// mayBeObsolete rules out, in constant time, a vertex that has parents or no texts.
func (v *View) mayBeObsolete(p pos) bool { return p < v.r.Detailed() && v.r.ParentCount(p) == 0 }

// replacements returns what replaces an obsolete vertex, and nil for any other.
// The list must not be changed.
func (v *View) replacements(p pos) []string {
	if !v.mayBeObsolete(p) {
		return nil
	}
	for range v.r.Children(p) {
		return nil
	}
	return v.r.SharedTexts(p).ReplacedBy
}

func (v *View) isObsolete(p pos) bool { return len(v.replacements(p)) > 0 }

// current returns the vertex at p or, if that is obsolete, the one that has
// taken its name as an alias.
func (v *View) current(p pos) (ID, error) {
	if !v.isObsolete(p) {
		return v.id(p), nil
	}
	name := string(v.r.Name(p))
	if other := v.r.FindAlias(name); other != noPos && !v.isObsolete(other) {
		return v.id(other), nil
	}
	return None, &ReplacedError{Name: name, ReplacedBy: slices.Clone(v.replacements(p))}
}

// resolveLoosely is Resolve for a text that is not exactly a name.
func (v *View) resolveLoosely(text string, mustExist bool) (ID, error) {
	id, err := v.resolveWhole(text)
	if id != None || err != nil {
		return id, err
	}
	id, unknown, err := v.resolveRevision(text)
	if id != None || err != nil || !mustExist {
		return id, err
	}
	if unknown == "" {
		return None, &UnknownError{Name: text}
	}
	return None, &UnknownError{Name: text, Near: v.suggest(unknown)}
}

// resolveWhole returns the vertex that all of a text means, or None.
func (v *View) resolveWhole(text string) (ID, error) {
	// Sources compose their accents, and a keyboard may not.
	composed := norm.NFC.String(text)
	p := v.findNameOrAlias(text)
	if p == noPos && composed != text {
		p = v.findNameOrAlias(composed)
	}
	if p != noPos {
		return v.current(p)
	}
	found := v.r.FindLabel(text)
	if len(found) == 0 {
		found = v.r.FindPrefix(text)
	}
	if name, isXref := names.CutXref(composed); isXref && len(found) == 0 {
		for _, p := range [...]pos{v.r.Find(name), v.r.FindAlias(name)} {
			if p != noPos {
				return v.current(p)
			}
		}
	}
	if live := slices.DeleteFunc(slices.Clone(found), v.isObsolete); len(live) > 0 {
		found = live
	}
	switch len(found) {
	case 0:
		return None, nil
	case 1:
		return v.current(found[0])
	}
	v.r.Sort(found)
	e := &AmbiguousError{Text: text}
	for _, p := range found {
		e.Candidates = append(e.Candidates, string(v.r.Name(p)))
		e.Years = append(e.Years, people.Years(&v.r, p))
	}
	return None, e
}
