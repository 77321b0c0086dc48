//go:build unix

package boltfile_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// patience is a wait that no test should use up.
const patience = time.Minute

// closedFile returns a numbered database that no handle has open.
func closedFile(t *testing.T, entries int) string {
	t.Helper()
	d, path := dbtest.Numbered(t, entries)
	expect(t, d.Close(), nil)
	return path
}

// sharedFile is closedFile, for a test that needs pins.
func sharedFile(t *testing.T, entries int) string {
	t.Helper()
	path := closedFile(t, entries)
	f, err := boltfile.Open(t.Context(), path, 0)
	expect(t, err, nil)
	defer f.Close()
	if !f.Shareable() {
		t.Skip("readers cannot work beside a writer here")
	}
	return path
}

func stat(t *testing.T, path string) os.FileInfo {
	t.Helper()
	info, err := os.Stat(path)
	expect(t, err, nil)
	return info
}

// commitAlone opens a writer for one entry, as the command does.
func commitAlone(t *testing.T, path string, n int) {
	t.Helper()
	d := dbtest.Open(t, path, &db.Options{Wait: patience})
	expect(t, errors.Join(d.Update(dbtest.Entry(n)), d.Close()), nil)
}

func TestWhoExcludesWhom(t *testing.T) {
	const noWait = -1
	reader := db.Options{ReadOnly: true, Wait: noWait}
	writer := db.Options{Wait: noWait}
	shared := db.Options{Shared: true, Wait: noWait}
	for _, c := range []struct {
		pins                     bool
		holder                   db.Options
		read, write, replacement error
	}{
		{true, reader, nil, nil, nil},
		{true, shared, nil, nil, nil},
		{true, writer, nil, db.ErrLocked, db.ErrLocked},
		{false, reader, nil, db.ErrLocked, nil},
		{false, shared, db.ErrLocked, db.ErrLocked, db.ErrLocked},
		{false, writer, db.ErrLocked, db.ErrLocked, db.ErrLocked},
	} {
		t.Run(fmt.Sprintf("pins %t, holder %+v", c.pins, c.holder), func(t *testing.T) {
			path := closedFile(t, 2)
			if c.pins {
				path = sharedFile(t, 2)
			} else {
				boltfile.WithoutPins(t)
			}
			holder := dbtest.Open(t, path, &c.holder)
			for opts, want := range map[db.Options]error{reader: c.read, writer: c.write} {
				d, err := db.Open(path, &opts)
				expect(t, err, want)
				if err == nil {
					expect(t, d.Close(), nil)
				}
			}
			_, err := db.Compact(t.Context(), path, &db.CompactOptions{Wait: noWait})
			expect(t, err, c.replacement)
			dbtest.Entries(t, holder, 2, 2)
		})
	}
}

// The reader has touched no chunk when the writer starts, so it would meet any page
// that was reused.
func TestWriterKeepsAPinnedCommit(t *testing.T) {
	path := sharedFile(t, 1)
	writer := dbtest.Open(t, path, nil)
	expect(t, writer.Update(dbtest.Entry(1)), nil)
	reader := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	file := stat(t, path)
	for n := 2; n <= small; n++ {
		expect(t, writer.Update(dbtest.Entry(n)), nil)
	}
	if !os.SameFile(file, stat(t, path)) {
		t.Error("the file was replaced")
	}
	dbtest.Entries(t, reader, 2, 2)
	_, err := reader.Check(t.Context())
	expect(t, err, nil)

	for _, want := range []bool{true, false} {
		if reloaded, err := reader.Reload(); reloaded != want || err != nil {
			t.Errorf("Reload is %t, %v; want %t", reloaded, err, want)
		}
		dbtest.Entries(t, reader, small+1, small+1)
	}
}

func TestNewWriterLeavesAnEarlierReaderBehind(t *testing.T) {
	path := sharedFile(t, 2)
	reader := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	file := stat(t, path)
	commitAlone(t, path, 2)
	if !os.SameFile(file, stat(t, path)) {
		t.Error("the file was copied, though the reader was on its newest commit")
	}
	for n := 3; n <= small; n++ {
		commitAlone(t, path, n)
	}
	dbtest.Entries(t, reader, 2, 2)
	_, err := reader.Check(t.Context())
	expect(t, err, nil)
	_, err = db.Check(t.Context(), path)
	expect(t, err, nil)
	wantEntries(t, dbtest.Open(t, path, nil), path, small+1)
}

func TestWasteUnderALongViewIsBounded(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, pins := range []bool{true, false} {
		t.Run(fmt.Sprint("pins ", pins), func(t *testing.T) {
			if !pins {
				boltfile.WithoutPins(t)
			}
			d, path := dbtest.Numbered(t, 2)
			end := holdView(d)
			for n := range corpus.Sized(400, 2500) {
				expect(t, d.Update(func(b *db.Batch) error { return b.Add(fmt.Sprint("extra", n)) }), nil)
				if size := stat(t, path).Size(); size > 4<<20 {
					t.Fatalf("the file has %d bytes after %d updates", size, n+1)
				}
			}
			expect(t, end(), nil)
		})
	}
}

func TestSharedHandleFollowsEveryChange(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, pause := range []time.Duration{0, 30 * time.Millisecond} { // busy, and idle
		path := sharedFile(t, 1)
		follower := dbtest.Open(t, path, &db.Options{Shared: true, ReadOnly: true})
		app := dbtest.Open(t, path, &db.Options{Shared: true, Wait: patience})
		for n := 1; n <= large+1; n++ {
			if n%2 == 0 {
				commitAlone(t, path, n)
			} else {
				expect(t, app.Update(dbtest.Entry(n)), nil)
			}
			if n%3 == 0 {
				_, err := db.Compact(t.Context(), path, &db.CompactOptions{Wait: patience})
				expect(t, err, nil)
			}
			for range 2 {
				dbtest.Entries(t, follower, n+1, n+1)
				dbtest.Entries(t, app, n+1, n+1)
				time.Sleep(pause / 2)
			}
		}
	}
}

