package db_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// Offsets in an inflated snapshot, from docs/format.md.
const (
	snapshotVersionAt  = 8
	snapshotDigestAt   = 25
	snapshotVerticesAt = 57
	snapshotTablesAt   = 73
	snapshotLengthAt   = 139
	snapshotCRCAt      = 147
	snapshotBodyAt     = 151
)

// forge edits inflated bytes, makes both checksums right, and compresses.
func forge(tb testing.TB, inflated []byte, edit func([]byte)) []byte {
	tb.Helper()
	b := slices.Clone(inflated[:len(inflated)-sha256.Size])
	edit(b)
	binary.LittleEndian.PutUint32(b[snapshotCRCAt:], crc32.Checksum(b[:snapshotCRCAt], crc32.MakeTable(crc32.Castagnoli)))
	sum := sha256.Sum256(b)
	return zstd.EncodeTo(nil, append(b, sum[:]...))
}

// sampleStreams returns a snapshot of a small graph, and a delta that follows it.
func sampleStreams(tb testing.TB) (full, delta []byte) {
	d := dbtest.Open(tb, filepath.Join(tb.TempDir(), "writer.lcadb"), nil)
	dbtest.Must(tb, d.Update(func(b *db.Batch) error {
		return errors.Join(b.Add("B", "A"), b.Put(index.Record{
			Name: "C", Label: "see", Aliases: []string{"c"}, ReplacedBy: []string{"B"}, Sex: index.Female,
			Parents: []index.Link{{Parent: "B", Weight: "1"}, {Parent: "A", Weight: "2"}},
		}))
	}))
	full = snapshotOf(tb, d)
	dbtest.Must(tb, d.Update(func(b *db.Batch) error { return errors.Join(b.Remove("B"), b.Add("D", "C")) }))
	return full, deltaOf(tb, d, 1)
}

func isOnlyCorrupt(err error) bool {
	return errors.Is(err, db.ErrCorrupt) && !errors.Is(err, db.ErrInvalid) && !errors.Is(err, db.ErrCycle) && !errors.Is(err, db.ErrLimit)
}

func TestRestoreRefusesBadStreams(t *testing.T) {
	full, _ := sampleStreams(t)
	plain := inflate(t, full)
	put := func(at int, v uint64) []byte {
		return forge(t, plain, func(b []byte) { binary.LittleEndian.PutUint64(b[at:], v) })
	}
	swap := func(from, to string) []byte {
		return forge(t, plain, func(b []byte) {
			copy(b[snapshotBodyAt:], bytes.Replace(b[snapshotBodyAt:], []byte(from), []byte(to), 1))
		})
	}
	unhashed := slices.Clone(plain)
	unhashed[len(plain)-1]++
	dir := t.TempDir()
	path := filepath.Join(dir, "replica.lcadb")
	for _, c := range []struct {
		says   string
		stream []byte
	}{
		{"not an lcadb snapshot", nil},
		{"not an lcadb snapshot", []byte("parent child\n")},
		{"not an lcadb snapshot", zstd.EncodeTo(nil, []byte("a b\n"))},
		{"cut short", full[:len(full)-1]},
		{"cut short", put(snapshotLengthAt, 1<<60)[:40]},
		{"impossible length", put(snapshotLengthAt, 1<<60)},
		{"bytes after", slices.Concat(full, []byte{0})},
		{"bytes after", slices.Concat(full, []byte("\x50\x2a\x4d\x18\x00\x00\x00\x00"))}, // a skippable frame
		{"inflates past", zstd.EncodeTo(nil, slices.Concat(plain, make([]byte, 1<<20)))},
		{"does not inflate", []byte("\x28\xb5\x2f\xfd\x00\xa0\x01\x00\x00")}, // a window of 1 GiB
		{"SHA-256", zstd.EncodeTo(nil, unhashed)},
		{"version is unreadable", put(snapshotVersionAt, 2)},
		{"impossible", put(snapshotVerticesAt, 1<<30)},
		{"more than it declares", put(snapshotVerticesAt, 2)},
		{"less than it declares", put(snapshotVerticesAt, 4)},
		{"digest", put(snapshotDigestAt, 0)},
		{"twice", swap("\x01B", "\x01A")},
		{"cycle", swap("B\x01\x02", "B\x01\x01")},
		{"malformed", swap("B\x01\x02", "B\x01\x04")},
		{"weight", swap("\x011", "\x01x")},
	} {
		err := restoreTo(path, c.stream, false)
		wantRefusal(t, err, db.ErrCorrupt, c.says)
		if !isOnlyCorrupt(err) {
			t.Errorf("%v has a second class", err)
		}
	}
	wantRefusal(t, restoreTo(path, put(snapshotVersionAt, (1<<32-1-7)<<32|7), false), db.ErrNewerFormat, "format 7, and this release knows format 2")

	dropped := errors.New("the line dropped")
	for _, n := range []int{0, len(full) / 2, len(full)} {
		_, err := db.Restore(t.Context(), path, io.MultiReader(bytes.NewReader(full[:n]), iotest.ErrReader(dropped)), nil)
		if !errors.Is(err, dropped) || errors.Is(err, db.ErrCorrupt) {
			t.Errorf("a failed read after %d bytes: %v", n, err)
		}
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestRestoreRefusesBomb(t *testing.T) {
	corpus.SkipIfShort(t)
	full, delta := sampleStreams(t)
	path := filepath.Join(t.TempDir(), "replica.lcadb")
	dbtest.Must(t, restoreTo(path, full, false))
	// The delta, behind a change that the rest of it undoes, many times over.
	change := record.AppendChange(nil, &record.Change{Record: index.Record{Name: "D", Label: strings.Repeat("x", index.MaxName)}})
	block := append(binary.LittleEndian.AppendUint32(nil, uint32(len(change))), change...)
	plain := inflate(t, delta)
	plain = slices.Concat(plain[:snapshotBodyAt], bytes.Repeat(block, 12_000), plain[snapshotBodyAt:])
	bomb := forge(t, plain, func(b []byte) { binary.LittleEndian.PutUint64(b[snapshotLengthAt:], uint64(len(b)-snapshotBodyAt)) })
	wantRefusal(t, restoreTo(path, bomb, false), db.ErrLimit, "1000 times its size")
	_, err := db.Restore(t.Context(), path, bytes.NewReader(bomb), &db.RestoreOptions{Trust: true})
	dbtest.Must(t, err)
}

// FuzzRestore changes inflated bytes and makes their checksums right, so that
// what is tried is the decoder behind them.
func FuzzRestore(f *testing.F) {
	full, delta := sampleStreams(f)
	f.Add(inflate(f, full))
	f.Add(inflate(f, delta))
	path := filepath.Join(f.TempDir(), "replica.lcadb")
	dbtest.Must(f, restoreTo(path, full, false))
	f.Fuzz(func(t *testing.T, inflated []byte) {
		if len(inflated) < snapshotBodyAt+sha256.Size {
			return
		}
		err := restoreTo(path, forge(t, inflated, func([]byte) {}), false)
		switch {
		case err == nil:
			_, err = db.Check(t.Context(), path)
			dbtest.Must(t, errors.Join(err, restoreTo(path, full, false)))
		case !isOnlyCorrupt(err) && !errors.Is(err, db.ErrWrongBase) && !errors.Is(err, db.ErrNewerFormat):
			t.Fatal(err)
		}
	})
}
