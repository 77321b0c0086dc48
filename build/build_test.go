package build_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/fields"
)

// A fixture is a database whose stored sections a test can read.
type fixture struct {
	*db.DB
	t    *testing.T
	path string
}

func newFixture(t *testing.T, edges string) fixture {
	t.Helper()
	path := dbtest.File(t, source.Stream("test.edges", strings.NewReader(edges), nil), build.Options{})
	return fixture{dbtest.Open(t, path, nil), t, path}
}

// expect compares the file with want, which lists the vertices by position as
// name:depth, with the retired ones in brackets. It also verifies the file.
func (f fixture) expect(want string) {
	f.t.Helper()
	var vertices []string
	dbtest.Inspect(f.t, f.DB, f.path, func(r *layout.Reader) {
		for p := range r.Count() {
			text := fmt.Sprintf("%s:%d", r.Name(p), r.Depth(p))
			if r.Retired(p) {
				text = "[" + text + "]"
			}
			vertices = append(vertices, text)
		}
		known := func(layout.Section) bool { return false }
		report := func(s layout.Section, err error) { f.t.Errorf("section %v: %v", s, err) }
		dbtest.Must(f.t, build.Verify(f.t.Context(), r, known, report))
	})
	if got := strings.Join(vertices, " "); got != want {
		f.t.Fatalf("got %s, want %s", got, want)
	}
}

func (f fixture) update(change func(*db.Batch) error) {
	f.t.Helper()
	dbtest.Must(f.t, f.Update(change))
}

func (f fixture) compact() {
	f.t.Helper()
	dbtest.Must(f.t, f.Compact(f.t.Context(), nil))
}

func TestPositionsAfterEachOperation(t *testing.T) {
	f := newFixture(t, "r a\nr b\na m\nb m\n")
	f.expect("r:0 a:1 b:1 m:2")

	f.update(func(b *db.Batch) error { return b.Add("x", "m") })
	f.expect("r:0 a:1 b:1 m:2 x:3")

	f.update(func(b *db.Batch) error { return b.SetLabel("a", "A") })
	f.expect("r:0 a:1 b:1 m:2 x:3")

	f.update(func(b *db.Batch) error { return b.Add("b", "a") })
	f.expect("r:0 a:1 [b:1] [m:2] [x:3] b:2 m:3 x:4")

	f.update(func(b *db.Batch) error { return b.Remove("x") })
	f.expect("r:0 a:1 [b:1] [m:2] [x:3] b:2 m:3 [x:4]")

	f.compact()
	f.expect("r:0 a:1 b:2 m:3")
}

func TestNumbersAndDatesAreNotMixed(t *testing.T) {
	f := newFixture(t, "a b\n")
	addWeighted := func(name, weight string) error {
		return f.Update(func(b *db.Batch) error {
			return b.Put(index.Record{Name: name, Parents: []index.Link{{Parent: "a", Weight: weight}}})
		})
	}
	dbtest.Must(t, addWeighted("c", "7"))
	if err := addWeighted("d", "2001-02-03"); !errors.Is(err, index.ErrInvalid) {
		t.Errorf("got %v, want ErrInvalid", err)
	}
	f.expect("a:0 b:1 c:1")
}

func TestEveryFieldIsWritten(t *testing.T) {
	starts := map[string]string{"new": "parent other\n", "stored": "parent " + fields.Name + "\n"}
	for field, sample := range fields.Each {
		for start, edges := range starts {
			t.Run(field+"/"+start, func(t *testing.T) {
				f := newFixture(t, edges)
				want := sample
				if len(want.Parents) == 0 {
					// Keeping the parent makes Apply amend a stored vertex in place.
					want.Parents = []index.Link{{Parent: "parent"}}
				}
				check := func(after string) {
					var got index.Record
					dbtest.Inspect(t, f.DB, f.path, func(r *layout.Reader) { r.Record(r.Find(fields.Name), &got) })
					if !fields.Equal(got, want) {
						t.Errorf("after %s: got %+v, want %+v", after, got, want)
					}
				}
				f.update(func(b *db.Batch) error { return b.Set(want) })
				check("Apply")
				f.compact()
				check("Rewrite")
			})
		}
	}
}
