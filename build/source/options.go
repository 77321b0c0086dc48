package source

import (
	"fmt"

	"github.com/lcadb/lcadb/build/source/internal/reader"
)

// Options say how to read a source. The zero value finds everything out.
type Options struct {
	// Format overrides detection.
	Format Format
	// Reverse turns every edge round.
	Reverse bool
	// Encoding names the character set of text that has no byte-order mark,
	// such as "windows-1252" or "shift_jis". Empty means UTF-8 or UTF-16.
	Encoding string
	// Links chooses the links that are edges. In GEDCOM, "all" adds adoption,
	// foster and step to birth. In OBO it names relations, and "is_a" is the default.
	Links []string

	// Child and Parent name the columns of a table that hold the edges, whatever its
	// titles. A column is a title, in any case, or a number from 1.
	Child  string
	Parent []string
	// Label names the column that holds each child's label.
	Label string
	// Keep names columns to store as attributes of the child, under their titles.
	Keep []string
	// Where keeps only the rows that meet conditions, written COLUMN=VALUE. Those on
	// one column are alternatives, and a row must meet one on each. It is an error if
	// no row does.
	Where []string
	// Missing lists further words that stand for no parent, in any case.
	Missing []string
	// NoFamily ignores a pedigree's column of families, so that an id means one
	// individual throughout.
	NoFamily bool

	// RefPrefix goes before the names of a repository's refs, and not before its ids, so
	// that several repositories can share a database. {name} in it stands for the name of
	// the repository's folder, less any .git. Other formats ignore it.
	RefPrefix string

	// Warn, if set, hears of what was read but may not be what was meant.
	// Each warning is an [*Error].
	Warn func(error)
}

// newReading passes the options on to a reader.
func (o *Options) newReading() *reader.Reading {
	return &reader.Reading{
		Encoding:  o.Encoding,
		Links:     o.Links,
		Child:     o.Child,
		Parent:    o.Parent,
		Label:     o.Label,
		Keep:      o.Keep,
		Where:     o.Where,
		Missing:   o.Missing,
		NoFamily:  o.NoFamily,
		RefPrefix: o.RefPrefix,
		Reversed:  o.Reverse,
	}
}

// impliedFormat returns the format that the options ask for, or "".
func (o *Options) impliedFormat() Format {
	switch {
	case o.Format != "" || o.Child == "" && len(o.Parent) == 0:
		return o.Format
	case o.NoFamily:
		return Pedigree
	}
	return Edges
}

// checkFor refuses the options that a format would ignore.
func (o *Options) checkFor(f *format) error {
	if len(o.Links) > 0 && !f.takesLinks {
		return fmt.Errorf("links cannot be chosen in %s, where every link is an edge", f.name)
	}
	choosesColumns := o.Child != "" || o.Label != "" || len(o.Parent)+len(o.Keep)+len(o.Where)+len(o.Missing) > 0
	if choosesColumns && !f.takesColumns {
		return fmt.Errorf("columns, rows and words for no parent can be chosen only in edges and pedigree, and this is read as %s", f.name)
	}
	if o.NoFamily && f.name != Pedigree {
		return fmt.Errorf("only a pedigree has a column of families to ignore, and this is read as %s", f.name)
	}
	return nil
}
