package output

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query"
)

// printed returns what add prints through a printer with the settings of p.
func printed(t *testing.T, p Printer, add func(*Printer) error) string {
	t.Helper()
	var out bytes.Buffer
	p.ctx = t.Context()
	p.w = &out
	if err := errors.Join(add(&p), p.EndRow(), p.Flush()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// withVertices calls use with a view of the records, and their ids.
func withVertices(tb testing.TB, records []index.Record, use func(v *query.View, ids []query.ID)) {
	tb.Helper()
	d, err := db.Open(filepath.Join(tb.TempDir(), "g.lcadb"), nil)
	if err != nil {
		tb.Fatal(err)
	}
	putErr := d.Update(func(b *db.Batch) error {
		for _, record := range records {
			if err := b.Put(record); err != nil {
				return err
			}
		}
		return nil
	})
	viewErr := d.View(func(v *query.View) error {
		var ids []query.ID
		for _, record := range records {
			id, err := v.Lookup(record.Name)
			if err != nil {
				return err
			}
			ids = append(ids, id)
		}
		use(v, ids)
		return nil
	})
	if err := errors.Join(putErr, viewErr, d.Close()); err != nil {
		tb.Fatal(err)
	}
}

func TestPrinterModes(t *testing.T) {
	records := []index.Record{{Name: "I1", Label: "Ada\x1b[2J"}, {Name: "a\tb"}}
	withVertices(t, records, func(v *query.View, ids []query.ID) {
		rows := func(p *Printer) error {
			p.Name("v", ids[0])
			p.Decimal("f", 0.125)
			p.Names("path", ids)
			err := p.EndRow()
			p.Column("all", ids)
			p.Name("none", query.None)
			return err
		}
		for _, c := range []struct {
			p    Printer
			want string
		}{
			{Printer{View: v}, "I1\t0.125\tI1\ta\\tb\nI1\na\\tb\n"},
			{Printer{View: v, Labels: true}, "I1 (Ada\\x1b[2J)\t0.125\tI1 (Ada\\x1b[2J)\ta\\tb\nI1 (Ada\\x1b[2J)\na\\tb\n"},
			{
				Printer{View: v, Labels: true, JSON: true},
				`{"v":"I1","f":0.125,"path":["I1","a\u0009b"]}` + "\n" + `{"all":["I1","a\u0009b"],"none":null}` + "\n",
			},
		} {
			if got := printed(t, c.p, rows); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		}
	})
}

func TestPrinterStreams(t *testing.T) {
	var out bytes.Buffer
	p := NewPrinter(t.Context(), &out)
	for range FlushSize {
		if _, err := fmt.Fprint(p, "row\n"); err != nil {
			t.Fatal(err)
		}
	}
	if out.Len() < 3*FlushSize {
		t.Errorf("only %d bytes were written before the end", out.Len())
	}
}

func TestLongAnswerStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := NewPrinter(ctx, io.Discard).Write(make([]byte, FlushSize))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestJSONHasNoInfinity(t *testing.T) {
	got := printed(t, Printer{JSON: true}, func(p *Printer) error {
		p.Group("empty", func() {})
		p.Decimal("x", math.Inf(1))
		return nil
	})
	if want := `{"empty":{},"x":null}` + "\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Every byte is tried at each place of a word and of the tail after it.
func TestEscapes(t *testing.T) {
	odd := []string{"é", "\u0085", "\u009b", "\u2028", "\ufffd", "😀", "\xe2\x80"}
	for b := range 256 {
		odd = append(odd, string([]byte{byte(b)}))
	}
	for _, s := range odd {
		for at := range 11 {
			checkEscapes(t, strings.Repeat("x", at)+s+strings.Repeat("y", 10-at))
		}
	}
}

func checkEscapes(t *testing.T, text string) {
	t.Helper()
	add := func(p *Printer) error {
		p.Text("t", text)
		return nil
	}
	safe := func(s string) bool { return utf8.ValidString(s) && !strings.ContainsFunc(s, isUnsafe) }

	plain := strings.TrimSuffix(printed(t, Printer{}, add), "\n")
	if !safe(plain) || safe(text) && plain != text {
		t.Errorf("%q is printed as %q", text, plain)
	}
	line := strings.TrimSuffix(printed(t, Printer{JSON: true}, add), "\n")
	var got map[string]string
	if err := json.Unmarshal([]byte(line), &got); err != nil || !safe(line) || got["t"] != string([]rune(text)) {
		t.Errorf("%q is printed as %q (%v)", text, line, err)
	}
}
