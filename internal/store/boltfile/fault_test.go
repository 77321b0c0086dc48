//go:build unix

package boltfile_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

const small, large = dbtest.SmallEntry, dbtest.LargeEntry

func expect(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got error %v, want %v", got, want)
	}
}

func inDoubt(err error) bool { return err != nil && strings.Contains(err.Error(), "may or may not") }

func image(t *testing.T, path string) []byte {
	t.Helper()
	b, err := os.ReadFile(path)
	expect(t, err, nil)
	return b
}

// wantImage opens what a crash would leave, and commits the next entry to it.
func wantImage(t *testing.T, content []byte, least, most int) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "image")
	expect(t, os.WriteFile(path, content, 0o600), nil)
	d := dbtest.Open(t, path, nil)
	n := dbtest.Entries(t, d, least, most)
	if n != large {
		expect(t, d.Update(dbtest.Entry(n)), nil)
		dbtest.Entries(t, d, n+1, n+1)
	}
	expect(t, d.Close(), nil)
}

// wantEntries checks the handle, the file and that nothing lies beside it.
func wantEntries(t *testing.T, d *db.DB, path string, n int) {
	t.Helper()
	dbtest.Entries(t, d, n, n)
	wantImage(t, image(t, path), n, n)
	if files, err := os.ReadDir(filepath.Dir(path)); err != nil || len(files) != 1 {
		t.Fatalf("the folder holds %v, %v", files, err)
	}
}

func TestEachWriteFails(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, n := range []int{small, large} {
		t.Run(fmt.Sprint("entry ", n), func(t *testing.T) {
			left, metas := -1, 0
			boltfile.BeforeWrite(t, func(w boltfile.Write) error {
				left--
				if left != -1 {
					return nil
				}
				if w.IsMeta() {
					metas++
				}
				return syscall.ENOSPC
			})
			d, path := dbtest.Numbered(t, n)
			for k := 0; ; k++ {
				left = k
				err := d.Update(dbtest.Entry(n))
				left = -1
				if err == nil {
					break
				}
				expect(t, err, syscall.ENOSPC)
				if inDoubt(err) {
					t.Fatalf("write %d: %v", k, err)
				}
				wantEntries(t, d, path, n)
			}
			wantEntries(t, d, path, n+1)
			if metas == 0 {
				t.Error("no write of a meta page failed")
			}
		})
	}
}

// The two syncs that power loss depends on are shown to exist by failing them.
func TestCommitSyncFails(t *testing.T) {
	for _, meta := range []bool{false, true} {
		armed := false
		restoreSync := boltfile.BeforeWrite(t, func(w boltfile.Write) error {
			if armed && w.IsMeta() == meta {
				w.FailSync()
			}
			return nil
		})
		d, path := dbtest.Numbered(t, small)
		armed = true
		err := d.Update(dbtest.Entry(small))
		armed = false
		restoreSync()
		if err == nil || inDoubt(err) != meta {
			t.Fatalf("after the meta page: %v, error: %v", meta, err)
		}
		if meta {
			wantImage(t, image(t, path), small, small+1)
			expect(t, d.Update(func(*db.Batch) error { return nil }), nil)
		}
		wantEntries(t, d, path, small)
		expect(t, d.Update(dbtest.Entry(small)), nil)
		wantEntries(t, d, path, small+1)
	}
}

// Any sectors written since the last sync may reach the disk.
func TestPowerLossInACommit(t *testing.T) {
	corpus.SkipIfShort(t)
	const sector = 512
	var writes []boltfile.Write
	boltfile.BeforeWrite(t, func(w boltfile.Write) error {
		writes = append(writes, boltfile.Write{Data: bytes.Clone(w.Data), Offset: w.Offset})
		return nil
	})
	d, path := dbtest.Numbered(t, 1)
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= small; n++ {
		before := image(t, path)
		writes = nil
		expect(t, d.Update(dbtest.Entry(n)), nil)
		commit, after := writes, image(t, path)
		if slices.IndexFunc(commit, boltfile.Write.IsMeta) != len(commit)-1 {
			continue // a rewrite
		}
		for _, share := range []float64{0, 0.2, 0.5, 0.8, 1} {
			torn := append(bytes.Clone(before), make([]byte, len(after)-len(before))...)
			for _, w := range commit[:len(commit)-1] {
				for at := 0; at < len(w.Data); at += sector {
					if random.Float64() < share {
						copy(torn[int(w.Offset)+at:], w.Data[at:at+sector])
					}
				}
			}
			wantImage(t, torn, n, n)
			if share == 1 {
				meta := commit[len(commit)-1]
				copy(torn[meta.Offset:], meta.Data[:sector])
				wantImage(t, torn, n+1, n+1)
			}
		}
	}
	if slices.IndexFunc(writes, boltfile.Write.IsMeta) < 0 {
		t.Error("no commit was recorded")
	}
}

