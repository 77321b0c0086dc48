package layout

import (
	"iter"

	"github.com/lcadb/lcadb/internal/store/chunk"
)

// The change log is a sequence of entries, oldest first: the generation that a
// commit made, the digest before it, the length of its changes, and those.
const (
	logHeader = 8 + len(Digest{}) + 4
	minLog    = 1 << 20
	maxLog    = 1 << 30
)

// A LogEntry is one commit. Its changes are in the form of record.Change.
type LogEntry struct {
	Generation uint64
	Before     Digest
	Changes    []byte
}

// LogBudget returns the bytes of log that a file keeps: a tenth of its size,
// and at least 1 MiB.
func (r *Reader) LogBudget() int64 { return min(max(minLog, r.tx.Size()/10), maxLog) }

// Log yields the newest entries that fit in the given number of bytes, oldest
// first. Their changes are the reader's.
func (r *Reader) Log(bytes int64) iter.Seq[LogEntry] {
	return func(yield func(LogEntry) bool) {
		c := &r.col[colLog]
		for off := int64(0); off < c.Len(); {
			header := c.Bytes(off, logHeader, nil)
			start, n := off+int64(logHeader), int64(le.Uint32(header[logHeader-4:]))
			if n > maxLog || start+n > c.Len() {
				chunk.Failf("an entry runs past the end of the log")
			}
			if c.Len()-off <= bytes && !yield(LogEntry{le.Uint64(header), Digest(header[8:]), c.Bytes(start, int(n), nil)}) {
				return
			}
			off = start + n
		}
	}
}

// AddLog appends an entry.
func (w *Writer) AddLog(e LogEntry) {
	header := append(le.AppendUint64(make([]byte, 0, logHeader), e.Generation), e.Before[:]...)
	w.col[colLog].Write(le.AppendUint32(header, uint32(len(e.Changes))))
	w.col[colLog].Write(e.Changes)
}

// CopyLog replaces the log with the newest entries of another that fit in the
// given number of bytes.
func (w *Writer) CopyLog(from *Reader, bytes int64) {
	w.Drop(Log)
	for e := range from.Log(bytes) {
		w.AddLog(e)
	}
}
