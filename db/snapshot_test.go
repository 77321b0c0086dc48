package db_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

func snapshotOf(tb testing.TB, d *db.DB) []byte {
	tb.Helper()
	var b bytes.Buffer
	dbtest.Must(tb, d.Snapshot(tb.Context(), &b))
	return b.Bytes()
}

func deltaOf(tb testing.TB, d *db.DB, since uint64) []byte {
	tb.Helper()
	var b bytes.Buffer
	dbtest.Must(tb, d.Delta(tb.Context(), &b, since))
	return b.Bytes()
}

func restoreTo(path string, stream []byte, force bool) error {
	_, err := db.Restore(context.Background(), path, bytes.NewReader(stream), &db.RestoreOptions{Force: force})
	return err
}

// newReplica restores a snapshot of d, and returns the path.
func newReplica(tb testing.TB, d *db.DB) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "replica.lcadb")
	dbtest.Must(tb, restoreTo(path, snapshotOf(tb, d), false))
	return path
}

func wantSameState(tb testing.TB, writer, replica *db.DB) {
	tb.Helper()
	want, got := dbtest.Info(tb, writer), dbtest.Info(tb, replica)
	if got.Digest != want.Digest || got.Generation != want.Generation || got.Index != want.Index || !got.Replica {
		tb.Fatalf("the replica is %+v, and the writer %+v", got, want)
	}
}

func wantRefusal(tb testing.TB, err, class error, says string) {
	tb.Helper()
	if !errors.Is(err, class) || !strings.Contains(err.Error(), says) {
		tb.Fatalf("got %v, want %q saying %q", err, class, says)
	}
}

func TestReplicaFedByDeltas(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, condense := range []bool{false, true} {
		t.Run(fmt.Sprint("condense=", condense), func(t *testing.T) {
			t.Parallel()
			writer := dbtest.Open(t, filepath.Join(t.TempDir(), "writer.lcadb"), &db.Options{Index: build.Options{Condense: condense}})
			path := newReplica(t, writer)
			replica := dbtest.Open(t, path, &db.Options{ReadOnly: true})
			rng, model := rand.New(rand.NewPCG(6, 2)), dbtest.Model{}
			for round := range corpus.Sized(40, 100) {
				for range 1 + rng.IntN(3) {
					batch := dbtest.RandomBatch(rng, model)
					if condense || !batch.Cyclic {
						dbtest.Must(t, writer.Update(batch.Apply))
						model = batch.After
					}
					if rng.IntN(15) == 0 {
						dbtest.Must(t, writer.Compact(t.Context(), nil))
					}
				}
				dbtest.Must(t, restoreTo(path, deltaOf(t, writer, dbtest.Info(t, replica).Generation), false))
				_, err := replica.Reload()
				dbtest.Must(t, err)
				wantSameState(t, writer, replica)
				if err := model.Check(t, replica); err != nil {
					t.Fatalf("round %d: %v", round, err)
				}
				if round%10 == 9 {
					wantSameState(t, writer, dbtest.Open(t, newReplica(t, writer), &db.Options{ReadOnly: true}))
				}
			}
		})
	}
}

func TestSnapshotKeepsSettingsAndAnswers(t *testing.T) {
	g := gen.History(3, sized(800, 100))
	vast := dbtest.Config{Name: "vast", Options: build.Options{Tables: 1 << 50, Closure: 1 << 50, Chains: 1 << 30}}
	dbtest.Each(t, append(sampleOf(dbtest.Configs(), 1), vast), func(t *testing.T, c dbtest.Config) {
		writer := dbtest.Build(t, dbtest.Source(g), c.Options)
		replica := dbtest.Open(t, newReplica(t, writer), nil)
		wantSameState(t, writer, replica)
		c.Serves(t, replica)
		dbtest.View(t, replica, func(v *query.View) error { return dbtest.Compare(v, g) })
	})
}

func TestRestoreBoundsBudgets(t *testing.T) {
	corpus.SkipIfShort(t)
	// A ladder is all skeleton, so its junction table would take 7.5 GB.
	const rungs = 50_000
	writer := dbtest.Open(t, filepath.Join(t.TempDir(), "writer.lcadb"), &db.Options{Index: build.Options{Tables: build.Off}})
	dbtest.Must(t, writer.Update(func(b *db.Batch) (err error) {
		for i := 2; i < rungs && err == nil; i++ {
			err = b.Add(fmt.Sprint(i), fmt.Sprint(i-1), fmt.Sprint(i-2))
		}
		return err
	}))
	greedy := forge(t, inflate(t, snapshotOf(t, writer)), func(b []byte) {
		binary.LittleEndian.PutUint64(b[snapshotTablesAt:], 1<<50)
	})
	info, err := db.Restore(t.Context(), filepath.Join(t.TempDir(), "replica.lcadb"), bytes.NewReader(greedy), nil)
	if err != nil || info.JunctionTable || info.Index.Tables != 1<<50 {
		t.Fatalf("got %+v, %v; want the setting and no junction table", info, err)
	}
}

func inflate(tb testing.TB, stream []byte) []byte {
	tb.Helper()
	b, err := zstd.DecodeTo(nil, stream)
	dbtest.Must(tb, err)
	return b
}

