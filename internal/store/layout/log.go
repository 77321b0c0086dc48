package layout

import (
	"iter"

	"github.com/lcadb/lcadb/internal/store/chunk"
)

// The change log is a sequence of entries, oldest first:
//
//	 0  u64       the generation that the commit made
//	 8  32 bytes  the digest before it
//	40  u32       the length of the changes, plus logSkips if the next field is there
//	44  u64       the generations skipped, only if there are any
//	              the changes
const (
	logBeforeAt    = 8
	logLengthAt    = logBeforeAt + len(Digest{})
	logHeader      = logLengthAt + 4
	logSkips       = 1 << 31
	logSkippedSize = 8
)

// The bounds of LogBudget.
const (
	minLog = 1 << 20
	maxLog = 1 << 30
)

// A LogEntry is one commit. Its changes are in the form of record.Change.
type LogEntry struct {
	Generation uint64
	// Skipped counts the generations that the entry passes over. It is 0 unless the
	// entry came from a delta that did not tell its generations apart.
	Skipped uint64
	Before  Digest
	Changes []byte
}

// Since returns the generation that the entry applies to.
func (e *LogEntry) Since() uint64 { return e.Generation - e.Skipped - 1 }

// Size returns the bytes that the entry takes in the log.
func (e *LogEntry) Size() int64 {
	size := int64(logHeader) + int64(len(e.Changes))
	if e.Skipped > 0 {
		size += logSkippedSize
	}
	return size
}

// LogBudget returns the bytes of log that a file keeps: a tenth of its size,
// and at least 1 MiB.
func (r *Reader) LogBudget() int64 { return min(max(minLog, r.tx.Size()/10), maxLog) }

// Log yields the newest entries that fit in the given number of bytes, oldest
// first. Their changes belong to the reader.
func (r *Reader) Log(bytes int64) iter.Seq[LogEntry] {
	return func(yield func(LogEntry) bool) {
		c := &r.col[colLog]
		for off := int64(0); off < c.Len(); {
			header := c.Bytes(off, logHeader, nil)
			start := off + int64(logHeader)
			n := int64(le.Uint32(header[logLengthAt:]))
			skips := n&logSkips != 0
			if skips {
				n -= logSkips
				start += logSkippedSize
			}
			if n > maxLog || start+n > c.Len() {
				chunk.Failf("an entry runs past the end of the log")
			}
			if c.Len()-off <= bytes {
				entry := LogEntry{
					Generation: le.Uint64(header),
					Before:     Digest(header[logBeforeAt:]),
					Changes:    c.Bytes(start, int(n), nil),
				}
				if skips {
					entry.Skipped = le.Uint64(c.Bytes(start-logSkippedSize, logSkippedSize, nil))
				}
				if !yield(entry) {
					return
				}
			}
			off = start + n
		}
	}
}

// AddLog appends an entry.
func (w *Writer) AddLog(e LogEntry) {
	header := le.AppendUint64(make([]byte, 0, logHeader), e.Generation)
	header = append(header, e.Before[:]...)
	if e.Skipped == 0 {
		header = le.AppendUint32(header, uint32(len(e.Changes)))
	} else {
		header = le.AppendUint32(header, uint32(len(e.Changes))+logSkips)
		header = le.AppendUint64(header, e.Skipped)
	}
	w.col[colLog].Write(header)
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
