//go:build unix

package db_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// replacers are the calls that put a new file in the place of an old one.
var replacers = map[string]func(ctx context.Context, file string) error{
	"restore": restoreBeside,
	"delta":   restoreBeside,
	"compact": func(ctx context.Context, file string) error {
		_, err := db.Compact(ctx, file, nil)
		return err
	},
	"repair": func(ctx context.Context, file string) error {
		_, err := db.Repair(ctx, file)
		return err
	},
	"migrate": func(ctx context.Context, file string) error {
		_, err := db.Migrate(ctx, file, &db.MigrateOptions{Rewrite: true})
		return err
	},
}

// streamOf names the snapshot for a file, outside the file's folder.
func streamOf(file string) string { return filepath.Dir(file) + ".snapshot" }

func restoreBeside(ctx context.Context, file string) error {
	stream, err := os.Open(streamOf(file))
	if err != nil {
		return err
	}
	defer stream.Close()
	_, err = db.Restore(ctx, file, stream, nil)
	return err
}

// A replacement is an old file, and what a replacer must make of it.
type replacement struct {
	old, stream []byte
	want        *specimen
}

// eachReplacer runs parent for each replacer. In a process that parent starts
// with child, it runs inChild.
func eachReplacer(t *testing.T, parent func(t *testing.T, r replacement, file string), inChild func(t *testing.T, file string)) {
	var cases map[string]replacement
	childFile := os.Getenv(childFileEnv)
	if childFile == "" {
		s := newShipment(t, dbtest.Table)
		cases = map[string]replacement{
			"restore": {s.replica, s.full, s.after},
			"delta":   {s.replica, withOtherSettings(t, s.delta), s.after},
			"compact": {s.before.content, nil, s.before},
			"repair":  {withDamagedIndex(t, s.before), nil, s.before},
			"migrate": {s.before.content, nil, s.before},
		}
	}
	for name := range replacers {
		t.Run(name, func(t *testing.T) {
			if childFile != "" {
				inChild(t, childFile)
				return
			}
			file := placeFile(t, cases[name].old)
			wantError(t, os.WriteFile(streamOf(file), cases[name].stream, 0o600), nil)
			parent(t, cases[name], file)
		})
	}
}

// withOtherSettings returns a delta that cannot be applied in place.
func withOtherSettings(t *testing.T, delta []byte) []byte {
	return forge(t, inflate(t, delta), func(b []byte) { putUint64(b, snapshotTablesAt, 1<<27) })
}

// runReplacer runs the replacer that the test is named for.
func runReplacer(t *testing.T, file string) error {
	return replacers[path.Base(t.Name())](t.Context(), file)
}

// withDamagedIndex returns a copy that refuses questions and can be repaired.
func withDamagedIndex(t *testing.T, s *specimen) []byte {
	for _, id := range pagesOf(t, s.content)["leaf"] {
		harmed := bytes.Clone(s.content)
		harmed[id*boltPage+200] ^= 1
		file := placeFile(t, harmed)
		if s.ask(t, file) > 0 && replacers["repair"](t.Context(), file) == nil {
			return harmed
		}
	}
	t.Fatal("no damage to a leaf was repaired")
	return nil
}

func TestKilledReplacementLeavesOldOrNew(t *testing.T) {
	corpus.SkipIfShort(t)
	eachReplacer(t, func(t *testing.T, r replacement, file string) {
		const patience = 300 // kills, for one to land while the new file is written
		start := time.Now()
		wantError(t, runReplacer(t, file), nil)
		span := time.Since(start)
		rng := rand.New(rand.NewPCG(5, 6))
		seen := outcomes{}
		for i := 0; i < corpus.Sized(3, 100) || seen["old, new begun"] == 0 && i < patience; i++ {
			wantError(t, os.WriteFile(file, r.old, 0o600), nil)
			lines := 1
			if i == 0 {
				lines = 2 // just after the end
			}
			done := killWriter(t, file, lines, time.Duration(rng.Float64()*1.2*float64(span))) == 1
			outcome := r.afterKill(t, file, done)
			seen[outcome]++
			// Keep the kills on both sides of the rename, however fast the machine.
			if outcome == "new" {
				span -= span / 5
			} else {
				span = min(span+span/5, time.Second)
			}
		}
		seen.want(t, "old, new begun", "new")
	}, func(t *testing.T, file string) {
		fmt.Println(0)
		wantError(t, runReplacer(t, file), nil)
		fmt.Println(1)
		time.Sleep(time.Minute) // until it is killed
	})
}

// afterKill checks the file, and that a second run clears up after the first.
func (r replacement) afterKill(t *testing.T, file string, done bool) (outcome string) {
	outcome = "new"
	if bytes.Equal(bytesOf(t, file), r.old) {
		if done {
			t.Fatal("the call returned, and the old file stands")
		}
		outcome = "old"
		if entries, _ := os.ReadDir(filepath.Dir(file)); len(entries) > 1 {
			outcome = "old, new begun"
		}
		wantError(t, runReplacer(t, file), nil)
	}
	r.want.wantWhole(t, file)
	wantOnlyFile(t, file, bytesOf(t, file))
	return outcome
}

func TestFullDiskLeavesTheOldFile(t *testing.T) {
	corpus.SkipIfShort(t)
	eachReplacer(t, func(t *testing.T, r replacement, file string) {
		if out, err := child(t, file).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		if bytes.Equal(bytesOf(t, file), r.old) {
			t.Fatal("the file was never replaced")
		}
		r.want.wantWhole(t, file)
	}, func(t *testing.T, file string) {
		var roomy syscall.Rlimit
		wantError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &roomy), nil)
		old, limit := bytesOf(t, file), syscall.Rlimit{Max: roomy.Max}
		for refusals := 0; ; refusals++ {
			wantError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit), nil)
			err := runReplacer(t, file)
			wantError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &roomy), nil)
			if err == nil && refusals > 0 {
				wantOnlyFile(t, file, bytesOf(t, file))
				return
			}
			if err == nil || errors.Is(err, db.ErrCorrupt) || limit.Cur > 1<<25 {
				t.Fatalf("within %d bytes: %v", limit.Cur, err)
			}
			wantOnlyFile(t, file, old)
			limit.Cur += 3000
			if os.Getenv("LCADB_LONG") == "" {
				limit.Cur += limit.Cur * 2 / 3
			}
		}
	})
}
