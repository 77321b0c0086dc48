package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/progress"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// describe writes a source as "parent>child:weight" and lone names, between bars.
func describe(ctx context.Context, s *Source) (string, error) {
	var parts []string
	err := s.Read(ctx, func(e *Entry) error {
		if len(e.Parents) == 0 {
			parts = append(parts, e.Name)
		}
		for _, l := range e.Parents {
			parts = append(parts, strings.TrimSuffix(l.Parent+">"+e.Name+":"+l.Weight, ":"))
		}
		return nil
	})
	return strings.Join(parts, "|"), err
}

func readString(t *testing.T, name, input string, opts *Options) (string, error) {
	t.Helper()
	return describe(t.Context(), Stream(name, strings.NewReader(input), opts))
}

func ignore(*Entry) error { return nil }

func encode(t *testing.T, e encoding.Encoding, s string) string {
	t.Helper()
	out, err := e.NewEncoder().String(s)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func compress(tb testing.TB, kind, s string) string {
	tb.Helper()
	var b bytes.Buffer
	var w io.WriteCloser = gzip.NewWriter(&b)
	if kind == "zstd" {
		w, _ = zstd.NewWriter(&b)
	}
	if _, err := io.WriteString(w, s); err != nil || w.Close() != nil {
		tb.Fatal("cannot compress", err)
	}
	return b.String()
}

func TestEncodings(t *testing.T) {
	const input, want = "Zoë,José\r\nJosé,Renée\r\n", "Zoë>José|José>Renée"
	inputs := []string{input, "\ufeff" + input + "\x1a", "Zoe\u0308,José\rJose\u0301,Renée", compress(t, "zstd", input)}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			wide := encode(t, unicode.UTF16(order, mark), input)
			inputs = append(inputs, wide, compress(t, "gzip", wide))
			if _, err := readString(t, "f", wide[:len(wide)-1], nil); err == nil {
				t.Errorf("half a unit at the end of %q was accepted", wide)
			}
		}
	}
	for _, in := range inputs {
		if got, err := readString(t, "f", in, nil); got != want || err != nil {
			t.Errorf("%q: got %q, %v", in, got, err)
		}
	}
	for name, e := range map[string]encoding.Encoding{"latin1": charmap.Windows1252, "CP850": charmap.CodePage850, "macroman": charmap.Macintosh} {
		if got, err := readString(t, "f", encode(t, e, input), &Options{Encoding: name}); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	if _, err := readString(t, "f", input, &Options{Encoding: "klingon"}); err == nil {
		t.Error("an unknown encoding was accepted")
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, kind := range []string{"gzip", "zstd"} {
		first := compress(t, kind, "a b\nb c\n")
		whole := first + compress(t, kind, "c d\n")
		if got, err := readString(t, "f", whole, nil); got != "a>b|b>c|c>d" || err != nil {
			t.Errorf("%s: got %q, %v", kind, got, err)
		}
		for n := 4; n < len(whole); n++ {
			if _, err := readString(t, "f", whole[:n], nil); n != len(first) && !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("%s cut to %d of %d bytes: %v", kind, n, len(whole), err)
			}
		}
	}
}

// endless is one line that never ends.
type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, bytes.Repeat([]byte("x"), len(p))), nil }

func TestLimits(t *testing.T) {
	longest := strings.Repeat("x", index.MaxName)
	for _, name := range []string{"f.edges", "f.parents"} {
		if _, err := readString(t, name, "a "+longest, nil); err != nil {
			t.Error(err)
		}
		if _, err := readString(t, name, "a x"+longest, nil); !errors.Is(err, index.ErrLimit) || len(err.Error()) > 200 {
			t.Errorf("%s: %v", name, err)
		}
	}
	if err := Stream("f", endless{}, nil).Read(t.Context(), ignore); !errors.Is(err, index.ErrLimit) {
		t.Errorf("an endless line: %v", err)
	}
}

func TestCancelWhileBlockedOnAPipe(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = io.WriteString(w, "a b\n")
		cancel()
	}()
	if err := Stream("-", r, nil).Read(ctx, ignore); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "g.PARENTS.gz")
	var failure *Error
	if err := File(path, nil).Read(t.Context(), ignore); !errors.Is(err, fs.ErrNotExist) || !errors.As(err, &failure) {
		t.Errorf("a missing file: %v", err)
	}
	data := compress(t, "gzip", "c a b\nz\n")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	var last [2]int64
	ctx := progress.With(t.Context(), func(_ string, done, total int64) { last = [2]int64{done, total} })
	s := File(path, &Options{Reverse: true})
	if got, err := describe(ctx, s); got != "c>a|c>b|z" || err != nil || s.Format() != Parents {
		t.Errorf("got %q as %s, %v", got, s.Format(), err)
	}
	if size := int64(len(data)); last != [2]int64{size, size} {
		t.Errorf("progress ended at %v of %d bytes", last, size)
	}
	stop := errors.New("stop")
	if err := s.Read(ctx, func(*Entry) error { return stop }); !errors.Is(err, stop) || errors.As(err, &failure) {
		t.Errorf("the visitor's error came back as %v", err)
	}
}

func TestCorpus(t *testing.T) {
	for _, c := range []struct {
		path            string
		format          Format
		vertices, edges int
	}{
		{"history/git.parents.gz", Parents, 203352, 259768},
		{"history/cargo.parents.gz", Parents, 34473, 45087},
		{"ontology/wordnet-nouns.parents.gz", Parents, 82115, 84427},
		{"temporal/CollegeMsg.txt", Edges, 1899, 59835},
	} {
		s := File(corpus.Path(t, c.path), &Options{Warn: func(err error) { t.Error(err) }})
		names, edges := map[string]bool{}, 0
		err := s.Read(t.Context(), func(e *Entry) error {
			names[e.Name] = true
			for _, l := range e.Parents {
				names[l.Parent] = true
				edges++
			}
			return nil
		})
		if err != nil || s.Format() != c.format || len(names) != c.vertices || edges != c.edges {
			t.Errorf("%s: %s, %d vertices, %d edges, %v", c.path, s.Format(), len(names), edges, err)
		}
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	corpus.SkipIfShort(t)
	allocations := func(rows int) float64 {
		var b strings.Builder
		for i := range rows {
			fmt.Fprintf(&b, "vertex%09d,\"vertex%09d\",0.5\n", i, i+1)
		}
		return testing.AllocsPerRun(1, func() {
			if err := Stream("f", strings.NewReader(b.String()), nil).Read(t.Context(), ignore); err != nil {
				t.Error(err)
			}
		})
	}
	if few, many := allocations(10000), allocations(110000); many-few > 10000 {
		t.Errorf("100,000 more rows took %v more allocations", many-few)
	}
}

func TestLinksApplyToTwoFormats(t *testing.T) {
	for _, input := range []string{"a b\n", "id,sire,dam\nc,a,b\n", "digraph { a -> b }", `{"name":"a"}`} {
		err := Stream("f", strings.NewReader(input), &Options{Links: []string{"all"}}).Read(t.Context(), ignore)
		if err == nil || !strings.Contains(err.Error(), "links cannot be chosen") {
			t.Errorf("%q with links: %v", input, err)
		}
	}
}

// withHints returns the message of an error, followed by its hints as
// "Option=value when".
func withHints(err error) string {
	message := err.Error()
	var hinted *HintError
	if errors.As(err, &hinted) {
		for _, hint := range hinted.Hints {
			message += fmt.Sprintf(" [%s=%s %s]", hint.Option, hint.Value, hint.When)
		}
	}
	return message
}
