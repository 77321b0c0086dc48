package db_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query"
)

// A FamilyTree is the store of a small genealogy app.
type FamilyTree struct{ *db.DB }

// Record stores a person, or adds to what is known of one. Birth parents may be
// named before they are recorded.
func (t FamilyTree) Record(name string, sex index.Sex, born string, parents ...string) error {
	return t.Update(func(b *db.Batch) error {
		year := index.Attribute{Key: index.KeyBorn, Value: born}
		if err := b.Put(index.Record{Name: name, Sex: sex, Attributes: []index.Attribute{year}}); err != nil {
			return err
		}
		return b.Add(name, parents...)
	})
}

// Link stores what another is to a person, where that is no tie of birth.
func (t FamilyTree) Link(name, kind, other string) error {
	return t.Update(func(b *db.Batch) error {
		return b.Put(index.Record{Name: name, Links: []index.NamedLink{{Kind: kind, To: other}}})
	})
}

// Describe prints the closest relationship of two people by blood, or else their
// closest tie.
func (t FamilyTree) Describe(one, other string) error {
	return t.View(func(v *query.View) error {
		a, errA := v.Resolve(one)
		b, errB := v.Resolve(other)
		if err := errors.Join(errA, errB); err != nil {
			return err
		}
		r, err := v.Relate(a, b, 1)
		switch {
		case err != nil:
			return err
		case len(r.Relationships) > 0:
			fmt.Printf("%s is the %s of %s (kinship %g)\n", one, r.Relationships[0].Term, other, r.Kinship)
		case len(r.Ties) > 0:
			fmt.Printf("%s is the %s of %s\n", one, r.Ties[0].Term, other)
		default:
			fmt.Printf("%s and %s are unrelated\n", one, other)
		}
		return nil
	})
}

// Report prints everyone who is related to a person, closest first.
func (t FamilyTree) Report(name string) error {
	return t.View(func(v *query.View) error {
		person, err := v.Resolve(name)
		if err != nil {
			return err
		}
		relatives, err := v.Relatives(person, &query.RelativesOptions{Ties: true})
		if err != nil {
			return err
		}
		for _, r := range relatives {
			who, err := v.Name(r.Vertex)
			if err != nil {
				return err
			}
			fmt.Printf("%s's %s: %s\n", name, r.Term, who)
		}
		return nil
	})
}

// Audit prints the faults of the tree.
func (t FamilyTree) Audit() error {
	return t.View(func(v *query.View) error {
		faults, err := v.Lint(nil)
		for _, fault := range faults {
			fmt.Println(fault.Problem)
		}
		return err
	})
}

// A genealogy app records a made-up family, names relationships, lists relatives, and
// catches two slips.
func Example_genealogy() {
	check := func(err error) {
		if err != nil {
			log.Panic(err)
		}
	}
	dir, err := os.MkdirTemp("", "example")
	check(err)
	defer func() { check(os.RemoveAll(dir)) }()
	d, err := db.Open(filepath.Join(dir, "family.lcadb"), nil)
	check(err)
	defer d.Close()
	tree := FamilyTree{d}

	check(tree.Record("Greta", index.Female, "1900"))
	check(tree.Record("Hugo", index.Male, "about 1898"))
	check(tree.Record("Maud", index.Female, "1925", "Greta", "Hugo"))
	check(tree.Record("Otto", index.Male, "1928", "Greta", "Hugo"))
	check(tree.Record("Ada", index.Female, "1950", "Maud"))
	check(tree.Record("Nora", index.Female, "1930"))
	check(tree.Record("Ben", index.Male, "1955"))
	check(tree.Describe("Otto", "Ada"))
	check(tree.Describe("Ben", "Ada"))

	// Otto marries Nora, and adopts Ben.
	check(tree.Link("Otto", index.LinkSpouse, "Nora"))
	check(tree.Link("Ben", index.LinkAdoptiveParent, "Otto"))
	check(tree.Describe("Ben", "Ada"))
	check(tree.Report("Maud"))

	// What cannot be is refused. What is only wrong is stored, and found.
	err = tree.Record("Greta", index.Female, "1900", "Ada")
	fmt.Println("Greta cannot be Ada's daughter:", errors.Is(err, db.ErrCycle))
	check(tree.Record("Ada", index.Female, "1905"))
	check(tree.Audit())
	// Output:
	// Otto is the uncle of Ada (kinship 0.125)
	// Ben and Ada are unrelated
	// Ben is the first cousin by adoption of Ada
	// Maud's daughter: Ada
	// Maud's mother: Greta
	// Maud's father: Hugo
	// Maud's brother: Otto
	// Maud's nephew by adoption: Ben
	// Maud's sister-in-law: Nora
	// Greta cannot be Ada's daughter: true
	// Ada (b. 1905) was born before a parent: Maud (b. 1925)
}
