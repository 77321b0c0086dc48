// Package fields gives tests a sample of every field of a record. A test that
// loops over [Each] covers a new field without being changed, and so fails when
// an encoding, a copy, a merge or a comparison forgets it.
package fields

import (
	"fmt"
	"reflect"

	"github.com/lcadb/lcadb/index"
)

// Name is the name of every sample record.
const Name = "vertex"

// Full returns a valid record in which every field is set, as a database would
// return it. Give a new field of index.Record a value here: [Each] panics until
// it has one.
func Full() index.Record {
	return index.Record{
		Name:       Name,
		Parents:    []index.Link{{Parent: "parent", Weight: "7"}},
		Label:      "A Label",
		Aliases:    []string{"alias"},
		ReplacedBy: []string{"newer"},
		Sex:        index.Female,
		Selfed:     true,
		Attributes: []index.Attribute{{Key: "rank", Value: "species"}},
		Links:      []index.NamedLink{{Kind: "partner", To: "other"}},
	}
}

// Each yields the name of each field but Name, and a record that has only its
// name and that field set. The sample of Selfed also has a parent, without which
// a database does not keep it.
func Each(yield func(field string, r index.Record) bool) {
	recordType := reflect.TypeFor[index.Record]()
	for i := range recordType.NumField() {
		field := recordType.Field(i).Name
		full := Full()
		value := reflect.ValueOf(full).Field(i)
		mustBeSet(field, value)
		if field == "Name" {
			continue
		}

		sample := index.Record{Name: Name}
		reflect.ValueOf(&sample).Elem().Field(i).Set(value)
		if sample.Selfed {
			sample.Parents = full.Parents
		}
		if !yield(field, sample) {
			return
		}
	}
}

// mustBeSet panics if any part of a value is zero or empty.
func mustBeSet(path string, value reflect.Value) {
	if value.IsZero() || value.Kind() == reflect.Slice && value.Len() == 0 {
		panic(fmt.Sprintf("fields.Full gives no value to Record.%s", path))
	}
	switch value.Kind() {
	case reflect.Slice:
		mustBeSet(path, value.Index(0))
	case reflect.Struct:
		for i := range value.NumField() {
			mustBeSet(path+"."+value.Type().Field(i).Name, value.Field(i))
		}
	}
}

// Equal reports whether two records agree in every field. An empty list equals a
// nil one.
func Equal(a, b index.Record) bool {
	return reflect.DeepEqual(withNilLists(a), withNilLists(b))
}

func withNilLists(r index.Record) index.Record {
	record := reflect.ValueOf(&r).Elem()
	for i := range record.NumField() {
		field := record.Field(i)
		if field.Kind() == reflect.Slice && field.Len() == 0 {
			field.SetZero()
		}
	}
	return r
}
