package record_test

import (
	"testing"

	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/internal/testkit/fields"
)

func TestEncodingKeepsEveryField(t *testing.T) {
	for field, sample := range fields.Each {
		got := fields.Full() // decoding must also clear what the sample lacks
		decoder := record.NewDecoder(record.Append(nil, &sample))
		decoder.Record(&got)
		if decoder.Err() != nil || decoder.More() || !fields.Equal(got, sample) {
			t.Errorf("%s: got %+v, error %v", field, got, decoder.Err())
		}
	}
}

func TestUnknownSexIsMalformed(t *testing.T) {
	r := fields.Full()
	r.Sex++ // it still fits in the bits of the sex
	decoder := record.NewDecoder(record.Append(nil, &r))
	decoder.Record(&r)
	if decoder.Err() == nil {
		t.Errorf("decoded sex %d", r.Sex)
	}
}
