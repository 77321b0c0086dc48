package db_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/record"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// More offsets in an inflated snapshot, and the kinds of delta.
const (
	snapshotKindAt       = 16
	snapshotGenerationAt = 17
	snapshotEdgesAt      = 65
	snapshotClosureAt    = 81

	joinedDelta  = 1
	steppedDelta = 2
)

// withReader calls f with a read-only handle that it then closes.
func withReader(tb testing.TB, path string, f func(*db.DB)) {
	tb.Helper()
	d, err := db.Open(path, &db.Options{ReadOnly: true})
	dbtest.Must(tb, err)
	defer d.Close()
	f(d)
}

// wantSoundReplica checks a file, and compares its state with the writer's.
func wantSoundReplica(tb testing.TB, writer *db.DB, path string) {
	tb.Helper()
	withReader(tb, path, func(replica *db.DB) {
		wantSameState(tb, writer, replica)
		report, err := replica.Check(tb.Context())
		if err != nil {
			tb.Fatalf("%v: %+v", err, report.Damage)
		}
	})
}

// restoresInPlace restores a stream, and reports whether the file stayed the same one.
func restoresInPlace(tb testing.TB, path string, stream []byte) bool {
	tb.Helper()
	identify := func() os.FileInfo {
		f, err := os.Open(path)
		dbtest.Must(tb, err)
		defer f.Close()
		info, err := f.Stat()
		dbtest.Must(tb, err)
		return info
	}
	before := identify()
	dbtest.Must(tb, restoreTo(path, stream, false))
	return os.SameFile(before, identify())
}

// joined returns a delta as format 1 wrote it, which hides the ends of its generations.
func joined(tb testing.TB, delta []byte) []byte {
	return forge(tb, inflate(tb, delta), func(b []byte) { b[snapshotKindAt] = joinedDelta })
}

func putUint64(b []byte, at int, v uint64) { binary.LittleEndian.PutUint64(b[at:], v) }

func TestDeltaGoesInPlaceUnlessLargeOrOfOtherSettings(t *testing.T) {
	writer, _ := dbtest.Numbered(t, 2)
	path := newReplica(t, writer)
	ship := func(f func(*db.Batch) error) bool {
		since := dbtest.Info(t, writer).Generation
		dbtest.Must(t, writer.Update(f))
		inPlace := restoresInPlace(t, path, deltaOf(t, writer, since))
		wantSoundReplica(t, writer, path)
		return inPlace
	}
	if !ship(dbtest.Entry(2)) {
		t.Error("a small delta replaced the file")
	}
	large := func(b *db.Batch) (err error) {
		for i := 0; i < 2000 && err == nil; i++ {
			err = b.Add(fmt.Sprint("extra", i))
		}
		return err
	}
	if ship(large) {
		t.Error("a large delta did not replace the file")
	}
	withReader(t, path, func(replica *db.DB) {
		if !bytes.Equal(deltaOf(t, replica, 2), deltaOf(t, writer, 2)) {
			t.Error("the log did not last through the rewrite")
		}
	})

	noClosure := forge(t, inflate(t, deltaOf(t, writer, 4)), func(b []byte) { putUint64(b, snapshotClosureAt, 1<<64-1) })
	dbtest.Must(t, restoreTo(path, noClosure, false))
	withReader(t, path, func(replica *db.DB) {
		if info := dbtest.Info(t, replica); info.Closure || info.Index.Closure != build.Off || info.Generation != 4 {
			t.Errorf("after a change of settings: %+v", info)
		}
	})
}

