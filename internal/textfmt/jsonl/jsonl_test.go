package jsonl

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/fields"
)

func encodeAll(tb testing.TB, records ...index.Record) string {
	tb.Helper()
	var b strings.Builder
	e := NewEncoder(&b)
	for i := range records {
		if err := e.Encode(&records[i]); err != nil {
			tb.Fatal(err)
		}
	}
	if err := e.Close(); err != nil {
		tb.Fatal(err)
	}
	return b.String()
}

func show(r index.Record) string {
	return fmt.Sprintf("%q %q %q %q %q %v %v", r.Name, r.Parents, r.Label, r.Aliases, r.ReplacedBy, r.Sex, r.Selfed)
}

func TestEveryFieldComesBack(t *testing.T) {
	for field, want := range fields.Each {
		var got index.Record
		err := Decode(strings.TrimSuffix(encodeAll(t, want), "\n"), &got)
		if err != nil || !fields.Equal(got, want) {
			t.Errorf("%s: got %+v, %v", field, got, err)
		}
	}
}

// roundTrip checks that a record comes back from its lines, and counts them.
func roundTrip(t *testing.T, want index.Record) (lines int) {
	t.Helper()
	var got, r index.Record
	for line := range strings.Lines(encodeAll(t, want)) {
		if !json.Valid([]byte(line)) || !utf8.ValidString(line) || norm.NFC.String(line) != line || len(line) > splitAt+100<<10 {
			t.Fatalf("%.200q, of %d bytes, is not a short line of JSON in NFC", line, len(line))
		}
		if err := Decode(strings.TrimSuffix(line, "\n"), &r); err != nil || r.Name != want.Name {
			t.Fatalf("%.200q: %q, %v", line, r.Name, err)
		}
		lines++
		if lines == 1 {
			got = index.Record{Name: r.Name, Label: r.Label, Sex: r.Sex, Selfed: r.Selfed}
		}
		got.Parents = append(got.Parents, r.Parents...)
		got.Aliases = append(got.Aliases, r.Aliases...)
		got.ReplacedBy = append(got.ReplacedBy, r.ReplacedBy...)
	}
	if show(got) != show(want) {
		t.Fatalf("got %.300s, want %.300s", show(got), show(want))
	}
	return lines
}

func TestRoundTrip(t *testing.T) {
	pieces := strings.Split("a|e| |\t|\n|\r|\x00|\x7f|\"|\\|\\u|é|\u0301|\u212b|\u00a0|\ufeff|\ufffd|\u2028|😀|\xff|\xc3|\xa9|\xed\xb2\x80|\u1100|\u1161", "|")
	rng := rand.New(rand.NewPCG(1, 2))
	word := func(least int) (s string) {
		for range least + rng.IntN(4) {
			s += pieces[rng.IntN(len(pieces))]
		}
		return s
	}
	for range 5000 {
		r := index.Record{Name: word(1), Label: word(0), Sex: []index.Sex{index.SexUnknown, index.Male, index.Female}[rng.IntN(3)], Selfed: rng.IntN(2) == 0}
		for range rng.IntN(3) {
			r.Parents = append(r.Parents, index.Link{Parent: word(1), Weight: word(0)})
		}
		for range rng.IntN(3) {
			r.Aliases, r.ReplacedBy = append(r.Aliases, word(1)), append(r.ReplacedBy, word(1))
		}
		roundTrip(t, r)
	}
}

func TestLongListsAreSplit(t *testing.T) {
	long := strings.Repeat("\x01", index.MaxName)
	r := index.Record{Name: long, Label: long, Selfed: true}
	for range 60 {
		r.Parents = append(r.Parents, index.Link{Parent: long, Weight: "1"})
		r.Aliases, r.ReplacedBy = append(r.Aliases, long), append(r.ReplacedBy, long)
	}
	if lines := roundTrip(t, r); lines < 4 {
		t.Errorf("over 4 MiB came in %d lines", lines)
	}
}

