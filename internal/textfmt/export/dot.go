package export

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/dotquote"
)

// maxLayoutWeight is the largest number to give Graphviz as a weight. It adds and
// multiplies them in 32 bits, and crashes on one such as a Unix time.
const maxLayoutWeight = 10_000

// DOT writes a digraph with the names as ids, and with labels and weights.
func DOT(w io.Writer, g Graph) error {
	f := &format{name: "dot", opening: "digraph lcadb {\n", closing: "}\n"}
	weightKey := "weight" // the same throughout, and settled by the check
	f.encode = func(b []byte, r *index.Record) []byte { return appendDOT(b, r, weightKey) }
	size := len(f.opening) + len(f.closing)
	var text []byte
	f.check = func(r *index.Record) error {
		if err := checkTexts(r, true, idFlaw); err != nil {
			return err
		}
		if _, ok := quoteLabel(r); !ok {
			return fmt.Errorf("the label %+q of %+q", r.Label, r.Name)
		}
		if slices.ContainsFunc(r.Parents, upsetsLayout) {
			weightKey = dotquote.InertWeight
		}
		text = appendDOT(text[:0], r, dotquote.InertWeight) // the longer key
		size += len(text)
		if size >= dotquote.MaxFile {
			return fmt.Errorf("a graph that takes %d MiB or more", dotquote.MaxFile>>20)
		}
		return nil
	}
	if err := f.checkAll(g); err != nil {
		return err
	}
	return f.write(w, g)
}

func upsetsLayout(l index.Link) bool {
	if l.Weight == "" {
		return false
	}
	number, err := strconv.ParseFloat(l.Weight, 64)
	return err == nil && math.Abs(number) > maxLayoutWeight
}

func appendDOT(b []byte, r *index.Record, weightKey string) []byte {
	id := dotquote.ID(r.Name)
	if label, _ := quoteLabel(r); label != "" {
		b = fmt.Appendf(b, "\t%s [label=%s];\n", id, label)
	} else if len(r.Parents) == 0 {
		b = fmt.Appendf(b, "\t%s;\n", id)
	}
	for _, l := range r.Parents {
		b = fmt.Appendf(b, "\t%s -> %s", dotquote.ID(l.Parent), id)
		if l.Weight != "" {
			b = fmt.Appendf(b, " [%s=%s]", weightKey, dotquote.ID(l.Weight))
		}
		b = append(b, ";\n"...)
	}
	return b
}

func idFlaw(s string) string {
	why := textFlaw(s)
	if why == "" && dotquote.Visible(s) != s {
		return "has a character that is not text"
	}
	return why
}

// quoteLabel returns the label of r as a DOT string, or "" if there is none.
// A reader trims and tidies a label, and drops one that repeats the name, but
// leaves what is written in entities; so those are the second choice.
func quoteLabel(r *index.Record) (quoted string, ok bool) {
	if r.Label == "" {
		return "", true
	}
	kept := func(caption string) bool {
		return len(caption) <= index.MaxName && caption != strings.TrimSpace(r.Name)
	}
	if idFlaw(r.Label) == "" && strings.TrimSpace(r.Label) == r.Label && kept(strings.ReplaceAll(r.Label, "&", "&amp;")) {
		return dotquote.Label(r.Label), true
	}
	var b strings.Builder
	for i, c := range r.Label {
		switch {
		case unicode.IsControl(c) && c != '\t' && c != '\n':
			return "", false
		case i == 0 || i == len(r.Label)-1 || c < ' ' || c > '~' || strings.ContainsRune(`&"\`, c):
			fmt.Fprintf(&b, "&#%d;", c)
		default:
			b.WriteRune(c)
		}
	}
	return `"` + b.String() + `"`, utf8.ValidString(r.Label) && kept(b.String())
}
