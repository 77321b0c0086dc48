package dbtest

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query"
)

// In a numbered database, generation n holds exactly entries 0 to
// n-1, so a view alone shows whether a batch is lost or is there in part.

// Entries of a numbered database that take each way into the file.
const (
	SmallEntry = 6 // an incremental commit, with an edit
	LargeEntry = 7 // a rewrite
)

func nth(prefix string, n int) string { return prefix + strconv.Itoa(n) }

// bulk is the number of further vertices in entry n.
func bulk(n int) int {
	switch {
	case n%32 == LargeEntry:
		return 1100
	case n%4 == 1:
		return 70
	}
	return 0
}

// Entry returns batch n of a numbered database. It extends a trunk, hangs a leaf on it,
// gives the previous leaf a new parent, and relabels the root.
func Entry(n int) func(*db.Batch) error {
	return func(b *db.Batch) error {
		errs := []error{b.Add(nth("leaf", n), nth("trunk", n)), b.SetLabel("trunk0", strconv.Itoa(n))}
		if n > 0 {
			errs = append(errs, b.Add(nth("trunk", n), nth("trunk", n-1)), b.Add(nth("leaf", n-1), nth("trunk", n)))
		}
		for i := range bulk(n) {
			errs = append(errs, b.Add(nth(nth("bulk", n)+".", i)))
		}
		return errors.Join(errs...)
	}
}

// CheckNumbered returns an error unless v holds exactly the entries of its generation.
func CheckNumbered(v *query.View) error {
	entries, vertices := int(v.Generation()), 0
	for n := range entries {
		vertices += 2 + bulk(n)
		if err := checkEntry(v, n, entries-1); err != nil {
			return fmt.Errorf("entry %d of %d: %w", n, entries, err)
		}
	}
	if v.Len() != vertices {
		return fmt.Errorf("%d entries have %d vertices, want %d", entries, v.Len(), vertices)
	}
	return nil
}

func checkEntry(v *query.View, n, last int) error {
	leaf, err1 := v.Lookup(nth("leaf", n))
	tip, err2 := v.Lookup(nth("trunk", last))
	root, err3 := v.Lookup("trunk0")
	lca, err4 := v.LCA(leaf, tip)
	name, err5 := v.Name(lca)
	label, err6 := v.Label(root)
	r, err7 := v.Record(leaf)
	if err := errors.Join(err1, err2, err3, err4, err5, err6, err7); err != nil {
		return err
	}
	hasOwn := slices.ContainsFunc(r.Parents, func(l index.Link) bool { return l.Parent == nth("trunk", n) })
	if !hasOwn || name != nth("trunk", min(n+1, last)) || label != strconv.Itoa(last) {
		return fmt.Errorf("wrong parents %v, LCA %q or label %q", r.Parents, name, label)
	}
	return nil
}

// Numbered creates a numbered database of n entries, open for writing until the test ends.
func Numbered(tb testing.TB, n int) (d *db.DB, path string) {
	tb.Helper()
	path = filepath.Join(tb.TempDir(), "numbered.lcadb")
	d = Open(tb, path, nil)
	for i := range n {
		if err := d.Update(Entry(i)); err != nil {
			tb.Fatal(err)
		}
	}
	return d, path
}

// Entries checks a numbered database and returns how many entries it holds, which must be
// from least to most.
func Entries(tb testing.TB, d *db.DB, least, most int) (n int) {
	tb.Helper()
	View(tb, d, func(v *query.View) error {
		n = int(v.Generation())
		return CheckNumbered(v)
	})
	if n < least || n > most {
		tb.Fatalf("the numbered database has %d entries, want %d to %d", n, least, most)
	}
	return n
}
