// Package ncbi reads NCBI's taxonomy dump, as its readme.txt describes it.
//
// Three of its files matter: nodes.dmp has the tree, names.dmp the names, and
// merged.dmp the ids that have given way to others. An archive may hold them in any
// order, so the taxa are kept until all are read.
package ncbi

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
)

const (
	nodesFile  = "nodes.dmp"
	namesFile  = "names.dmp"
	mergedFile = "merged.dmp"
)

// rowReaders has what reads a row of each file that matters.
var rowReaders = map[string]func(*dump, *rows) error{
	nodesFile:  (*dump).addNode,
	namesFile:  (*dump).addName,
	mergedFile: (*dump).addMerger,
}

// Detect reports whether a text opens as any file of a dump. [Read] refuses those
// that hold no tree.
func Detect(head string) bool { return kindOf(head) != "" }

// kindOf says which file of a dump a text opens as, or returns "".
func kindOf(head string) string {
	var first string
	for line := range strings.Lines(head) {
		if text.HasContent(line) {
			first = strings.TrimSpace(line)
			break
		}
	}
	if !strings.Contains(first, terminator) {
		return ""
	}
	const enough = 5
	f := split(nil, first, enough)
	ended := strings.HasSuffix(first, terminator)
	switch {
	case len(f) >= 3 && isRank(f[2]):
		return nodesFile
	case len(f) == 4 && f[3] == scientificName:
		return namesFile
	case !ended || !isNumber(f[0]):
		return ""
	case len(f) == 2 && isNumber(f[1]):
		return mergedFile
	case len(f) >= 3 && isNumber(f[1]) && !strings.ContainsAny(f[2], "0123456789"):
		return nodesFile
	case len(f) == 4 && !isNumber(f[1]):
		return "names.dmp or another list"
	}
	return "a file"
}

// isRank knows the commonest ranks. They tell a nodes.dmp whose ids are no numbers.
func isRank(s string) bool {
	return slices.Contains([]string{"no rank", "root", "superkingdom", "domain", "kingdom", "phylum", "class", "order", "family", "genus", "species"}, s)
}

// Read reads nodes.dmp alone.
func Read(r *reader.Reading) error {
	if kind := kindOf(r.Lines.Head()); kind != nodesFile && kind != "" {
		return fmt.Errorf("this is %s of NCBI's taxonomy dump, and holds no tree; name the folder or the archive that has nodes.dmp too", kind)
	}
	d := newDump(r)
	if err := d.readFile(&rows{reading: r, lines: r.Lines}, (*dump).addNode); err != nil {
		return err
	}
	return d.emit()
}

// fileNamed returns which file of a dump a path names, compressed or not, or "".
func fileNamed(name string) string {
	name = strings.ToLower(path.Base(strings.ReplaceAll(name, `\`, "/")))
	name = strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".zst")
	if rowReaders[name] == nil {
		return ""
	}
	return name
}

// IsFolder reports whether a folder holds a dump. A repository that has one among
// its files is still a repository.
func IsFolder(folder string) bool {
	if _, err := os.Lstat(filepath.Join(folder, ".git")); err == nil {
		return false
	}
	entries, _ := os.ReadDir(folder) // whoever reads the folder reports that
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return fileNamed(e.Name()) != "" })
}

// ReadArchive reads the files of a dump.
func ReadArchive(ctx context.Context, r *reader.Reading, archive *text.Archive) error {
	d := newDump(r)
	found := map[string]string{}
	err := archive.Each(func(name string, open func() (io.ReadCloser, error)) error {
		file := fileNamed(name)
		if file == "" {
			return nil
		}
		if found[file] != "" {
			return fmt.Errorf("it holds both %.80q and %.80q; name a folder that has only one", found[file], name)
		}
		found[file] = name
		return d.readMember(ctx, file, open)
	})
	if err != nil {
		return err
	}
	if found[nodesFile] == "" {
		return errors.New("it has no nodes.dmp, so it is not NCBI's taxonomy dump; if it is an archive of something else, unpack it and name one file")
	}
	return d.emit()
}

func (d *dump) readMember(ctx context.Context, file string, open func() (io.ReadCloser, error)) error {
	content, err := open()
	if err != nil {
		return err
	}
	defer content.Close()
	in := &rows{reading: d.reading, file: file}
	in.lines, err = text.Input{Reader: content, Encoding: d.reading.Encoding, Warn: in.warn}.Open(ctx)
	if err != nil {
		return err
	}
	defer in.lines.Close()
	return d.readFile(in, rowReaders[file])
}

func (d *dump) readFile(in *rows, add func(*dump, *rows) error) error {
	for in.next() {
		var err error
		if in.cutShort {
			err = in.fault("the row does not end with a tab and a bar, as the first does; is the file cut short?")
		} else {
			err = add(d, in)
		}
		if err != nil {
			return err
		}
	}
	return in.err()
}
