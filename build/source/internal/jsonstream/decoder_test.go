package jsonstream

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// pieces gives a text in blocks of one size, and then an error or none.
type pieces struct {
	rest string
	size int
	err  error
}

func (p *pieces) Err() error { return p.err }

func (p *pieces) Block() (string, bool) {
	block := p.rest[:min(p.size, len(p.rest))]
	p.rest = p.rest[len(block):]
	return block, block != ""
}

func inPieces(s string, size int) *Decoder {
	return &Decoder{in: &pieces{rest: s, size: size}, line: 1}
}

// tree reads a value as encoding/json does with UseNumber.
func tree(d *Decoder) any {
	switch d.Kind() {
	case Object:
		members := map[string]any{}
		for key := range d.Object() {
			members[key] = tree(d)
		}
		return members
	case Array:
		items := []any{}
		for range d.Array() {
			items = append(items, tree(d))
		}
		return items
	case String:
		return d.String()
	case Number:
		return json.Number(d.Scalar())
	case Bool:
		return d.Bool()
	default:
		d.Skip()
		return nil
	}
}

func FuzzAgainstEncodingJSON(f *testing.F) {
	for _, seed := range []string{
		`{"a": [1, -2.5e+3, true, false, null, {}, []], "b\n": {"c": "\u00e9\ud83d\ude00\\\"\/"}}`, ` "é" `, `0`,
		``, `{`, `[1,]`, `{"a":1,}`, `{"a" 1}`, `{a:1}`, `[1 2]`, `[01]`, `[1.]`, `[-]`, `[tru]`, `[nulll]`, `[}`, `{"a":[}]`,
		`"\x"`, `"\u12g4"`, `"\u12`, "\"a\nb\"", "\"\t\"", `"a`, `{} {}`, `[,1]`, `{"a":}`, `[[],[[]],{"a":{}}]`, `[1]]`,
	} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(200))
	}
	f.Fuzz(func(t *testing.T, s string, size uint8) {
		if !utf8.ValidString(s) || strings.ContainsAny(s, "\x00NI#`") || strings.Contains(s, "//") || len(s) > maxDepth {
			t.Skip("no clean text, or not the same syntax")
		}
		read, skipped := inPieces(s, int(size)+1), inPieces(s, int(size)+1)
		got := tree(read)
		skipped.Skip()
		valid := json.Valid([]byte(s))
		if (read.End() == nil) != valid || (skipped.End() == nil) != valid {
			t.Fatalf("%q: valid is %v; reading gives %v, and skipping %v", s, valid, read.Err(), skipped.Err())
		}
		var want any
		peer := json.NewDecoder(strings.NewReader(s))
		peer.UseNumber()
		if !valid || peer.Decode(&want) != nil {
			return
		}
		plain, err := json.Marshal(want)
		if err == nil && norm.NFC.IsNormal(plain) && !reflect.DeepEqual(got, want) {
			t.Fatalf("%q: got %#v, want %#v", s, got, want)
		}
	})
}

func TestWhatIsLeftIsSkipped(t *testing.T) {
	d := inPieces(`{"a": [[1], {"b": 2}, 3], "c": NaN, "d": null, "e": "e\u0301", "f": -Infinity}`, 3)
	var got []string
	for key := range d.Object() {
		switch key {
		case "a":
			for range d.Array() {
				break
			}
		case "d", "e", "f":
			got = append(got, d.Scalar())
		}
	}
	if err := d.End(); err != nil || !slices.Equal(got, []string{"", "é", "-Infinity"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestErrorsHaveLineAndCause(t *testing.T) {
	for input, want := range map[string]string{
		"{\n\"a\":\n[1]}":   `in "a", there is a number where a string should be`,
		"{\n\n\"a\": {}}":   `in "a", there is an object where an array should be`,
		"{\n\"b\": [\n":     "cut short",
		"{\n\"b\": 1\n\"c":  `there is '"' where a comma or '}' should be`,
		"{\n\"b\":\n\"c\n}": "not closed",
		"{}\n\nx":           "more text follows",
	} {
		d := inPieces(input, 2)
		for key := range d.Object() {
			if key == "a" {
				for range d.Array() {
					_ = d.String()
				}
			}
		}
		var fault *text.LineError
		if !errors.As(d.End(), &fault) || fault.Line != 3 || !strings.Contains(fault.Error(), want) {
			t.Errorf("%q: got %#v, %v; want line 3 and %q", input, fault, d.Err(), want)
		}
	}
}

func TestErrorOfTheInputWins(t *testing.T) {
	broken := errors.New("broken")
	for _, input := range []string{`{"a": "b`, `{"a": tr`, `{}`} {
		d := &Decoder{in: &pieces{input, 4, broken}}
		d.Skip()
		if err := d.End(); !errors.Is(err, broken) {
			t.Errorf("%q: got %v", input, err)
		}
	}
}

func TestLimitsSpareWhatIsSkipped(t *testing.T) {
	deep := strings.Repeat("[", 10*maxDepth) + strings.Repeat("]", 10*maxDepth)
	long := `"` + strings.Repeat("x", text.MaxLine) + `"`
	for _, input := range []string{deep, long} {
		read, skipped := inPieces(input, 1<<16), inPieces(input, 1<<16)
		tree(read)
		skipped.Skip()
		if !errors.Is(read.End(), index.ErrLimit) || skipped.End() != nil {
			t.Errorf("reading gives %v, and skipping %v", read.Err(), skipped.Err())
		}
	}
}

func TestCommentsAroundADocument(t *testing.T) {
	d := FromString("# a\n```json\n// b\n[1]\n```\n# c")
	line := d.Line()
	d.Skip()
	if err := d.End(); err != nil || line != 4 {
		t.Errorf("got line %d, %v", line, err)
	}
}

func TestKeysOfATextCutShort(t *testing.T) {
	if got := Keys(`{"a": {"b": 1}, "c": ["d`); !slices.Equal(got, []string{"a", "c"}) {
		t.Errorf("got %q", got)
	}
	if got := Keys(`["a"]`); got != nil {
		t.Errorf("an array has the keys %q", got)
	}
}
