package db_test

import (
	"bytes"
	"errors"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/fields"
	"github.com/lcadb/lcadb/query"
)

// These tests loop over the fields of index.Record, so they fail when a new one
// is lost on any way into or out of a database.

func (d *liveDB) put(r index.Record) {
	d.t.Helper()
	d.must(d.Update(func(b *db.Batch) error { return b.Put(r) }))
}

func wantRecord(t *testing.T, d *db.DB, after string, want index.Record) {
	t.Helper()
	dbtest.View(t, d, func(v *query.View) error {
		id, err := v.Lookup(want.Name)
		if err != nil {
			return err
		}
		got, err := v.Record(id)
		if !fields.Equal(got, want) {
			t.Errorf("after %s the record is %+v, want %+v", after, got, want)
		}
		return err
	})
}

func TestEveryFieldIsStoredAndShipped(t *testing.T) {
	bare := index.Record{Name: fields.Name}
	for field, sample := range fields.Each {
		t.Run(field, func(t *testing.T) {
			d := newLiveDB(t, build.Options{})
			d.put(bare)
			replica := newReplica(t, d.DB)

			d.put(sample)
			wantRecord(t, d.DB, "Put", sample)
			d.put(bare)
			wantRecord(t, d.DB, "a Put without it", sample)
			d.must(d.Compact(t.Context(), nil))
			wantRecord(t, d.DB, "compaction", sample)

			wantRecord(t, dbtest.Open(t, newReplica(t, d.DB), nil), "a snapshot", sample)
			d.must(restoreTo(replica, deltaOf(t, d.DB, 1), false))
			wantRecord(t, dbtest.Open(t, replica, nil), "a delta", sample)

			for _, r := range []index.Record{bare, fields.Full(), sample} {
				d.must(d.Update(func(b *db.Batch) error { return b.Set(r) }))
				wantRecord(t, d.DB, "Set", r)
			}
		})
	}
}

// appendRecord appends a source that holds r.
func (d *liveDB) appendRecord(r index.Record, opts *db.AppendOptions) {
	d.t.Helper()
	from := dbtest.Open(d.t, filepath.Join(d.t.TempDir(), "from.lcadb"), nil)
	d.must(from.Update(func(b *db.Batch) error { return b.Put(r) }))
	var text bytes.Buffer
	d.must(from.Export(d.t.Context(), &text, source.JSONL))
	d.must(d.Update(func(b *db.Batch) error { return b.Append(source.Stream("g.jsonl", &text, nil), opts) }))
}

// appendRules says how an append treats each field. A new field needs an entry.
var appendRules = map[string]struct {
	prefixed any                 // the sample's value under the prefix "x/"
	stored   func(*index.Record) // sets another value, to be stored first
	merged   any                 // what that becomes when the sample is appended
}{
	"Parents": {
		[]index.Link{{Parent: "x/parent", Weight: "7"}},
		func(r *index.Record) { r.Parents = []index.Link{{Parent: "a"}} },
		[]index.Link{{Parent: "a"}, {Parent: "parent", Weight: "7"}},
	},
	"Label":      {"A Label", func(r *index.Record) { r.Label = "old" }, "old"},
	"Aliases":    {[]string{"x/alias"}, func(r *index.Record) { r.Aliases = []string{"a"} }, []string{"a", "alias"}},
	"ReplacedBy": {[]string{"x/newer"}, func(r *index.Record) { r.ReplacedBy = []string{"a"} }, []string{"a", "newer"}},
	"Sex":        {index.Female, func(r *index.Record) { r.Sex = index.Male }, index.Male},
	"Selfed":     {true, func(r *index.Record) { r.Selfed = false }, true},
	"Attributes": {
		[]index.Attribute{{Key: "rank", Value: "species"}},
		func(r *index.Record) { r.Attributes = []index.Attribute{{Key: "rank", Value: "genus"}} },
		[]index.Attribute{{Key: "rank", Value: "genus"}},
	},
	"Links": {
		[]index.NamedLink{{Kind: "partner", To: "x/other"}},
		func(r *index.Record) { r.Links = []index.NamedLink{{Kind: "likes", To: "a"}} },
		[]index.NamedLink{{Kind: "likes", To: "a"}, {Kind: "partner", To: "other"}},
	},
}

func withField(r index.Record, field string, value any) index.Record {
	reflect.ValueOf(&r).Elem().FieldByName(field).Set(reflect.ValueOf(value))
	return r
}

func TestEveryFieldIsAppended(t *testing.T) {
	for field, sample := range fields.Each {
		t.Run(field, func(t *testing.T) {
			rule, ok := appendRules[field]
			if !ok {
				t.Fatal("see to the field in prefixed and loader.mergeWithStored, and add it to appendRules")
			}
			d := newLiveDB(t, build.Options{})
			d.appendRecord(sample, &db.AppendOptions{Prefix: "x/"})
			want := withField(index.Record{Name: "x/" + sample.Name}, field, rule.prefixed)
			if want.Selfed {
				want = withField(want, "Parents", appendRules["Parents"].prefixed)
			}
			wantRecord(t, d.DB, "an append with a prefix", want)

			d.put(index.Record{Name: sample.Name})
			d.appendRecord(sample, nil)
			wantRecord(t, d.DB, "an append to a bare vertex", sample)

			stored := sample
			rule.stored(&stored)
			d.must(d.Update(func(b *db.Batch) error { return b.Set(stored) }))
			d.appendRecord(sample, nil)
			wantRecord(t, d.DB, "an append to another value", withField(sample, field, rule.merged))
		})
	}
}

func TestFamilyFileMayNotReuseAnID(t *testing.T) {
	const stored = "0 @I1@ INDI\n1 NAME Ann\n1 SEX F\n"
	for person, reason := range map[string]string{
		stored:                      "",
		"0 @I1@ INDI\n1 NAME ANN\n": "",
		"0 @I1@ INDI\n1 NAME Bea\n": `is "Bea" here and was "Ann"`,
		"0 @I1@ INDI\n1 SEX M\n":    "is male here and was female",
	} {
		d := newLiveDB(t, build.Options{})
		add := func(person string, opts *db.AppendOptions) error {
			src := source.Stream("x.ged", strings.NewReader("0 HEAD\n"+person+"0 TRLR\n"), nil)
			return d.Update(func(b *db.Batch) error { return b.Append(src, opts) })
		}
		d.must(add(stored, nil))
		err := add(person, nil)
		if reason == "" {
			d.must(err)
			continue
		}
		wantRefusal(t, err, db.ErrInvalid, reason)

		var hinted *source.HintError
		if !errors.As(err, &hinted) || len(hinted.Hints) != 2 || hinted.Hints[0].Option != "Update" || hinted.Hints[1].Option != "Prefix" {
			t.Errorf("%v has the hints %+v", err, hinted)
		}
		d.must(add(person, &db.AppendOptions{Prefix: "x/"}))
		d.must(add(person, &db.AppendOptions{Update: true}))
	}
}
