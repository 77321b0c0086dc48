// Package jsonl reads the JSON Lines that an export writes.
package jsonl

import (
	"cmp"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"

	codec "github.com/lcadb/lcadb/internal/textfmt/jsonl"
)

var beginsWithObject = text.BeginsWith(`\{[ \t]*(?:(?:"[^"\n]*"|'\w+'|name)[ \t]*:|\}[ \t]*(?:\n|$))`)

// Detect reports whether a text looks like JSON Lines. It also takes objects that are wrongly quoted or stand below a title.
// They are then refused, where their commas would make an edge list of them.
func Detect(head string) bool {
	return beginsWithObject(head) || !strings.HasPrefix(head, "[") && strings.Contains(head, "\n{\"")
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
