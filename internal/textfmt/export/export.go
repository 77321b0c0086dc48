// Package export writes a graph as text that package source reads back without
// options. What a format cannot hold is refused before anything is written.
package export

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/jsonl"
)

// A Graph visits the record of every vertex, in the same order each time. The
// links to one parent are adjacent.
type Graph func(visit func(*index.Record) error) error

// JSONL writes every record whole, in one pass.
func JSONL(w io.Writer, g Graph) error {
	e := jsonl.NewEncoder(w)
	if err := g(e.Encode); err != nil {
		return err
	}
	return e.Close()
}

// A format is a way to write part of each record.
type format struct {
	name             string
	opening, closing string
	// check says why a record cannot be written. It sees all before encode does.
	check  func(*index.Record) error
	encode func([]byte, *index.Record) []byte
}

func (f *format) checkAll(g Graph) error {
	empty := true
	err := g(func(r *index.Record) error {
		empty = false
		return f.refuse(f.check(r))
	})
	if err == nil && empty {
		return f.refuse(errors.New("a graph with no vertices"))
	}
	return err
}

func (f *format) refuse(what error) error {
	if what == nil {
		return nil
	}
	return fmt.Errorf("%w: the format %s cannot hold %w; export as jsonl, which holds everything", index.ErrInvalid, f.name, what)
}

func (f *format) write(w io.Writer, g Graph) error {
	out := bufio.NewWriterSize(w, 64<<10)
	_, _ = out.WriteString(f.opening) // out keeps its first error
	var text []byte
	err := g(func(r *index.Record) error {
		text = f.encode(text[:0], r)
		_, err := out.Write(text)
		return err
	})
	if err != nil {
		return err
	}
	_, _ = out.WriteString(f.closing)
	return out.Flush()
}

// checkTexts applies a test to the name of a record, and to its weights if they
// are to be written. The test returns a flaw, or "".
func checkTexts(r *index.Record, weights bool, flaw func(string) string) error {
	if why := flaw(r.Name); why != "" {
		return fmt.Errorf("the name %+q, which %s", r.Name, why)
	}
	for _, l := range r.Parents {
		if !weights || l.Weight == "" {
			continue
		}
		if why := flaw(l.Weight); why != "" {
			return fmt.Errorf("the weight %+q of an edge into %+q, which %s", l.Weight, r.Name, why)
		}
	}
	return nil
}

// textFlaw says why a reader of sources would refuse or change s wherever it
// stood, or returns "".
func textFlaw(s string) string {
	switch {
	case !utf8.ValidString(s):
		return "is not UTF-8"
	case strings.ContainsFunc(s, unicode.IsControl):
		return "has a tab, a line break or another control character"
	case strings.ContainsAny(s, "\u00a0\ufeff"):
		return "has a no-break space or a byte-order mark"
	case norm.NFC.String(s) != s:
		return "is not in Unicode form NFC"
	}
	return ""
}