// However a replica was brought forward, it serves from every generation what the
// writer would, and that leads a replica of its own to the model.
func TestReplicaFeedsOthers(t *testing.T) {
	writer, _ := dbtest.Numbered(t, 0)
	first := dbtest.Info(t, writer).Generation
	relay, leaf := newReplica(t, writer), newReplica(t, writer)
	relayAt, leafAt := first, first
	rng := rand.New(rand.NewPCG(11, 3))
	model := dbtest.Model{}
	for round := range corpus.Sized(14, 30) {
		for range 1 + rng.IntN(4) {
			if batch := dbtest.RandomBatch(rng, model); !batch.Cyclic {
				dbtest.Must(t, writer.Update(batch.Apply))
				model = batch.After
			}
		}
		dbtest.Must(t, restoreTo(relay, deltaOf(t, writer, relayAt), false))
		relayAt = dbtest.Info(t, writer).Generation
		wantSoundReplica(t, writer, relay)
		if round%7 == 3 {
			_, err := db.Compact(t.Context(), relay, nil)
			dbtest.Must(t, err)
		}
		if round%3 == 1 {
			withReader(t, relay, func(d *db.DB) { dbtest.Must(t, restoreTo(leaf, deltaOf(t, d, leafAt), false)) })
			leafAt = relayAt
			wantSoundReplica(t, writer, leaf)
			withReader(t, leaf, func(d *db.DB) { dbtest.Must(t, model.Check(t, d)) })
		}
	}
	withReader(t, relay, func(d *db.DB) {
		for since := first; since <= relayAt; since++ {
			if !bytes.Equal(deltaOf(t, d, since), deltaOf(t, writer, since)) {
				t.Errorf("the deltas since generation %d differ", since)
			}
		}
	})
}

func TestJoinedDeltaIsLoggedAsOneStep(t *testing.T) {
	writer, _ := dbtest.Numbered(t, 2)
	relay, leaf := newReplica(t, writer), newReplica(t, writer)
	// Together these two change nothing but the generation.
	dbtest.Must(t, writer.Update(func(b *db.Batch) error { return b.Add("fleeting") }))
	dbtest.Must(t, writer.Update(func(b *db.Batch) error { return b.Remove("fleeting") }))
	dbtest.Must(t, restoreTo(relay, joined(t, deltaOf(t, writer, 2)), false))
	wantSoundReplica(t, writer, relay)
	dbtest.Must(t, writer.Update(dbtest.Entry(2)))
	dbtest.Must(t, restoreTo(relay, deltaOf(t, writer, 4), false))
	_, err := db.Compact(t.Context(), relay, nil)
	dbtest.Must(t, err)
	wantSoundReplica(t, writer, relay)

	withReader(t, relay, func(d *db.DB) {
		wantRefusal(t, d.Delta(t.Context(), io.Discard, 1), db.ErrNeedsFull, "back to generation 2")
		wantRefusal(t, d.Delta(t.Context(), io.Discard, 3), db.ErrNeedsFull, "from generation 2 to 4 in one step")
		if !bytes.Equal(deltaOf(t, d, 4), deltaOf(t, writer, 4)) {
			t.Error("the deltas since the step differ")
		}
		dbtest.Must(t, restoreTo(leaf, deltaOf(t, d, 2), false))
	})
	wantSoundReplica(t, writer, leaf)
}

func TestReplicaKeepsTheNewestOfALongDelta(t *testing.T) {
	corpus.SkipIfShort(t)
	writer, _ := dbtest.Numbered(t, 1)
	path := newReplica(t, writer)
	dbtest.Must(t, writer.Update(dbtest.Entry(1)))
	dbtest.Must(t, restoreTo(path, deltaOf(t, writer, 1), false))
	// Three generations of 0.4 MiB, for a budget of 1 MiB.
	for _, letter := range []string{"a", "b", "c"} {
		dbtest.Must(t, writer.Update(func(b *db.Batch) (err error) {
			for i := 0; i < 100 && err == nil; i++ {
				err = b.Put(index.Record{Name: fmt.Sprint(letter, i), Label: strings.Repeat(letter, index.MaxName)})
			}
			return err
		}))
	}
	dbtest.Must(t, restoreTo(path, deltaOf(t, writer, 2), false))
	wantSoundReplica(t, writer, path)
	withReader(t, path, func(d *db.DB) {
		wantRefusal(t, d.Delta(t.Context(), io.Discard, 2), db.ErrNeedsFull, "back to generation 3")
		deltaOf(t, d, 3)
	})
}

