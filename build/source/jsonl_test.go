package source

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/textfmt/jsonl"
)

func TestJSONLIsNotTidied(t *testing.T) {
	var b strings.Builder
	var want, got []string
	enc := jsonl.NewEncoder(&b)
	for _, s := range []string{" a ", "e\u0301", "\n\u0303", "a" + strings.Repeat("\u0316", 40), "\u00a0", "\ufeff", "\x00\r\f\x1a", "\xff", "é", "#"} {
		r := index.Record{Name: s, Label: s, Parents: []index.Link{{Parent: s, Weight: "1.0"}}, Aliases: []string{s}, ReplacedBy: []string{s}}
		want = append(want, fmt.Sprintf("%#v", r))
		if err := enc.Encode(&r); err != nil {
			t.Fatal(err)
		}
	}
	err := errors.Join(enc.Close(), Stream("f", strings.NewReader(b.String()), nil).Read(t.Context(), func(e *Entry) error {
		got = append(got, fmt.Sprintf("%#v", e.Record))
		return nil
	}))
	if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestJSONLEmptyGraphIsNoEmptyFile(t *testing.T) {
	if got, err := readString(t, "f", "{}\n", nil); got != "" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := readString(t, "f", "\n", &Options{Format: JSONL}); !errors.Is(err, reader.ErrEmpty) {
		t.Errorf("an empty file gave %v", err)
	}
}

const faultyObjects = `# made up
{"name":"C","parents":["A",{"name":"B","weight":2.50}]}
{"name":"D","parent":"C"}

{"name":"D","parents":[""]}
{"name":"D","parents":[{"name":"C","weight":"heavy"}]}
{"name":"E"}`

func TestJSONLReportsAllFaults(t *testing.T) {
	if got, err := readString(t, "f", faultyObjects, nil); got != "A>C|B>C:2.50|E" || faultyLines(err) != "[3 5 6]" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestOtherJSONIsRefused(t *testing.T) {
	for _, input := range []string{`[{"name":"a"}]`, "{\n \"name\": \"a\"\n}", "[\"a\",\"b\"]\n"} {
		if _, err := readString(t, "f", input, nil); err == nil || !strings.Contains(err.Error(), "one object to a line") {
			t.Errorf("%q: got %v", input, err)
		}
	}
}

func TestNearJSONLIsNoEdgeList(t *testing.T) {
	for _, input := range []string{"Title\n" + `{"name":"a","label":"b"}`, `{'name': 'a', 'label': 'b'}`, `{name:"a",label:"b"}`} {
		if _, err := readString(t, "f", input, nil); faultyLines(err) != "[1]" {
			t.Errorf("%q: got %v", input, err)
		}
	}
}

func FuzzJSONL(f *testing.F) { fuzzStorable(f, JSONL, faultyObjects, "{}") }
