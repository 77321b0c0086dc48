package source

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/foreign"
	"github.com/lcadb/lcadb/build/source/internal/jsonl"
	"github.com/lcadb/lcadb/build/source/internal/ncbi"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

// detect finds the format from the first block of text. If it had to open the
// text as a table, it returns that too.
func detect(r *reader.Reading) (*format, *table.Table, error) {
	if r.Lines.Raw() {
		return rawFormat(), nil, nil
	}
	// The formats with long lines go first, since Head needs a whole line.
	r.GuessedBy = reader.BySignature
	start := r.Lines.Start()
	if f := bySignature(start, true); f != nil {
		return f, nil, nil
	}
	head := r.Lines.Head()
	if f := bySignature(head, false); f != nil {
		return f, nil, nil
	}
	// XML that cannot be read past its declaration may be of any kind.
	if err := r.Lines.Err(); err != nil && strings.HasSuffix(strings.TrimSpace(head), "?>") {
		return nil, nil, err
	}
	// There is no head if the first line is too long, as that of a large document may be.
	if err := foreign.Refuse(cmp.Or(head, start)); err != nil {
		if fault := jsonl.Fault(head); fault != nil {
			return nil, nil, text.Errorf(1, "%s (as JSON Lines: %w)", err.Error(), fault)
		}
		return nil, nil, err
	}

	t, err := table.Open(r)
	if err != nil {
		return nil, nil, err
	}
	var f *format
	f, r.GuessedBy = byClues(t)
	if err := checkEvidence(t, r.GuessedBy); err != nil {
		return nil, nil, err
	}
	if f == nil {
		return nil, nil, t.Undecided()
	}
	return f, t, nil
}

// byClues returns the format that the strongest clue gives a table, or nil and 0.
func byClues(t *table.Table) (*format, reader.Clue) {
	for clue := reader.ByHeader; clue <= reader.ByThirdWeights; clue++ {
		for i := range formats {
			if formats[i].fits(t, clue) {
				return &formats[i], clue
			}
		}
	}
	return nil, 0
}

// checkEvidence refuses a table that fits a clue only as almost any text would. The
// clue is 0 if none fits.
func checkEvidence(t *table.Table, clue reader.Clue) error {
	switch clue {
	case reader.ByHeader:
		return cmp.Or(foreign.RefuseHeader(t), foreign.RefuseSections(t))
	case reader.ByThirdNames:
		return cmp.Or(foreign.RefuseTable(t), foreign.RefuseSections(t), foreign.RefusePedigree(t))
	case reader.ByTwoColumns, reader.ByThirdWeights, 0:
		if clue == 0 && foreign.HasTitles(t) { // its columns can be chosen, whatever they hold
			return foreign.RefuseSections(t)
		}
		return cmp.Or(foreign.RefuseTable(t), foreign.RefuseSections(t))
	default:
		return nil
	}
}

// bySignature returns the first format, of those with or without long lines, that
// a text opens as, or nil.
func bySignature(head string, longLines bool) *format {
	for i := range formats {
		f := &formats[i]
		if f.longLines == longLines && f.signature != nil && f.signature(head) {
			return f
		}
	}
	return nil
}

// folderFormat returns the format of a folder. One that is neither is refused as no
// repository.
func folderFormat(path string) Format {
	if ncbi.IsFolder(path) {
		return NCBI
	}
	return Git
}

// fits reports whether a clue takes a table for this format.
func (f *format) fits(t *table.Table, clue reader.Clue) bool {
	if clue == reader.ByExtension {
		return slices.Contains(f.extensions, t.Extension)
	}
	applies := f.clues[clue]
	return applies != nil && applies(t)
}

// rawFormat returns the one format whose text must not be decoded for it.
func rawFormat() *format {
	return &formats[slices.IndexFunc(formats, func(f format) bool { return f.raw })]
}
