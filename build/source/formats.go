package source

import (
	"context"

	"github.com/lcadb/lcadb/build/source/internal/dot"
	"github.com/lcadb/lcadb/build/source/internal/edges"
	"github.com/lcadb/lcadb/build/source/internal/gedcom"
	"github.com/lcadb/lcadb/build/source/internal/git"
	"github.com/lcadb/lcadb/build/source/internal/gomod"
	"github.com/lcadb/lcadb/build/source/internal/jsonl"
	"github.com/lcadb/lcadb/build/source/internal/obo"
	"github.com/lcadb/lcadb/build/source/internal/parents"
	"github.com/lcadb/lcadb/build/source/internal/pedigree"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
)

// A Format is the shape of a source.
type Format string

// The formats that can be read.
const (
	// Edges has a row "parent child [weight]" for each edge.
	Edges Format = "edges"
	// Parents has a row "child parent..." for each vertex.
	Parents Format = "parents"
	// Git is the folder of a repository.
	Git Format = "git"
	// JSONL has a JSON object for each vertex, and loses nothing of a record.
	JSONL Format = "jsonl"
	// Pedigree has a row "id sire dam" for each individual, or is a PLINK file.
	Pedigree Format = "pedigree"
	// GEDCOM is a family tree, version 5.5 to 7, plain or zipped.
	GEDCOM Format = "gedcom"
	// OBO is an ontology.
	OBO Format = "obo"
	// DOT is a Graphviz graph, such as Bazel, CMake, Ninja and Terraform print.
	DOT Format = "dot"
	// GoMod is the output of go mod graph.
	GoMod Format = "gomod"
)

// A format says how to recognise and read one [Format], and gives its traits.
type format struct {
	name Format

	// signature recognises the first block of text, before it is taken for a table.
	signature func(head string) bool
	// extensions and clues recognise a text that has no signature.
	extensions []string
	clues      clues

	// One of these is set. A reader of raw text decodes it by itself.
	readText   func(*reader.Reading) error
	readTable  func(*table.Table) error
	readFolder func(context.Context, *reader.Reading) error
	raw        bool

	takesLinks bool // Options.Links applies
	hasLabels  bool // see Format.HasLabels
	isFamily   bool // see Format.IsFamily
}

type clues map[reader.Clue]func(*table.Table) bool

// formats lists every format. Where one clue fits two, the earlier wins.
var formats = []format{
	{
		name:       Edges,
		extensions: []string{".edges"},
		clues: clues{
			reader.ByHeader:       edges.HasHeader,
			reader.ByTwoColumns:   edges.HasTwoColumns,
			reader.ByThirdWeights: edges.ThirdColumnIsWeights,
		},
		readTable: edges.Read,
	},
	{
		name:       Parents,
		signature:  table.HasParentsHeading,
		extensions: []string{".parents"},
		clues:      clues{reader.ByObjectIDs: parents.HoldsObjectIDs},
		readTable:  parents.Read,
	},
	{
		name:       Pedigree,
		extensions: []string{".ped", ".fam"},
		clues:      clues{reader.ByHeader: pedigree.HasHeader, reader.ByThirdNames: pedigree.ThirdColumnIsDams},
		readTable:  pedigree.Read,
		isFamily:   true,
	},
	{name: DOT, signature: dot.Detect, extensions: []string{".dot", ".gv"}, readText: dot.Read},
	{name: GEDCOM, signature: gedcom.Begins, readText: gedcom.Read, raw: true, takesLinks: true, hasLabels: true, isFamily: true},
	{name: GoMod, clues: clues{reader.ByModules: gomod.IsModuleGraph}, readTable: gomod.Read},
	{name: JSONL, signature: jsonl.Detect, readText: jsonl.Read, hasLabels: true},
	{name: OBO, signature: obo.Detect, readText: obo.Read, takesLinks: true, hasLabels: true},
	{name: Git, readFolder: git.Read},
}

// Formats returns the formats that can be read.
func Formats() []Format {
	names := make([]Format, len(formats))
	for i := range formats {
		names[i] = formats[i].name
	}
	return names
}

// formatNamed returns an entry of the list, or nil.
func formatNamed(name Format) *format {
	for i := range formats {
		if formats[i].name == name {
			return &formats[i]
		}
	}
	return nil
}

// HasLabels reports whether the format states the label of every vertex that has
// one, so that an entry without a label means that there is none.
func (f Format) HasLabels() bool {
	entry := formatNamed(f)
	return entry != nil && entry.hasLabels
}

// IsFamily reports whether the format holds individuals, whose ids count only
// within one file.
func (f Format) IsFamily() bool {
	entry := formatNamed(f)
	return entry != nil && entry.isFamily
}