func TestWrittenForm(t *testing.T) {
	got := encodeAll(t) + encodeAll(t, index.Record{Name: "Zoë", Sex: index.Female, Parents: []index.Link{{Parent: "A", Weight: "3"}, {Parent: "B\xff"}}})
	if want := "{}\n" + `{"name":"Zoë","sex":"female","parents":[{"name":"A","weight":"3"},"B\udcff"]}` + "\n"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWriteErrorIsReturned(t *testing.T) {
	r, w := io.Pipe()
	if err := errors.Join(r.Close(), NewEncoder(w).Close()); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

const byHand = ` { "parents" : [ "A", {"weight": -1.50e+3, "name":"B"} ], "label":null, "name":"\ud83d\ude00\/\n", "selfed":false } `

func TestDecodeByHand(t *testing.T) {
	var got index.Record
	want := index.Record{Name: "😀/\n", Parents: []index.Link{{Parent: "A"}, {Parent: "B", Weight: "-1.50e+3"}}}
	if err := Decode(byHand, &got); err != nil || show(got) != show(want) {
		t.Errorf("got %s, %v", show(got), err)
	}
}

var malformed = map[string]string{
	`{"Name":"a"}`:                           `unknown key "Name"`,
	`{"name":"a","name":"b"}`:                "twice",
	`{"name":1}`:                             `a string for "name" at column 9`,
	`{"name":null}`:                          `needs a "name"`,
	`{"label":"a"}`:                          `needs a "name"`,
	`{"name":"a","parents":"b"}`:             `a list for "parents"`,
	`{"name":"a","parents":[[[[[[`:           `in "parents" at column 24`,
	`{"name":"a","parents":["b",]}`:          `in "parents"`,
	`{"name":"a","parents":[{}]}`:            "a parent needs",
	`{"name":"a","parents":[{"weight":01}]}`: `for "weight"`,
	`{"name":"a","sex":"f"}`:                 `"female"`,
	`{"name":"a","selfed":1}`:                "true or false",
	`{"name":"a"}{"name":"b"}`:               "the end of the line",
	`{"name":"a",}`:                          "a key",
	`{"name":"a"`:                            "the line ends",
	`{"name":"a\`:                            "an escape",
	`{"name":"\ud83d"}`:                      "surrogates",
	`{"name":"\udc41"}`:                      "surrogates",
	`["a"]`:                                  "an object",
}

func TestDecodeRefuses(t *testing.T) {
	for line, cause := range malformed {
		if err := Decode(line, &index.Record{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %s", line, err, cause)
		}
	}
}

// FuzzDecode takes its input both as a line and as a name.
func FuzzDecode(f *testing.F) {
	f.Add(byHand)
	for line := range malformed {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		roundTrip(t, index.Record{Name: "a" + line[:min(len(line), index.MaxName)]})
		var r index.Record
		if Decode(line, &r) != nil || r.Name == "" {
			return
		}
		if !json.Valid([]byte(line)) {
			t.Fatalf("%q is not JSON, and was accepted", line)
		}
		roundTrip(t, r)
	})
}

// BenchmarkDecode compares Decode with encoding/json, which is spared weights.
func BenchmarkDecode(b *testing.B) {
	const line, batch = `{"name":"I1234567","label":"Ann Lee","parents":["I1234565","I1234566"]}`, 1000
	var r index.Record
	var plain struct {
		Name    string   `json:"name"`
		Label   string   `json:"label"`
		Parents []string `json:"parents"`
	}
	timed := func(decode func() error) time.Duration {
		start := time.Now()
		for range batch {
			if err := decode(); err != nil {
				b.Fatal(err)
			}
		}
		return time.Since(start)
	}
	var own, peer time.Duration
	for raw := []byte(line); b.Loop(); {
		own += timed(func() error { return Decode(line, &r) })
		peer += timed(func() error { return json.Unmarshal(raw, &plain) })
	}
	b.ReportMetric(float64(own)/float64(b.N*batch), "ns/line")
	b.ReportMetric(float64(peer)/float64(own), "x-faster")
}
