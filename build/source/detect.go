package source

import (
	"slices"

	"github.com/lcadb/lcadb/build/source/internal/ncbi"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/table"
)

// detect finds the format from the first block of text. If it had to open the
// text as a table, it returns that too.
func detect(r *reader.Reading) (*format, *table.Table, error) {
	if r.Lines.Raw() {
		return rawFormat(), nil, nil
	}
	// The formats with long lines go first, since Head needs a whole line.
	r.GuessedBy = reader.BySignature
	if f := bySignature(r.Lines.Start(), true); f != nil {
		return f, nil, nil
	}
	head := r.Lines.Head()
	if f := bySignature(head, false); f != nil {
		return f, nil, nil
	}
	if err := refuseForeign(head); err != nil {
		return nil, nil, err
	}

	t, err := table.Open(r)
	if err != nil {
		return nil, nil, err
	}
	for clue := reader.ByHeader; clue <= reader.ByThirdWeights; clue++ {
		for i := range formats {
			if formats[i].fits(t, clue) {
				r.GuessedBy = clue
				return &formats[i], t, nil
			}
		}
	}
	return nil, nil, t.Undecided()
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
