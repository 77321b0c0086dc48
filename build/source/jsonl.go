package source

import (
	"cmp"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/textfmt/jsonl"
)

func init() {
	formats = append(formats, &format{name: JSONL, signature: isJSONL, read: readJSONL})
}

var beginsWithObject = beginsWith(`\{[ \t]*(?:(?:"[^"\n]*"|'\w+'|name)[ \t]*:|\}[ \t]*(?:\n|$))`)

// isJSONL also takes objects that are wrongly quoted or stand below a title.
// They are then refused, where their commas would make an edge list of them.
func isJSONL(head string) bool {
	return beginsWithObject(head) || !strings.HasPrefix(head, "[") && strings.Contains(head, "\n{\"")
}

func readJSONL(r *reading) error {
	e, ifEmpty := Entry{Defines: true}, errEmpty
	for line, ok := r.lines.Next(); ok; line, ok = r.lines.Next() {
		if !text.HasContent(line) {
			continue
		}
		e.Line, ifEmpty = r.lines.Number(), nil
		if err := r.readObject(line, &e); err != nil {
			return err
		}
	}
	return cmp.Or(r.lines.Err(), ifEmpty)
}

func (r *reading) readObject(line string, e *Entry) error {
	if err := jsonl.Decode(line, &e.Record); err != nil {
		return r.faultf(e.Line, "%w", err)
	}
	if e.Name == "" {
		return nil
	}
	if err := e.Check(); err != nil {
		return r.faultf(e.Line, "%w", err)
	}
	if e.Selfed && len(e.Parents) == 0 {
		r.warnf(e.Line, `"selfed" counts only once %.40q has a parent; give both on one line`, e.Name)
	}
	return r.emit(e)
}
