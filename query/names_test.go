package query_test

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

func hexName(prefix string, digits int) string {
	return prefix + strings.Repeat("0", digits-len(prefix))
}

// viewOfNames calls f on made-up vertices whose names, aliases and labels clash.
func viewOfNames(t *testing.T, f func(*query.View)) {
	t.Helper()
	d := dbtest.Open(t, filepath.Join(t.TempDir(), "names.lcadb"), nil)
	err := d.Update(func(b *db.Batch) (err error) {
		for _, r := range []index.Record{
			{Name: "main"}, {Name: "café"}, {Name: "fade99"},
			{Name: "n1", Aliases: []string{"main", "release"}},
			{Name: "n2", Label: "release"}, {Name: "n3", Label: "Beef"}, {Name: "n4", Label: "Émile Roux"},
			{Name: "t1", Label: "Twin"}, {Name: "t2", Label: "TWIN", Parents: []index.Link{{Parent: "t1"}}},
			{Name: hexName("beef", 40)}, {Name: hexName("abcd1", 40)}, {Name: hexName("abcd2", 64)},
		} {
			err = errors.Join(err, b.Put(r))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	dbtest.View(t, d, func(v *query.View) error {
		f(v)
		return nil
	})
}

func TestResolveTriesNameAliasLabelPrefix(t *testing.T) {
	viewOfNames(t, func(v *query.View) {
		for text, want := range map[string]string{
			"main": "main", "release": "n1", "RELEASE": "n2", "beef": "n3", "éMILE roux": "n4", "cafe\u0301": "café",
			"beef0": hexName("beef", 40), "ABCD1": hexName("abcd1", 40), "abcd2": hexName("abcd2", 64),
		} {
			id, err := v.Resolve(text)
			if got, _ := v.Name(id); got != want {
				t.Errorf("Resolve(%q) = %q, %v; want %q", text, got, err, want)
			}
			if _, err := v.Lookup(text); errors.Is(err, query.ErrUnknownVertex) == (text == want) {
				t.Errorf("Lookup(%q): %v; it takes exact names only", text, err)
			}
		}
	})
}

func TestResolveListsCandidatesCanonically(t *testing.T) {
	viewOfNames(t, func(v *query.View) {
		for text, want := range map[string][]string{"twin": {"t2", "t1"}, "abcd": {hexName("abcd1", 40), hexName("abcd2", 64)}} {
			var e *query.AmbiguousError
			_, err := v.Resolve(text)
			if !errors.As(err, &e) || !errors.Is(err, query.ErrUnknownVertex) || !slices.Equal(e.Candidates, want) {
				t.Errorf("Resolve(%q): %v; want %q", text, err, want)
			}
		}
	})
}

func TestResolveSuggestsNearNames(t *testing.T) {
	viewOfNames(t, func(v *query.View) {
		for text, want := range map[string][]string{
			"mian": {"main"}, "MAIN": {"main"}, "relase": {"release"}, "roux": {"Émile Roux"}, "n9": {"n1", "n2", "n3"},
			"fade":  {"fade99"},                                   // only 40 or 64 digits abbreviate
			"abc":   {hexName("abcd1", 40), hexName("abcd2", 64)}, // and to no fewer than four
			"zzzzz": nil, "": nil,
		} {
			var e *query.UnknownError
			if _, err := v.Resolve(text); !errors.As(err, &e) || e.Name != text || !slices.Equal(e.Near, want) {
				t.Errorf("Resolve(%q): %v; want %q", text, err, want)
			}
		}
	})
}
