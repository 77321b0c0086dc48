package pedigree

import (
	"github.com/lcadb/lcadb/build/source/internal/nameindex"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// tryNoFamily adds the hint to ignore the column of families.
func tryNoFamily(doubt *text.LineError) *text.LineError {
	return doubt.Try("NoFamily", "", "if an id means one individual in every family")
}

// defineFamilies emits a pedigree that has a column of families. If an id has rows
// in two of them, ids count only within a family, and every name is FID:IID.
func (pr *pedigreeReader) defineFamilies() error {
	var err error
	again, earlier := pr.sharedID()
	switch {
	case again == nil && pr.PLINK:
		err = pr.separateParents()
	case again == nil:
	case pr.PLINK || pr.familiesAreClosed():
		pr.Reading.Warn(tryNoFamily(text.Errorf(again.line,
			"%.40q is also in another family, on line %d, so every name is FAMILY:ID, as in %.80q",
			again.id, earlier.line, again.family+":"+again.id)))
		err = pr.qualifyAll()
	}
	for i := 0; i < pr.len && err == nil; i++ {
		err = pr.define(i)
	}
	return err
}

func (g *register) qualifyAll() error {
	for in := range g.rows {
		for _, name := range [...]*string{&in.id, &in.sire, &in.dam} {
			if err := in.qualify(name); err != nil {
				return err
			}
		}
	}
	return nil
}

// qualify puts the family of a row before one of its names, unless that is unknown.
func (in *individual) qualify(name *string) error {
	if *name == "" {
		return nil
	}
	*name = in.family + ":" + *name
	if len(*name) > index.MaxName {
		return text.Errorf(in.line, "with its family, a name is longer than %d bytes: %w", index.MaxName, index.ErrLimit)
	}
	return nil
}

// separateParents deals with the parents whose id another family uses too, where
// every row has an id of its own. To PLINK those are other individuals, so they are
// named FID:IID. A studbook needs none of this, since a family may be just a litter.
func (pr *pedigreeReader) separateParents() error {
	foreign := pr.foreignParents()
	if len(foreign) == 0 {
		return nil
	}
	first := foreign[0]
	pr.Reading.Warn(tryNoFamily(text.Errorf(first.child.line,
		"the parent %.40q has no row in its child's family, and another family uses that id; as in PLINK it is another individual, %.80q (%d such mentions in all)",
		*first.name, first.child.family+":"+*first.name, len(foreign))))
	for _, parent := range foreign {
		if err := parent.child.qualify(parent.name); err != nil {
			return err
		}
	}
	return nil
}

// foreignParents returns the parents that have no row in the family of their child,
// and an id that another family uses.
func (g *register) foreignParents() []mention {
	type use struct {
		family         string
		hasRow, shared bool
	}
	uses := make(map[string]use, g.len)
	for in := range g.rows {
		uses[in.id] = use{family: in.family, hasRow: true}
	}
	for parent := range g.mentions {
		u, seen := uses[*parent.name]
		if !seen {
			u.family = parent.child.family
		}
		u.shared = u.shared || u.family != parent.child.family
		uses[*parent.name] = u
	}
	var foreign []mention
	for parent := range g.mentions {
		u := uses[*parent.name]
		isAtHome := u.hasRow && u.family == parent.child.family
		if u.shared && !isAtHome {
			foreign = append(foreign, parent)
		}
	}
	return foreign
}

// sharedID returns the first two rows that have one id in different families.
func (g *register) sharedID() (again, earlier *individual) {
	defer func() { g.ids = nameindex.Index{} }()
	for i := range g.len {
		in := g.at(i)
		if other := g.find(in.id); other == nil {
			g.enter(i)
		} else if other.family != in.family {
			return in, other
		}
	}
	return nil, nil
}

// familiesAreClosed reports whether each parent that has a row has one in the
// family of its child. In a studbook a family may be just a litter.
func (g *register) familiesAreClosed() bool {
	ids, members := map[string]bool{}, map[[2]string]bool{}
	for in := range g.rows {
		ids[in.id], members[[2]string{in.family, in.id}] = true, true
	}
	for in := range g.rows {
		for _, parent := range [...]string{in.sire, in.dam} {
			if ids[parent] && !members[[2]string{in.family, parent}] {
				return false
			}
		}
	}
	return true
}
