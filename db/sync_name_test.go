package db_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/lcadb/lcadb/internal/store/atomicfile"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// A writer cannot know whether the rename that gave it the file was synced.
func TestFirstCommitSyncsARecentRename(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("folders are not synced")
	}
	d, path := dbtest.Numbered(t, 0)
	dbtest.Must(t, d.Close())
	syncs := 0
	atomicfile.SyncFile = func(f *os.File) error {
		syncs++
		return f.Sync()
	}
	defer func() { atomicfile.SyncFile = (*os.File).Sync }()
	for n, c := range []struct {
		folderAge time.Duration
		want      int
	}{{-time.Hour, 1}, {time.Hour, 0}} {
		changed := time.Now().Add(-c.folderAge)
		dbtest.Must(t, os.Chtimes(filepath.Dir(path), changed, changed))
		syncs = 0
		d = dbtest.Open(t, path, nil)
		dbtest.Must(t, d.Update(dbtest.Entry(2*n)))
		dbtest.Must(t, d.Update(dbtest.Entry(2*n+1)))
		dbtest.Must(t, d.Close())
		if syncs != c.want {
			t.Errorf("with a folder last changed %v ago: %d syncs, want %d", c.folderAge, syncs, c.want)
		}
	}
}
