package layout

import (
	"errors"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

func TestLogEntryPastTheEndIsCorrupt(t *testing.T) {
	w := NewWriter(Identity{})
	w.AddLog(LogEntry{Generation: 2, Changes: []byte("changes")})
	w.col[colLog].Edit(int64(logLengthAt), 1)[0]++
	var err error
	func() {
		defer chunk.Catch(&err)
		for e := range w.Log(maxLog) {
			t.Errorf("got the entry %+v", e)
		}
	}()
	if !errors.Is(err, index.ErrCorrupt) {
		t.Errorf("got %v, want ErrCorrupt", err)
	}
}