func TestConcurrentWritersTakeTurns(t *testing.T) {
	corpus.SkipIfShort(t)
	path := sharedFile(t, 1)
	const writers, each = 4, 5
	ctx, stop := context.WithCancel(t.Context())
	defer stop()

	// This one commits in a loop, and must not starve the others.
	var busy, others errgroup.Group
	commits := 0
	app := dbtest.Open(t, path, &db.Options{Shared: true, Wait: patience})
	busy.Go(func() error {
		for ; ctx.Err() == nil; commits++ {
			if err := app.Update(func(b *db.Batch) error { return b.Add(fmt.Sprint("busy", commits)) }); err != nil {
				return err
			}
		}
		return nil
	})
	for w := range writers {
		others.Go(func() error {
			for n := range each {
				d, err := db.Open(path, &db.Options{Wait: patience, Shared: w%2 == 0})
				if err != nil {
					return err
				}
				err = d.Update(func(b *db.Batch) error { return b.Add(fmt.Sprint("writer", w, "-", n)) })
				if err := errors.Join(err, d.Close()); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := others.Wait()
	stop()
	expect(t, errors.Join(err, busy.Wait()), nil)
	dbtest.View(t, app, func(v *query.View) error {
		if want := uint64(1 + commits + writers*each); v.Generation() != want {
			return fmt.Errorf("the generation is %d, want %d", v.Generation(), want)
		}
		return nil
	})
}

func TestWaitEndsWithItsContext(t *testing.T) {
	path := sharedFile(t, 1)
	dbtest.Open(t, path, nil)
	app := dbtest.Open(t, path, &db.Options{Shared: true, Wait: patience})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = db.WithProgress(ctx, func(stage string, _, _ int64) {
		if stage == db.WaitingStage {
			cancel()
		}
	})
	expect(t, app.UpdateContext(ctx, dbtest.Entry(1)), context.Canceled)
}

func TestFailedCompactionIsVisible(t *testing.T) {
	d, path := dbtest.Numbered(t, 2)
	failing := true
	boltfile.BeforeSwap(t, func(string) error {
		if failing {
			return syscall.EROFS
		}
		return nil
	})
	var warning error
	ctx := db.WithWarnings(t.Context(), func(err error) { warning = err })
	for n := 0; warning == nil && n < 1000; n++ {
		label := strings.Repeat(fmt.Sprint(n%10), 4000)
		expect(t, d.UpdateContext(ctx, func(b *db.Batch) error { return b.SetLabel("leaf1", label) }), nil)
	}
	expect(t, warning, syscall.EROFS)
	expect(t, d.Close(), nil)

	d = dbtest.Open(t, path, nil)
	if got := dbtest.Info(t, d).CompactionError; !strings.Contains(got, syscall.EROFS.Error()) {
		t.Errorf("another handle sees %q", got)
	}
	failing = false
	expect(t, d.Compact(t.Context(), nil), nil)
	if got := dbtest.Info(t, d).CompactionError; got != "" {
		t.Errorf("after a compaction it is %q", got)
	}
}

func TestMovedFileIsNamedAsSuch(t *testing.T) {
	d, path := dbtest.Numbered(t, small)
	expect(t, os.Rename(path, filepath.Join(t.TempDir(), "moved")), nil)
	for _, err := range []error{d.Update(dbtest.Entry(small)), d.Compact(t.Context(), nil)} {
		if err == nil || errors.Is(err, db.ErrLocked) || !strings.Contains(err.Error(), "moved or deleted") {
			t.Errorf("got %v", err)
		}
	}
}

func TestWindowsPathTrimsOnClose(t *testing.T) {
	boltfile.CloseToRename(t)
	d, path := dbtest.Numbered(t, 3)
	used := dbtest.Info(t, d).Bytes
	expect(t, errors.Join(os.Truncate(path, 16<<20), d.Close()), nil)
	if size := stat(t, path).Size(); size != used {
		t.Errorf("the file has %d bytes, want %d", size, used)
	}
	wantEntries(t, dbtest.Open(t, path, nil), path, 3)
}

func TestRefusedRenameIsLocked(t *testing.T) {
	boltfile.CloseToRename(t)
	path := closedFile(t, 2)
	boltfile.RefuseRenames(t)
	boltfile.BeforeSwap(t, func(step string) error {
		if step == "rename" {
			return syscall.EACCES
		}
		return nil
	})
	_, err := db.Compact(t.Context(), path, nil)
	expect(t, err, db.ErrLocked)
	d := dbtest.Open(t, path, nil)
	expect(t, d.Compact(t.Context(), nil), db.ErrLocked)
	wantEntries(t, d, path, 2)
}

func TestBytesOutliveTheirTransaction(t *testing.T) {
	f, err := boltfile.Open(t.Context(), closedFile(t, 1), 0)
	expect(t, err, nil)
	tx, err := f.Begin()
	expect(t, err, nil)
	head := tx.Head()
	tx.End()
	expect(t, f.Close(), nil)
	runtime.GC()
	if strings.Trim(string(head), "\x00") != "" {
		t.Error("the file is still mapped")
	}
	runtime.KeepAlive(tx)
}
