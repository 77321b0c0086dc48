package dbtest

import (
	"reflect"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/fields"
)

// The model names the fields of a record one by one, so that it shares no code
// with the database. This test fails when it forgets one.
func TestModelCoversEveryField(t *testing.T) {
	bare := index.Record{Name: fields.Name}
	for field, sample := range fields.Each {
		m := Model{}
		m.Put(sample)
		if got := m[fields.Name]; !fields.Equal(got, sample) {
			t.Errorf("Put does not copy %s: got %+v", field, got)
		}
		m.Put(bare)
		if got := m[fields.Name]; !fields.Equal(got, sample) {
			t.Errorf("Put does not keep the old %s: got %+v", field, got)
		}
		m.Set(bare)
		if got := m[fields.Name]; !fields.Equal(got, bare) {
			t.Errorf("Set does not clear %s: got %+v", field, got)
		}
	}
}

func TestModelComparesEveryField(t *testing.T) {
	for field, sample := range fields.Each {
		without := sample
		reflect.ValueOf(&without).Elem().FieldByName(field).SetZero()
		if (Model{fields.Name: sample}).Equal(Model{fields.Name: without}) {
			t.Errorf("Equal ignores %s", field)
		}
	}
}
