package record

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
)

var changes = []Change{
	{Record: index.Record{Name: "a"}},
	{Record: index.Record{Name: "a"}, Removed: true},
	{Record: index.Record{Name: strings.Repeat("é", 200), Sex: index.Male}},
	{Record: index.Record{
		Name: "c", Label: "Sea", Sex: index.Female, Selfed: true, Aliases: []string{"x", "y"}, ReplacedBy: []string{"z"},
		Parents: []index.Link{{Parent: "b"}, {Parent: "a", Weight: "2"}, {Parent: "a", Weight: "1"}},
	}},
}

func decode(b []byte) (c Change, err error) {
	d := NewDecoder(b)
	d.Change(&c)
	return c, d.Err()
}

func TestRoundTrip(t *testing.T) {
	for _, want := range changes {
		b := AppendChange(nil, &want)
		if got, err := decode(b); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
		for n := range b {
			if _, err := decode(b[:n]); !errors.Is(err, index.ErrCorrupt) {
				t.Errorf("%d of %d bytes: got %v, want ErrCorrupt", n, len(b), err)
			}
		}
	}
}

func TestDigestIgnoresOrder(t *testing.T) {
	var forward, backward index.Digest
	for _, c := range changes {
		forward.Add(c.Digest())
	}
	for _, c := range slices.Backward(changes) {
		c.Parents = slices.Clone(c.Parents)
		slices.Reverse(c.Parents)
		backward.Add(c.Digest())
	}
	if forward != backward || forward == (index.Digest{}) {
		t.Errorf("forward %v, backward %v", forward, backward)
	}
	for _, c := range changes {
		forward.Sub(c.Digest())
	}
	if forward != (index.Digest{}) {
		t.Errorf("with every record taken away, %v is left", forward)
	}
}

func TestDigestTellsFieldsApart(t *testing.T) {
	seen := map[index.Digest]bool{}
	for _, r := range []index.Record{
		{}, {Label: "x"}, {Aliases: []string{"x"}}, {ReplacedBy: []string{"x"}}, {Sex: index.Male}, {Selfed: true},
		{Parents: []index.Link{{Parent: "x1"}}}, {Parents: []index.Link{{Parent: "x", Weight: "1"}}},
	} {
		r.Name = "a"
		if seen[r.Digest()] {
			t.Errorf("%+v has the digest of another record", r)
		}
		seen[r.Digest()] = true
	}
}

func FuzzDecoder(f *testing.F) {
	for _, c := range changes {
		f.Add(AppendChange(nil, &c))
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		c, err := decode(b)
		if errors.Is(err, index.ErrCorrupt) {
			return
		}
		if again, err := decode(AppendChange(nil, &c)); err != nil || !reflect.DeepEqual(again, c) {
			t.Errorf("%+v came back as %+v, %v", c, again, err)
		}
	})
}
