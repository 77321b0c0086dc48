package db_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// A shipment is a writer's state before and after an edit, a replica of the
// first, and the two streams that lead from the replica to the second.
type shipment struct {
	before, after        *specimen
	replica, full, delta []byte
}

func newShipment(t *testing.T, c dbtest.Config) *shipment {
	t.Helper()
	s := &shipment{before: specimenOf(t, c, true)}
	s.after = s.before.changed(t, s.before.edit)
	var first, full, delta bytes.Buffer
	wantError(t, dbtest.Open(t, placeFile(t, s.before.content), nil).Snapshot(t.Context(), &first), nil)
	d := dbtest.Open(t, placeFile(t, s.after.content), nil)
	wantError(t, d.Snapshot(t.Context(), &full), nil)
	wantError(t, d.Delta(t.Context(), &delta, s.before.info.Generation), nil)
	path := filepath.Join(t.TempDir(), "replica")
	_, err := db.Restore(t.Context(), path, &first, nil)
	wantError(t, err, nil)
	s.replica = bytesOf(t, path)
	s.full = full.Bytes()
	s.delta = delta.Bytes()
	return s
}

// streamHarms are aimed at the two ends of a stream.
var streamHarms = []func(*corrupter) string{
	func(v *corrupter) string { return v.flip(0, 16) },
	func(v *corrupter) string { return v.flip(0, 128) },
	func(v *corrupter) string { return v.flip(len(v.content)-48, 48) },
	func(v *corrupter) string { return v.cut(v.IntN(128)) },
	func(v *corrupter) string { return v.cut(len(v.content) - 1 - v.IntN(48)) },
	func(*corrupter) string { return "no harm" },
}

func TestDamagedSnapshot(t *testing.T) {
	corpus.SkipIfShort(t)
	harms, seed := slices.Concat(plainHarms, streamHarms), uint64(0)
	dbtest.Each(t, dbtest.Tiers(), func(t *testing.T, c dbtest.Config) {
		s := newShipment(t, c)
		for kind, stream := range [][]byte{s.full, s.delta} {
			seed++
			t.Run([]string{"full", "delta"}[kind], func(t *testing.T) {
				seen := outcomes{}
				for i := range len(harms) * corpus.Sized(1, 50) {
					v := &corrupter{Rand: rand.New(rand.NewPCG(seed, uint64(i))), content: bytes.Clone(stream)}
					t.Run(harms[i%len(harms)](v), func(t *testing.T) { seen[s.restore(t, v.content)]++ })
				}
				seen.want(t, "restored", "refused")
			})
		}
	})
}

func (s *shipment) restore(t *testing.T, stream []byte) (outcome string) {
	path := placeFile(t, s.replica)
	_, err := db.Restore(t.Context(), path, bytes.NewReader(stream), nil)
	if err == nil {
		s.after.wantWhole(t, path)
		return "restored"
	}
	wantError(t, err, db.ErrCorrupt)
	wantOnlyFile(t, path, s.replica)

	empty := t.TempDir()
	_, err = db.Restore(t.Context(), filepath.Join(empty, "new"), bytes.NewReader(stream), nil)
	if left, _ := os.ReadDir(empty); err == nil || len(left) > 0 {
		t.Errorf("a restore to a new path gave %v, and left %v", err, left)
	}
	return "refused"
}

// A stream cut from a damaged file must not pass the damage on as sound.
func TestDamagedDatabaseShipsNothingWrong(t *testing.T) {
	corpus.SkipIfShort(t)
	s, seen := newShipment(t, dbtest.Table), outcomes{}
	harms, pages := slices.Concat(plainHarms[:3], pageHarms[:1], pageHarms[3:5]), pagesOf(t, s.after.content)
	const patience = 500 // cases, for one to hit what a stream is made from
	for i := 0; i < len(harms)*corpus.Sized(1, 40) || seen["refused"] == 0 && i < patience; i++ {
		v := &corrupter{rand.New(rand.NewPCG(7, uint64(i))), bytes.Clone(s.after.content), pages}
		t.Run(harms[i%len(harms)](v), func(t *testing.T) {
			d, err := db.Open(placeFile(t, v.content), &db.Options{ReadOnly: true})
			if err != nil {
				wantError(t, err, db.ErrCorrupt)
				return
			}
			defer d.Close()
			var streams [2]bytes.Buffer
			for kind, err := range []error{d.Snapshot(t.Context(), &streams[0]), d.Delta(t.Context(), &streams[1], s.before.info.Generation)} {
				outcome := s.restore(t, streams[kind].Bytes())
				seen[outcome]++
				if outcome == "refused" {
					wantError(t, err, db.ErrCorrupt)
				}
			}
		})
	}
	seen.want(t, "restored", "refused")
}
