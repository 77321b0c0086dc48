package db_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

func backUp(ctx context.Context, from, to string) error {
	d, err := db.Open(from, &db.Options{ReadOnly: true})
	if err != nil {
		return err
	}
	_, err = d.Backup(ctx, to)
	return errors.Join(err, d.Close())
}

func TestBackupIsTheDatabase(t *testing.T) {
	s := specimenOf(t, dbtest.Table, true)
	d := dbtest.Open(t, placeFile(t, s.content), nil)
	path := oldFile(t)
	info, err := d.Backup(t.Context(), path)
	wantError(t, err, nil)
	if info.Digest != s.info.Digest || info.Generation != s.info.Generation || !info.LCATable {
		t.Errorf("the backup is %+v, want %+v", info, s.info)
	}
	s.wantWhole(t, path)
	wantOnlyFile(t, path, bytesOf(t, path))

	copied := dbtest.Open(t, path, nil)
	since := info.Generation - 2
	if !bytes.Equal(deltaOf(t, copied, since), deltaOf(t, d, since)) {
		t.Error("the backup has another log")
	}
	wantError(t, copied.Update(s.edit), nil)
	_, err = copied.Check(t.Context())
	wantError(t, err, nil)
}

func TestBackupHoldsOneCommitWhileOthersFollow(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a file that is being read cannot be compacted")
	}
	const before, during = 3, 12
	d, _ := dbtest.Numbered(t, before)
	next := before
	ctx := db.WithProgress(t.Context(), func(stage string, _, _ int64) {
		for ; stage == "copying" && next < before+during; next++ {
			wantError(t, d.Update(dbtest.Entry(next)), nil)
			if next == before+during/2 {
				wantError(t, d.Compact(t.Context(), nil), nil)
			}
		}
	})
	path := filepath.Join(t.TempDir(), "backup")
	_, err := d.Backup(ctx, path)
	wantError(t, err, nil)
	dbtest.Entries(t, d, before+during, before+during)
	dbtest.Entries(t, dbtest.Open(t, path, &db.Options{ReadOnly: true}), before, before)
}

func TestBackupCopiesNoDamage(t *testing.T) {
	corpus.SkipIfShort(t)
	s := specimenOf(t, dbtest.Table, true)
	pages := pagesOf(t, s.content)
	old := bytesOf(t, oldFile(t))
	refused := 0
	for _, kind := range []string{"leaf", "freelist", "free"} {
		ids := pages[kind]
		for _, id := range []int{ids[0], ids[len(ids)/2], ids[len(ids)-1]} {
			harmed := bytes.Clone(s.content)
			clear(harmed[id*boltPage:][:boltPage/2])
			from, to := placeFile(t, harmed), placeFile(t, old)
			err := backUp(t.Context(), from, to)
			if kind == "free" {
				wantError(t, err, nil)
				s.wantWhole(t, to)
				continue
			}
			wantRefusal(t, err, db.ErrCorrupt, from)
			wantOnlyFile(t, to, old)
			if strings.Contains(err.Error(), "damage in") {
				refused++
			}
		}
	}
	if refused == 0 {
		t.Error("no damage got as far as the check of the copy")
	}
}

func TestBackupRefusals(t *testing.T) {
	corpus.SkipIfShort(t)
	d, own := dbtest.Numbered(t, 2)
	_, held := dbtest.Numbered(t, 1)
	misnamed := filepath.Join(t.TempDir(), "edges.lcadb")
	wantError(t, os.WriteFile(misnamed, []byte("a b\n"), 0o600), nil)
	for path, want := range map[string]error{
		own:                          db.ErrInvalid,
		held:                         db.ErrLocked,
		misnamed:                     fs.ErrExist,
		placeFile(t, foreignBolt(t)): fs.ErrExist,
	} {
		content := bytesOf(t, path)
		_, err := d.Backup(t.Context(), path)
		wantError(t, err, want)
		wantOnlyFile(t, path, content)
	}

	path := oldFile(t)
	content := bytesOf(t, path)
	ctx, cancel := context.WithCancel(t.Context())
	_, err := d.Backup(db.WithProgress(ctx, func(string, int64, int64) { cancel() }), path)
	wantError(t, err, context.Canceled)
	wantError(t, d.Close(), nil)
	_, err = d.Backup(t.Context(), path)
	wantError(t, err, db.ErrClosed)
	wantOnlyFile(t, path, content)
}

func TestBackupHoldsWhatWasRemovedUntilForgotten(t *testing.T) {
	const secret = "a name to forget"
	d, _ := dbtest.Numbered(t, 2)
	wantError(t, d.Update(func(b *db.Batch) error { return b.Put(index.Record{Name: secret}) }), nil)
	wantError(t, d.Update(func(b *db.Batch) error { return b.Remove(secret) }), nil)
	path := filepath.Join(t.TempDir(), "backup")
	for _, want := range []bool{true, false} {
		_, err := d.Backup(t.Context(), path)
		wantError(t, err, nil)
		if got := bytes.Contains(bytesOf(t, path), []byte(secret)); got != want {
			t.Errorf("the backup holds the name: %t, want %t", got, want)
		}
		wantError(t, d.Compact(t.Context(), &db.CompactOptions{Forget: true}), nil)
	}
}

func TestBackupOfFormat1(t *testing.T) {
	packed, err := gzip.NewReader(bytes.NewReader(bytesOf(t, "../testdata/format1/family.lcadb.gz")))
	wantError(t, err, nil)
	content, err := io.ReadAll(packed)
	wantError(t, err, nil)
	from, to := placeFile(t, content), filepath.Join(t.TempDir(), "backup")
	wantError(t, backUp(t.Context(), from, to), nil)
	wantOnlyFile(t, from, content)

	original := dbtest.Open(t, from, &db.Options{ReadOnly: true})
	copied := dbtest.Open(t, to, &db.Options{ReadOnly: true})
	if format := dbtest.Info(t, copied).Format; format != 1 {
		t.Errorf("the backup has format %d", format)
	}
	if !bytes.Equal(snapshotOf(t, copied), snapshotOf(t, original)) {
		t.Error("the backup holds another graph")
	}
}