func TestEachStepOfASwapFails(t *testing.T) {
	corpus.SkipIfShort(t)
	order := []string{"sync file", "rename", "sync folder"}
	for i, failing := range slices.Concat(order, order) {
		t.Run(failing, func(t *testing.T) {
			if i >= len(order) {
				boltfile.CloseToRename(t)
			}
			d, path := dbtest.Numbered(t, large)
			var steps []string
			armed := true
			boltfile.BeforeSwap(t, func(step string) error {
				steps = append(steps, step)
				if armed && step == failing {
					return syscall.EIO
				}
				return nil
			})
			err := d.Update(dbtest.Entry(large))
			n, renamed := large, failing == "sync folder"
			expect(t, err, syscall.EIO)
			if inDoubt(err) != renamed {
				t.Fatal(err)
			}
			if renamed {
				n++
			}
			armed = false
			wantEntries(t, d, path, n)
			// Even a small entry is acknowledged only once the name is durable.
			steps = nil
			expect(t, d.Update(dbtest.Entry(n)), nil)
			if !slices.Equal(steps, order) {
				t.Errorf("the next update took the steps %q", steps)
			}
			wantEntries(t, d, path, n+1)
		})
	}
}

// holdView opens a view. The function returned checks it and ends it.
func holdView(d *db.DB) (end func() error) {
	opened := make(chan bool)
	resume := make(chan bool)
	result := make(chan error)
	go func() {
		result <- d.View(func(v *query.View) error {
			opened <- true
			<-resume
			return dbtest.CheckNumbered(v)
		})
	}()
	<-opened
	return func() error { close(resume); return <-result }
}

func TestConcurrentViewsNeverWaitForACommit(t *testing.T) {
	var during func(boltfile.Write)
	boltfile.BeforeWrite(t, func(w boltfile.Write) error {
		if during != nil {
			during(w)
		}
		return nil
	})
	d, _ := dbtest.Numbered(t, small-1)
	endOld := holdView(d)
	expect(t, d.Update(dbtest.Entry(small-1)), nil)
	during = func(w boltfile.Write) {
		result := make(chan error, 1)
		go func() {
			err := d.View(dbtest.CheckNumbered)
			if w.IsMeta() && endOld != nil {
				err, endOld = errors.Join(err, endOld()), nil
			}
			result <- err
		}()
		select {
		case err := <-result:
			if err != nil {
				t.Error(err)
			}
		case <-time.After(10 * time.Second):
			t.Errorf("a view waits for the write at %d", w.Offset)
		}
	}
	expect(t, errors.Join(d.Update(dbtest.Entry(small)), d.Update(dbtest.Entry(large))), nil)
}

func TestConcurrentViewOutlastsAFullMap(t *testing.T) {
	boltfile.UseMap(t, 4<<20)
	d, path := dbtest.Numbered(t, large+1)
	end := holdView(d)
	swaps := 0
	n := large + 1
	boltfile.BeforeSwap(t, func(string) error { swaps++; return nil })
	for ; swaps == 0; n++ {
		expect(t, d.Update(dbtest.Entry(n)), nil)
	}
	expect(t, errors.Join(d.Compact(t.Context(), nil), end()), nil)
	wantEntries(t, d, path, n)
}

func TestConcurrentViewBoundsTheWaitToRename(t *testing.T) {
	corpus.SkipIfShort(t)
	boltfile.CloseToRename(t)
	d, path := dbtest.Numbered(t, large)
	end := holdView(d)
	expect(t, d.Update(dbtest.Entry(large)), db.ErrLocked)
	wantEntries(t, d, path, large)
	expect(t, errors.Join(end(), d.Update(dbtest.Entry(large))), nil)
	wantEntries(t, d, path, large+1)
}

func TestSwapSparesAFileMovedIntoPlace(t *testing.T) {
	d, path := dbtest.Numbered(t, 2)
	boltfile.BeforeSwap(t, func(string) error {
		return errors.Join(os.Remove(path), os.WriteFile(path, []byte("other"), 0o600))
	})
	if err := d.Compact(t.Context(), nil); err == nil || string(image(t, path)) != "other" {
		t.Errorf("the other file was replaced, with error %v", err)
	}
}
