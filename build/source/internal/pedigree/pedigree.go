// Package pedigree reads studbooks and PLINK files: a row for each individual,
// with its sire and its dam.
package pedigree

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/build/source/internal/year"
	"github.com/lcadb/lcadb/index"
)

// An individual is one row of a pedigree. An unknown parent is empty.
type individual struct {
	family, id, sire, dam string
	line                  int
	sex                   index.Sex
	born, died            year.Year
	more                  *description // nil if it is empty, as in most large studbooks
}

// A description is the label of a row and the columns that the options keep.
type description struct {
	label string
	kept  []index.Attribute
}

func (in *individual) description() description {
	if in.more == nil {
		return description{}
	}
	return *in.more
}

// detach copies the strings, so that they keep no block of text alive.
func (in *individual) detach() {
	all := strings.Join([]string{in.family, in.id, in.sire, in.dam, " "}, "")
	for _, s := range [...]*string{&in.family, &in.id, &in.sire, &in.dam} {
		*s, all = all[:len(*s)], all[len(*s):]
	}
	if in.more == nil {
		return
	}
	in.more.label = strings.Clone(in.more.label)
	for i, a := range in.more.kept {
		in.more.kept[i].Value = strings.Clone(a.Value)
	}
}

// A pedigreeReader turns the rows of a table into entries.
type pedigreeReader struct {
	*table.Table
	table.PedigreeColumns
	register
	facts
	// wholeIDs says that no id in the sample is written like 12.0.
	wholeIDs bool
	// sexDigits says that 1 is male and 2 is female.
	sexDigits bool
	entry     reader.Entry
}

// Read reads a table with a row for each individual.
func Read(t *table.Table) error {
	columns, err := pedigreeColumns(t)
	if err != nil {
		return err
	}
	if t.Reading.NoFamily {
		columns.Family = -1
	}
	pr := &pedigreeReader{Table: t, PedigreeColumns: columns, facts: findFacts(t, columns)}
	pr.learn()
	err = t.EachRow(func(r table.Row) error {
		in, err := pr.parseRow(r)
		if err != nil {
			return t.Reading.Fault(err)
		}
		pr.add(in)
		pr.noteTwin(pr.at(pr.len-1), r)
		if pr.Family >= 0 {
			return nil // a later row may yet change every name
		}
		return pr.define(pr.len - 1)
	})
	if err == nil && pr.Family >= 0 {
		err = pr.defineFamilies()
	}
	if err == nil {
		err = pr.linkTwins()
	}
	if err != nil {
		return err
	}
	return pr.checkParents()
}

// learn notes how the sample writes ids and sexes.
func (pr *pedigreeReader) learn() {
	pr.wholeIDs = pr.Every(func(r table.Row) bool { return withoutPointZero(r.Field(pr.ID)) == r.Field(pr.ID) })
	lacks := func(code string) bool { return pr.Every(func(r table.Row) bool { return r.Field(pr.Sex) != code }) }
	pr.sexDigits = pr.PLINK || lacks("0") || !lacks("2")
}

func (pr *pedigreeReader) parseRow(r table.Row) (individual, error) {
	in := individual{
		family: r.Field(pr.Family), id: r.Field(pr.ID), line: r.Line,
		sire: pr.parent(r, pr.Sire), dam: pr.parent(r, pr.Dam),
		born: yearIn(r.Field(pr.bornColumn)), died: yearIn(r.Field(pr.diedColumn)),
	}
	if err := pr.checkWidth(r); err != nil {
		return in, err
	}
	if in.id == "" {
		return in, text.Errorf(r.Line, "the row has no id")
	}
	var label string
	if field := r.Field(pr.Label); !table.IsUnknown(field) && !table.IsDatabaseNull(field) {
		label = strings.Join(strings.Fields(field), " ")
	}
	if len(label) > index.MaxName {
		return in, pr.CheckName(label)
	}
	for _, name := range [...]string{in.family, in.id, in.sire, in.dam} {
		if isRounded(name) {
			return in, text.Errorf(r.Line, "%q is an id that was rounded as a number, and may stand for several; export the ids as text", name)
		}
		if err := pr.CheckName(name); err != nil {
			return in, err
		}
	}
	if isUnknown(in.id) || pr.IsMissing(in.id) {
		pr.Reading.Warnf(r.Line, "%q is read as an individual, though as a parent it means unknown", in.id)
	}
	if strings.EqualFold(in.id, "total") {
		pr.Reading.Warnf(r.Line, "%q is read as an individual; if the row is a sum, remove it", in.id)
	}
	in.sex = pr.parseSex(r)
	kept, err := pr.AppendAttributes(nil, r)
	if err != nil {
		return in, err
	}
	if label != "" || kept != nil {
		in.more = &description{label, kept}
	}
	return in, pr.CheckLone(in.id)
}

