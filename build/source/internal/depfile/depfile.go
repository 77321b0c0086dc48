// Package depfile reads the .d files in which compilers list what each output was
// made from. They are rules of make, without recipes:
//
//	app.o: app.c \
//	 net.h base.h
package depfile

import (
	"path"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// maxImplied is the most edges that rules with several targets may imply, beyond
// one for each file that they name.
const maxImplied = 5_000_000

// A fileReader turns rules into entries.
type fileReader struct {
	*reader.Reading
	names   map[string]string // by each spelling met so far
	implied int64
	entry   reader.Entry
}

// Read reads the rules. Each prerequisite is a parent of each target.
func Read(r *reader.Reading) error {
	f := &fileReader{Reading: r, names: map[string]string{}}
	var p parser
	for {
		line, ok := r.Lines.Next()
		if !ok {
			break
		}
		complete, err := p.readLine(line, r.Lines.Number())
		if err == nil && complete {
			err = f.emit(&p.rule)
		}
		if err != nil {
			return err
		}
	}
	if err := r.Lines.Err(); err != nil {
		return err
	}
	if p.continued {
		return text.Errorf(r.Lines.Number(), `the last line ends in \, so the file may be cut short`)
	}
	if len(f.names) == 0 {
		return reader.ErrEmpty
	}
	return nil
}

func (f *fileReader) emit(r *rule) error {
	targets := int64(len(r.targets))
	prerequisites := int64(len(r.prerequisites))
	f.implied += targets*prerequisites - targets - prerequisites
	if f.implied > maxImplied {
		return text.Errorf(r.line, "%d targets with %d prerequisites take the edges of such rules past %d million: %w",
			targets, prerequisites, maxImplied/1_000_000, index.ErrLimit)
	}

	parents := make([]index.Link, len(r.prerequisites))
	for i, spelling := range r.prerequisites {
		name, err := f.name(spelling, r.line)
		if err != nil {
			return err
		}
		parents[i].Parent = name
	}
	for _, spelling := range r.targets {
		name, err := f.name(spelling, r.line)
		if err != nil {
			return err
		}
		if len(parents) == 0 { // an empty rule of -MP does not say that a header has no sources
			continue
		}
		f.entry = reader.Entry{Record: index.Record{Name: name, Parents: parents}, Line: r.line, Defines: true}
		if err := f.Emit(&f.entry); err != nil {
			return err
		}
	}
	return nil
}

// name returns the vertex of a file. The first time that it meets a spelling, it
// gives the vertex its path, and that spelling as an alias.
func (f *fileReader) name(spelling string, line int) (string, error) {
	if name, seen := f.names[spelling]; seen {
		return name, nil
	}
	if err := index.CheckText("name", spelling); err != nil {
		return "", &text.LineError{Line: line, Err: err}
	}
	spelling = strings.Clone(spelling)
	name := clean(spelling)
	f.names[spelling] = name
	record := index.Record{Name: name, Attributes: []index.Attribute{{Key: "path", Value: name}}}
	if spelling != name {
		record.Aliases = []string{spelling}
	}
	f.entry = reader.Entry{Record: record, Line: line}
	return name, f.Emit(&f.entry)
}

// clean gives a file one name, however the compiler reached it: src/../a.h and
// .\a.h are a.h.
func clean(spelling string) string {
	slashed := strings.ReplaceAll(spelling, `\`, "/")
	cleaned := path.Clean(slashed)
	if strings.HasPrefix(slashed, "//") && cleaned != "/" { // a Windows share
		return "/" + cleaned
	}
	return cleaned
}
