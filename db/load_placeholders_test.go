package db_test

import (
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// household returns a GEDCOM file of one family, whose father may be "".
func household(father, children string) *source.Source {
	people, family := "", "0 @F1@ FAM\n"
	if father != "" {
		people = "0 @" + father + "@ INDI\n"
		family += "1 HUSB @" + father + "@\n"
	}
	for child := range strings.FieldsSeq(children) {
		people += "0 @" + child + "@ INDI\n"
		family += "1 CHIL @" + child + "@\n"
	}
	return source.Stream("f.ged", strings.NewReader("0 HEAD\n1 CHAR UTF-8\n"+people+family+"0 TRLR\n"), nil)
}

func TestPlaceholdersThroughAppends(t *testing.T) {
	update := db.AppendOptions{Update: true}
	for name, c := range map[string]struct {
		first, second, want *source.Source
		opts                db.AppendOptions
	}{
		"again":                 {household("", "b c"), household("", "b c"), household("", "b c"), db.AppendOptions{}},
		"updated again":         {household("", "b c"), household("", "b c"), household("", "b c"), update},
		"a father is found":     {household("", "b c"), household("p", "b c"), household("p", "b c"), db.AppendOptions{}},
		"updated with a father": {household("", "b c"), household("p", "b c"), household("p", "b c"), update},
		"a file knows less":     {household("p", "b c"), household("", "b c"), household("p", "b c"), db.AppendOptions{}},
		"a sibling's sibling":   {household("", "b c"), household("", "d c"), household("", "b c d"), db.AppendOptions{}},
		"renamed by an update":  {household("", "b c"), household("", "a b c"), household("", "a b c"), update},
	} {
		t.Run(name, func(t *testing.T) {
			d := dbtest.Open(t, dbtest.File(t, c.first, build.Options{}), nil)
			dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Append(c.second, &c.opts) }))
			got, want := dbtest.Info(t, d), dbtest.Info(t, dbtest.Build(t, c.want, build.Options{}))
			if got.Digest != want.Digest {
				t.Errorf("%d vertices and %d edges, unlike a fresh build of %d and %d", got.Vertices, got.Edges, want.Vertices, want.Edges)
			}
		})
	}
}

func TestPlaceholdersKeepFilesApart(t *testing.T) {
	d := dbtest.Open(t, dbtest.File(t, household("", "a b"), build.Options{}), nil)
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Append(household("", "x y"), nil) }))
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return b.Append(household("", "a b"), &db.AppendOptions{Prefix: "p:"}) }))
	for pair, want := range map[[2]string]string{{"a", "x"}: "", {"a", "p:a"}: "", {"x", "y"}: "x#father", {"p:a", "p:b"}: "p:a#father"} {
		if got, err := d.LCA(pair[:]...); got != want || err != nil {
			t.Errorf("the LCA of %q is %q, %v; want %q", pair, got, err, want)
		}
	}
}
