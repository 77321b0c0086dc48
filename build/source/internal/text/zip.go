package text

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/index"
)

const (
	// maxPipedZip bounds an archive that must be held in memory, since its
	// directory comes last.
	maxPipedZip = 256 << 20
	// A member may inflate to freeInflation bytes, or to maxInflation times the
	// size of the archive. Family trees pack about tenfold.
	freeInflation = 64 << 20
	maxInflation  = 100
)

const zipAdvice = "this is a zip archive or a workbook; unpack it, or save the sheet as CSV"

// unzip opens the GEDCOM file in a zip archive. If there is none but there is a
// taxonomy dump, it returns the archive instead. It reads file in place if the size
// is known, and else all of stream.
func unzip(file io.ReaderAt, size int64, stream io.Reader) (io.ReadCloser, *Archive, error) {
	if size == 0 {
		all, err := io.ReadAll(io.LimitReader(stream, maxPipedZip+1))
		if err != nil {
			return nil, nil, err
		}
		if len(all) > maxPipedZip {
			return nil, nil, fmt.Errorf("a zip archive of more than %d MiB must be a file, not a pipe: %w", maxPipedZip>>20, index.ErrLimit)
		}
		file, size = bytes.NewReader(all), int64(len(all))
	}
	archive, err := zip.NewReader(file, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written, so no path is unsafe
		return nil, nil, fmt.Errorf("%s (it seems cut short or damaged: %w)", zipAdvice, err)
	}
	tree, err := familyTree(archive.File)
	if err == nil {
		member, err := openMember(tree, size)
		return member, nil, err
	}
	if slices.ContainsFunc(archive.File, func(f *zip.File) bool { return path.Ext(f.Name) == ".dmp" }) {
		return nil, zipArchive(archive, size), nil
	}
	return nil, nil, err
}

// openMember opens a file of an archive that has size bytes.
func openMember(f *zip.File, size int64) (io.ReadCloser, error) {
	// The zip reader gives no more than the size that a member declares.
	if limit := max(freeInflation, maxInflation*size); f.UncompressedSize64 > uint64(limit) {
		return nil, fmt.Errorf("%.60q inflates to more than %d times the size of the archive; unpack it first: %w",
			f.Name, maxInflation, index.ErrLimit)
	}
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		return nil, errors.New("the zip archive is encrypted; unpack it first")
	}
	member, err := f.Open()
	if err != nil {
		return nil, damaged("zip", err)
	}
	return member, nil
}

// familyTree picks gedcom.ged, as GEDZIP names it, or else the only .ged file.
func familyTree(files []*zip.File) (*zip.File, error) {
	var trees []*zip.File
	for _, f := range files {
		if f.Name == "gedcom.ged" {
			return f, nil
		}
		// macOS adds a hidden companion to each file.
		if base := path.Base(f.Name); strings.EqualFold(path.Ext(base), ".ged") && !strings.HasPrefix(base, "._") {
			trees = append(trees, f)
		}
	}
	switch len(trees) {
	case 0:
		return nil, errors.New(zipAdvice + " (it holds no .ged file)")
	case 1:
		return trees[0], nil
	}
	return nil, fmt.Errorf("the zip archive holds both %.60q and %.60q; unpack it and name one", trees[0].Name, trees[1].Name)
}