// checkWidth refuses a row whose fields may have slipped into other columns.
func (pr *pedigreeReader) checkWidth(r table.Row) error {
	n := len(r.Fields)
	if pr.PLINK && pr.Header == nil {
		if n < table.PLINKColumns {
			return text.Errorf(r.Line, "the row has %d columns, but PLINK has family, id, father, mother and sex", n)
		}
		return nil
	}
	if n > pr.Width {
		return text.Errorf(r.Line, "the row has %d columns, not at most %d; put quotes round a field that holds %q, "+
			"or name every column in a header", n, pr.Width, pr.Separator)
	}
	// Between blanks an empty field cannot be seen. That is harmless only where
	// all that follows the id is a parent.
	if pr.Separator == text.Blanks && n < pr.Width && (pr.ID != 0 || n > 1 && pr.Width > 3) {
		return text.Errorf(r.Line, "the row has %d columns, not %d; write NA in an empty one", n, pr.Width)
	}
	return nil
}

// parent returns the parent in a column, or "" if it is unknown. Programs that
// hold a column with gaps as floating point write 12 as 12.0.
func (pr *pedigreeReader) parent(r table.Row, column int) string {
	name := r.Field(column)
	if pr.IsMissing(name) {
		return ""
	}
	if whole := withoutPointZero(name); whole != name && (pr.wholeIDs || whole == "0") {
		pr.Reading.Warnf(r.Line, "the parent %.40q is read as %.40q, and others like it likewise", name, whole)
		name = whole
	}
	if isUnknown(name) || pr.IsMissing(name) {
		return ""
	}
	return name
}

func (pr *pedigreeReader) parseSex(r table.Row) index.Sex {
	code := withoutPointZero(r.Field(pr.Sex))
	switch {
	case code == "1" && !pr.sexDigits:
		pr.Reading.Warnf(r.Line, "sexes written as 0 and 1 are left unknown, as either may be male; write M and F")
	case code == "1":
		return index.Male
	case code == "2" && pr.sexDigits:
		return index.Female
	case !isUnknown(code):
		sex, known := sexWords()[strings.ToLower(code)]
		if !known && !pr.PLINK {
			pr.Reading.Warnf(r.Line, "the sex %.40q is read as unknown; write M and F, or 1 and 2", code)
		}
		return sex
	}
	return index.SexUnknown
}

// define emits a row of the register, unless it contradicts an earlier one.
func (pr *pedigreeReader) define(i int) error {
	in := pr.at(i)
	if earlier := pr.find(in.id); earlier == nil {
		pr.enter(i)
	} else if here, there := in.conflict(earlier); here != "" {
		fault := text.Errorf(in.line, "%.60q has %s here, but %s on line %d", in.id, here, there, earlier.line)
		if in.family != earlier.family && in.parents() == earlier.parents() {
			fault = tryNoFamily(fault)
		}
		return pr.Reading.Fault(fault)
	} else if !earlier.learnFrom(in) {
		return nil
	}
	e := &pr.entry
	e.Line = in.line
	e.Defines = true
	e.Label = in.description().label
	e.Sex = in.sex
	e.Attributes = append(e.Attributes[:0], in.description().kept...)
	e.Attributes = pr.appendYear(e.Attributes, index.KeyBorn, in.born)
	e.Attributes = pr.appendYear(e.Attributes, index.KeyDied, in.died)
	e.Selfed = in.sire != "" && in.sire == in.dam
	if e.Selfed {
		e.SetParents([]string{in.id, in.sire})
	} else {
		e.SetParents([]string{in.id, in.sire, in.dam})
	}
	return pr.Reading.Emit(e)
}
