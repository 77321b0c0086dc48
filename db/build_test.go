package db_test

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

const oldEdges, newEdges = "old x\nold y\n", "new x\nnew y\nx z\ny z\n"

func wantError(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got error %v, want %v", got, want)
	}
}

func bytesOf(t *testing.T, path string) []byte {
	t.Helper()
	b, err := os.ReadFile(path)
	wantError(t, err, nil)
	return b
}

func wantOnlyFile(t *testing.T, path string, content []byte) {
	t.Helper()
	if entries, err := os.ReadDir(filepath.Dir(path)); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v, %v", entries, err)
	}
	if !bytes.Equal(bytesOf(t, path), content) {
		t.Error("the file was changed")
	}
}

func rebuild(ctx context.Context, path, edges string) error {
	_, err := db.Build(ctx, path, &db.BuildOptions{Force: true}, source.Stream("x.edges", strings.NewReader(edges), nil))
	return err
}

func oldFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "x.lcadb")
	wantError(t, rebuild(t.Context(), path, oldEdges), nil)
	return path
}

func wantRoot(t *testing.T, d *db.DB, want string) {
	t.Helper()
	if got, err := d.LCA("x", "y"); got != want || err != nil {
		t.Errorf("the LCA is %q, %v; want %q", got, err, want)
	}
}

func TestFailedBuildLeavesTheOldFile(t *testing.T) {
	path := oldFile(t)
	before := bytesOf(t, path)
	_, err := db.Build(t.Context(), path, nil)
	wantError(t, err, fs.ErrExist)
	wantError(t, rebuild(t.Context(), path, "a b\nb a\n"), db.ErrCycle)
	wantError(t, rebuild(t.Context(), path, "a b\nb "+strings.Repeat("c", 5000)), db.ErrLimit)
	wantOnlyFile(t, path, before)
}

func TestBuildCancelledAtAnyStageLeavesTheOldFile(t *testing.T) {
	path := oldFile(t)
	before := bytesOf(t, path)
	stages := map[string]bool{}
	watched := db.WithProgress(t.Context(), func(stage string, _, _ int64) { stages[stage] = true })
	wantError(t, rebuild(watched, oldFile(t), newEdges), nil)
	if len(stages) < 3 {
		t.Fatalf("a build reported only %v", stages)
	}
	for last := range stages {
		t.Run(last, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			wantError(t, rebuild(db.WithProgress(ctx, func(stage string, _, _ int64) {
				if stage == last {
					cancel()
				}
			}), path, newEdges), context.Canceled)
			wantOnlyFile(t, path, before)
		})
	}
}

func TestBuildNeverReplacesAWritersFile(t *testing.T) {
	corpus.SkipIfShort(t)
	t.Parallel() // it waits for a lock
	path := oldFile(t)
	before, writer := bytesOf(t, path), dbtest.Open(t, path, nil)
	wantError(t, rebuild(t.Context(), path, newEdges), db.ErrLocked)
	wantRoot(t, writer, "old")
	wantError(t, writer.Close(), nil)
	wantOnlyFile(t, path, before)
	wantError(t, rebuild(t.Context(), path, newEdges), nil)
}

func TestBuildLeavesReadersOnTheOldFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot replace an open file")
	}
	path, readOnly := oldFile(t), &db.Options{ReadOnly: true}
	reader := dbtest.Open(t, path, readOnly)
	wantError(t, rebuild(t.Context(), path, newEdges), nil)
	wantRoot(t, reader, "old")
	wantRoot(t, dbtest.Open(t, path, readOnly), "new")
}

func TestBuildKeepsLinkAndMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no file modes, and links need a privilege")
	}
	path, link := oldFile(t), filepath.Join(t.TempDir(), "link")
	wantError(t, errors.Join(os.Chmod(path, 0o640), os.Symlink(path, link)), nil)
	wantError(t, rebuild(t.Context(), link, newEdges), nil)
	if target, err := os.Readlink(link); target != path {
		t.Errorf("the link leads to %q, %v", target, err)
	}
	info, err := os.Stat(path)
	wantError(t, err, nil)
	if info.Mode() != 0o640 {
		t.Errorf("the mode is %v", info.Mode())
	}
	wantRoot(t, dbtest.Open(t, path, nil), "new")
}

func TestForcedBuildSparesAFileThatIsNoDatabase(t *testing.T) {
	path := placeFile(t, []byte(oldEdges))
	wantError(t, rebuild(t.Context(), path, newEdges), db.ErrNotDatabase)
	wantOnlyFile(t, path, []byte(oldEdges))
}