func TestSnapshotHoldsNothingRemoved(t *testing.T) {
	d, _ := dbtest.Numbered(t, 2)
	dbtest.Must(t, d.Update(func(b *db.Batch) error {
		return errors.Join(
			b.Put(index.Record{Name: "secret name", Label: "secret label", Aliases: []string{"secret alias"}}),
			b.Put(index.Record{Name: "kept", Label: "secret past", Parents: []index.Link{{Parent: "secret name"}}}))
	}))
	if n := bytes.Count(inflate(t, snapshotOf(t, d)), []byte("secret")); n != 4 {
		t.Fatalf("%d secrets before the removal, want 4", n)
	}
	dbtest.Must(t, d.Update(func(b *db.Batch) error { return errors.Join(b.Remove("secret name"), b.SetLabel("kept", "plain")) }))
	if bytes.Contains(inflate(t, snapshotOf(t, d)), []byte("secret")) {
		t.Fatal("something removed is in the snapshot")
	}
}

func TestSnapshotBesideWriter(t *testing.T) {
	const entries = 4
	d, _ := dbtest.Numbered(t, entries)
	r, w := io.Pipe()
	go func() { w.CloseWithError(d.Snapshot(t.Context(), w)) }()
	// Once a byte is out, the snapshot waits on the pipe with its view open.
	first := make([]byte, 1)
	_, err := io.ReadFull(r, first)
	dbtest.Must(t, err)
	for n := entries; n <= dbtest.LargeEntry+2; n++ {
		dbtest.Must(t, d.Update(dbtest.Entry(n)))
	}
	dbtest.Must(t, d.Compact(t.Context(), nil))
	path := filepath.Join(t.TempDir(), "replica.lcadb")
	_, err = db.Restore(t.Context(), path, iotest.OneByteReader(io.MultiReader(bytes.NewReader(first), r)), nil)
	dbtest.Must(t, err)
	dbtest.Entries(t, dbtest.Open(t, path, nil), entries, entries)
}

func TestDeltaRefusals(t *testing.T) {
	d, _ := dbtest.Numbered(t, 2)
	path := newReplica(t, d)
	dbtest.Must(t, d.Update(dbtest.Entry(2)))
	dbtest.Must(t, d.Update(dbtest.Entry(3)))
	wantRefusal(t, restoreTo(path, deltaOf(t, d, 3), true), db.ErrWrongBase, "is at generation 2")
	wantRefusal(t, restoreTo(path+"-missing", deltaOf(t, d, 2), false), db.ErrWrongBase, "full snapshot first")
	dbtest.Must(t, restoreTo(path, deltaOf(t, d, 2), false))
	wantRefusal(t, restoreTo(path, deltaOf(t, d, 2), false), db.ErrWrongBase, "applied already")
	replica := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	dbtest.Must(t, restoreTo(path, deltaOf(t, d, 4), false))
	wantReload(t, replica, false) // an empty delta leaves the file alone
	dbtest.Must(t, replica.Close())

	fork, forkPath := dbtest.Numbered(t, 1)
	dbtest.Must(t, fork.Update(func(b *db.Batch) error { return b.Add("elsewhere") }))
	dbtest.Must(t, fork.Close())
	wantRefusal(t, restoreTo(forkPath, deltaOf(t, d, 2), true), db.ErrWrongBase, dbtest.Info(t, dbtest.Open(t, forkPath, &db.Options{ReadOnly: true})).Digest[:16])

	twin, twinPath := dbtest.Numbered(t, 2)
	dbtest.Must(t, twin.Close())
	wantRefusal(t, restoreTo(twinPath, deltaOf(t, d, 2), false), fs.ErrExist, "replica")
	dbtest.Must(t, restoreTo(twinPath, deltaOf(t, d, 2), true))

	var out bytes.Buffer
	wantRefusal(t, d.Delta(t.Context(), &out, 5), db.ErrInvalid, "future")
	dbtest.Must(t, d.Compact(t.Context(), &db.CompactOptions{Forget: true}))
	wantRefusal(t, d.Delta(t.Context(), &out, 3), db.ErrNeedsFull, "a full snapshot is required")
	dbtest.Must(t, d.Update(dbtest.Entry(4)))
	wantRefusal(t, d.Delta(t.Context(), &out, 3), db.ErrNeedsFull, "back to generation 4")
	if out.Len() > 0 {
		t.Error("a refused delta wrote something")
	}
	dbtest.Must(t, restoreTo(path, deltaOf(t, d, 4), false))
	dbtest.Entries(t, dbtest.Open(t, path, nil), 5, 5)
}

func TestRestoreOverwrites(t *testing.T) {
	corpus.SkipIfShort(t)
	t.Parallel() // it waits for a lock
	d, held := dbtest.Numbered(t, 2)
	stream := snapshotOf(t, d)
	wantRefusal(t, restoreTo(held, stream, true), db.ErrLocked, "writing")

	path := newReplica(t, d)
	dbtest.Must(t, restoreTo(path, stream, false))
	for name, spoil := range map[string]func() error{
		"written": func() error {
			replica := dbtest.Open(t, path, nil)
			return errors.Join(replica.Update(dbtest.Entry(2)), replica.Close())
		},
		"damaged": func() error { return os.Truncate(path, 9000) },
		"empty":   func() error { return os.Truncate(path, 0) },
		"text":    func() error { return os.WriteFile(path, []byte("a b\n"), 0o600) },
	} {
		dbtest.Must(t, spoil())
		err := restoreTo(path, stream, false)
		if !errors.Is(err, fs.ErrExist) {
			t.Errorf("over a file that is %s: %v", name, err)
		}
		dbtest.Must(t, restoreTo(path, stream, true))
	}
	dbtest.Entries(t, dbtest.Open(t, path, nil), 2, 2)
}