func TestWrongDeltaNeverShows(t *testing.T) {
	full, delta := sampleStreams(t)
	plain := inflate(t, delta)
	path := filepath.Join(t.TempDir(), "replica.lcadb")
	dbtest.Must(t, restoreTo(path, full, false))
	before := bytesOf(t, path)
	// The delta removes B, and so must also list its child C.
	body := record.AppendChange(nil, &record.Change{Record: index.Record{Name: "B"}, Removed: true})
	body = record.AppendChange(body, &record.Change{Record: index.Record{Name: "D", Parents: []index.Link{{Parent: "C"}}}})
	body = append(binary.LittleEndian.AppendUint32(nil, uint32(len(body))), body...)
	incomplete := slices.Concat(plain[:snapshotBodyAt], body, make([]byte, 32))

	for _, c := range []struct {
		says   string
		stream []byte
	}{
		{"cut short", delta[:len(delta)-1]},
		{"digest", forge(t, plain, func(b []byte) { b[snapshotDigestAt]++ })},
		{"counts", forge(t, plain, func(b []byte) { b[snapshotVerticesAt]++ })},
		{"counts", forge(t, plain, func(b []byte) { b[snapshotEdgesAt]++ })},
		{"do not add up", forge(t, incomplete, func(b []byte) { putUint64(b, snapshotLengthAt, uint64(len(body))) })},
		{"each generation", forge(t, plain, func(b []byte) {
			b[snapshotKindAt] = steppedDelta
			b[snapshotGenerationAt]++
		})},
	} {
		wantRefusal(t, restoreTo(path, c.stream, false), db.ErrCorruptSnapshot, c.says)
		wantOnlyFile(t, path, before)
	}
}

// A replica with a vast budget for tables takes a delta that makes it compact.
func TestDeltaBoundsBudgets(t *testing.T) {
	corpus.SkipIfShort(t)
	// A ladder is all skeleton, so its junction table would take 1.2 GB.
	const rungs = 20_000
	writer := dbtest.Open(t, filepath.Join(t.TempDir(), "writer.lcadb"), &db.Options{Index: build.Options{Tables: build.Off}})
	greedy := func(stream []byte) []byte {
		return forge(t, inflate(t, stream), func(b []byte) { putUint64(b, snapshotTablesAt, 1<<50) })
	}
	path := filepath.Join(t.TempDir(), "replica.lcadb")
	dbtest.Must(t, restoreTo(path, greedy(snapshotOf(t, writer)), false))
	ship := func(f func(b *db.Batch, i int) error, times int) {
		t.Helper()
		since := dbtest.Info(t, writer).Generation
		dbtest.Must(t, writer.Update(func(b *db.Batch) (err error) {
			for i := 0; i < times && err == nil; i++ {
				err = f(b, i)
			}
			return err
		}))
		if restoresInPlace(t, path, greedy(deltaOf(t, writer, since))) {
			t.Fatal("the file was not rewritten")
		}
		withReader(t, path, func(d *db.DB) {
			if info := dbtest.Info(t, d); info.JunctionTable || info.Index.Tables != 1<<50 {
				t.Fatalf("got %+v; want the setting and no junction table", info)
			}
		})
	}
	ship(func(b *db.Batch, i int) error { return b.Add(fmt.Sprint(i+2), fmt.Sprint(i+1), fmt.Sprint(i)) }, rungs)
	// This one goes in place, and leaves enough dead entries for a compaction.
	ship(func(b *db.Batch, _ int) error { return b.Add(fmt.Sprint(rungs-rungs/4+10), "another root") }, 1)
}
