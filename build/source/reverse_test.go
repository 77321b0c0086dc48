package source

import (
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/fields"
)

func TestReverseKeepsEveryField(t *testing.T) {
	for field, sample := range fields.Each {
		if field == "Parents" || field == "Selfed" { // these describe the edges
			continue
		}
		got := index.Record{Name: fields.Name}
		emit := reversed(func(e *Entry) error {
			if e.Name == fields.Name {
				got.Merge(&e.Record)
			}
			return nil
		})
		entry := Entry{Record: sample}
		entry.Parents = []index.Link{{Parent: "above"}}
		if err := emit(&entry); err != nil || !fields.Equal(got, sample) {
			t.Errorf("%s: got %+v, %v", field, got, err)
		}
	}
}
