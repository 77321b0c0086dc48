package source

import (
	"context"

	"github.com/lcadb/lcadb/build/source/internal/cargo"
	"github.com/lcadb/lcadb/build/source/internal/cyclonedx"
	"github.com/lcadb/lcadb/build/source/internal/dbt"
	"github.com/lcadb/lcadb/build/source/internal/depfile"
	"github.com/lcadb/lcadb/build/source/internal/dot"
	"github.com/lcadb/lcadb/build/source/internal/edges"
	"github.com/lcadb/lcadb/build/source/internal/gedcom"
	"github.com/lcadb/lcadb/build/source/internal/git"
	"github.com/lcadb/lcadb/build/source/internal/gitlog"
	"github.com/lcadb/lcadb/build/source/internal/golist"
	"github.com/lcadb/lcadb/build/source/internal/gomod"
	"github.com/lcadb/lcadb/build/source/internal/graphml"
	"github.com/lcadb/lcadb/build/source/internal/jsonl"
	"github.com/lcadb/lcadb/build/source/internal/lineage"
	"github.com/lcadb/lcadb/build/source/internal/ncbi"
	"github.com/lcadb/lcadb/build/source/internal/newick"
	"github.com/lcadb/lcadb/build/source/internal/nodelink"
	"github.com/lcadb/lcadb/build/source/internal/npm"
	"github.com/lcadb/lcadb/build/source/internal/nx"
	"github.com/lcadb/lcadb/build/source/internal/obo"
	"github.com/lcadb/lcadb/build/source/internal/parents"
	"github.com/lcadb/lcadb/build/source/internal/pedigree"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/rf2"
	"github.com/lcadb/lcadb/build/source/internal/spdx"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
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
	// CycloneDX is a software bill of materials in CycloneDX JSON.
	CycloneDX Format = "cyclonedx"
	// SPDX is a software bill of materials in SPDX JSON.
	SPDX Format = "spdx"
	// NPM is a package-lock.json of version 2 or 3.
	NPM Format = "npm"
	// Cargo is the output of cargo metadata.
	Cargo Format = "cargo"
	// GoList is the output of go list -json -deps.
	GoList Format = "golist"
	// Nx is the project graph that nx graph --file writes.
	Nx Format = "nx"
	// DBT is the manifest.json of dbt.
	DBT Format = "dbt"
	// NodeLink is NetworkX's node-link JSON.
	NodeLink Format = "node-link"
	// GraphML is a directed graph in GraphML.
	GraphML Format = "graphml"
	// Newick is a phylogenetic tree in nested brackets.
	Newick Format = "newick"
	// NCBI is NCBI's taxonomy dump: a folder, an archive, or nodes.dmp alone.
	NCBI Format = "ncbi"
	// RF2 is a file of SNOMED CT's relationships.
	RF2 Format = "rf2"
	// Lineage has a row for each genome, with all its taxa in one column, as GTDB writes it.
	Lineage Format = "lineage"
	// Depfile is a compiler's .d file: rules of make without recipes.
	Depfile Format = "depfile"
)

// A format says how to recognise and read one [Format], and gives its traits.
type format struct {
	name Format

	// signature recognises the first block of text, before it is taken for a table.
	signature func(head string) bool
	// extensions and clues recognise a text that has no signature.
	extensions []string
	clues      clues

	// The reader for each kind of input that the format comes as. A text has either
	// readText or readTable.
	readText    func(*reader.Reading) error
	readTable   func(*table.Table) error
	readFolder  func(context.Context, *reader.Reading) error
	readArchive func(context.Context, *reader.Reading, *text.Archive) error

	raw              bool // the reader decodes the text by itself
	longLines        bool // the reader takes blocks, and the signature sees a part of a line
	guessesDirection bool // see Source.DirectionGuessed
	typedNames       bool // people may have typed the names, and the reader does not check their spelling
	takesColumns     bool // Options.Label, Where and the like apply
	takesLinks       bool // Options.Links applies
	hasLabels        bool // see Format.HasLabels
	isFamily         bool // see Format.IsFamily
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
		readTable:        edges.Read,
		typedNames:       true,
		takesColumns:     true,
		guessesDirection: true,
	},
	{
		name:             Parents,
		signature:        table.HasParentsHeading,
		extensions:       []string{".parents"},
		clues:            clues{reader.ByObjectIDs: parents.HoldsObjectIDs, reader.ByShortIDs: gitlog.HasShortIDs},
		readTable:        parents.Read,
		typedNames:       true,
		guessesDirection: true,
	},
	{
		name:         Pedigree,
		extensions:   []string{".ped", ".fam"},
		clues:        clues{reader.ByHeader: pedigree.HasHeader, reader.ByThirdNames: pedigree.ThirdColumnIsDams},
		readTable:    pedigree.Read,
		isFamily:     true,
		takesColumns: true,
	},
	{name: DOT, signature: dot.Detect, extensions: []string{".dot", ".gv"}, readText: dot.Read, guessesDirection: true},
	{name: GEDCOM, signature: gedcom.Begins, readText: gedcom.Read, raw: true, takesLinks: true, hasLabels: true, isFamily: true},
	{name: GoMod, clues: clues{reader.ByModules: gomod.IsModuleGraph}, readTable: gomod.Read},
	{name: JSONL, signature: jsonl.Detect, readText: jsonl.Read, hasLabels: true},
	{name: OBO, signature: obo.Detect, readText: obo.Read, takesLinks: true, hasLabels: true},
	{name: Git, readFolder: git.Read},
	{name: CycloneDX, signature: cyclonedx.Detect, readText: cyclonedx.Read, longLines: true, takesLinks: true, hasLabels: true},
	{name: SPDX, signature: spdx.Detect, readText: spdx.Read, longLines: true, takesLinks: true, hasLabels: true},
	{name: NPM, signature: npm.Detect, readText: npm.Read, longLines: true, takesLinks: true, hasLabels: true},
	{name: Cargo, signature: cargo.Detect, readText: cargo.Read, longLines: true, takesLinks: true, hasLabels: true},
	{name: GoList, signature: golist.Detect, readText: golist.Read, longLines: true},
	{name: Nx, signature: nx.Detect, readText: nx.Read, longLines: true},
	{name: DBT, signature: dbt.Detect, readText: dbt.Read, longLines: true, hasLabels: true},
	{name: NodeLink, signature: nodelink.Detect, readText: nodelink.Read, longLines: true, hasLabels: true, guessesDirection: true},
	{name: GraphML, signature: graphml.Detect, readText: graphml.Read, longLines: true, hasLabels: true, guessesDirection: true},
	{name: Newick, signature: newick.Detect, readText: newick.Read, extensions: []string{".nwk", ".newick", ".tre"}, longLines: true, hasLabels: true},
	{name: NCBI, signature: ncbi.Detect, readText: ncbi.Read, readArchive: ncbi.ReadArchive},
	{name: RF2, signature: rf2.Detect, readText: rf2.Read},
	{name: Lineage, signature: lineage.Detect, readText: lineage.Read},
	{name: Depfile, signature: depfile.Detect, readText: depfile.Read, extensions: []string{".d"}},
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
