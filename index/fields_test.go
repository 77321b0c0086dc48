package index_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/fields"
)

func TestMergeCarriesEveryField(t *testing.T) {
	for field, sample := range fields.Each {
		got := index.Record{Name: fields.Name}
		for _, other := range []index.Record{sample, sample, {Name: fields.Name}} {
			got.Merge(&other)
			if !fields.Equal(got, sample) {
				t.Errorf("%s: after merging %+v, got %+v", field, other, got)
			}
		}
	}
}

// eachLeaf calls f on every string, number and flag within a value.
func eachLeaf(path string, value reflect.Value, f func(path string, leaf reflect.Value)) {
	switch value.Kind() {
	case reflect.Slice:
		eachLeaf(path, value.Index(0), f)
	case reflect.Struct:
		for i := range value.NumField() {
			eachLeaf(path+"."+value.Type().Field(i).Name, value.Field(i), f)
		}
	default:
		f(path, value)
	}
}

func TestDigestCoversEveryField(t *testing.T) {
	r := fields.Full()
	full := r.Digest()
	eachLeaf("Record", reflect.ValueOf(&r).Elem(), func(path string, leaf reflect.Value) {
		saved := reflect.ValueOf(leaf.Interface())
		leaf.SetZero()
		if r.Digest() == full {
			t.Errorf("the digest ignores %s", path)
		}
		leaf.Set(saved)
	})
}

func TestCheckCoversEveryField(t *testing.T) {
	r := fields.Full()
	if err := r.Check(); err != nil {
		t.Fatal(err)
	}
	eachLeaf("Record", reflect.ValueOf(&r).Elem(), func(path string, leaf reflect.Value) {
		saved := reflect.ValueOf(leaf.Interface())
		switch leaf.Kind() {
		case reflect.Bool:
			return // both values are valid
		case reflect.String:
			leaf.SetString(strings.Repeat("1", index.MaxName+1))
		case reflect.Uint8:
			leaf.SetUint(leaf.Uint() + 1) // the sample has the greatest valid value
		default:
			t.Fatalf("this test knows no invalid value for %s", path)
		}
		if r.Check() == nil {
			t.Errorf("Check accepts an invalid %s", path)
		}
		leaf.Set(saved)
	})
}
