// Package jsonl reads the JSON Lines that an export writes.
package jsonl

import (
	"cmp"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"

	codec "github.com/lcadb/lcadb/internal/textfmt/jsonl"
)

// linesTried is how many objects Detect tries to decode.
const linesTried = 20

var beginsMisquoted = text.BeginsWith(`\{[ \t]*(?:'\w+'|name)[ \t]*:`)

// Detect reports whether a text looks like JSON Lines: a line is a record, or several
// are objects with a name. It also takes objects that are wrongly quoted or stand below
// a title. They are then refused line by line.
func Detect(head string) bool {
	seen, named := 0, 0
	for line := range strings.Lines(head) {
		if !text.HasContent(line) {
			continue
		}
		seen++
		line = strings.TrimSpace(line)
		isObject := line[0] == '{' && strings.HasSuffix(line, "}")
		opensDocument := seen == 1 && !isObject && (line[0] == '[' || line[0] == '{' && !strings.Contains(head, "\n{\""))
		if opensDocument || seen > linesTried {
			break
		}
		if !isObject {
			continue
		}
		if codec.Decode(line, new(index.Record)) == nil {
			return true
		}
		if strings.Contains(line, `"name"`) {
			named++
		}
	}
	return named > 1 || beginsMisquoted(head)
}

// Fault returns why the first line of a text is no record, if it begins as
// one does, and otherwise nil.
func Fault(head string) error {
	line, _, _ := strings.Cut(strings.TrimSpace(head), "\n")
	if !strings.HasPrefix(line, `{"name"`) {
		return nil
	}
	return codec.Decode(line, new(index.Record))
}

// Read reads a JSON object a line, each a record.
func Read(r *reader.Reading) error {
	e, ifEmpty := reader.Entry{Defines: true}, reader.ErrEmpty
	for line, ok := r.Lines.Next(); ok; line, ok = r.Lines.Next() {
		if !text.HasContent(line) {
			continue
		}
		e.Line, ifEmpty = r.Lines.Number(), nil
		if err := readObject(r, line, &e); err != nil {
			return err
		}
	}
	return cmp.Or(r.Lines.Err(), ifEmpty)
}

func readObject(r *reader.Reading, line string, e *reader.Entry) error {
	if err := codec.Decode(line, &e.Record); err != nil {
		return r.Faultf(e.Line, "%w", err)
	}
	if e.Name == "" {
		return nil
	}
	if err := e.Check(); err != nil {
		return r.Faultf(e.Line, "%w", err)
	}
	if e.Selfed && len(e.Parents) == 0 {
		r.Warnf(e.Line, `"selfed" counts only once %.40q has a parent; give both on one line`, e.Name)
	}
	return r.Emit(e)
}
