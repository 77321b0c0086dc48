//go:build unix

package boltfile

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/index"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writableFile makes a file at path, and opens it until the end of the test.
func writableFile(t *testing.T, path string) *Writer {
	t.Helper()
	branchedFile(t, path)
	f, err := OpenWriter(t.Context(), path, 0)
	must(t, err)
	t.Cleanup(func() { must(t, f.Close()) })
	return f
}

func TestInstallSyncsBeforeAndAfterTheRename(t *testing.T) {
	var steps []string
	BeforeSwap(t, func(step string) error {
		steps = append(steps, step)
		return nil
	})
	branchedFile(t, filepath.Join(t.TempDir(), "file"))
	if want := []string{"sync file", "rename", "sync folder"}; !slices.Equal(steps, want) {
		t.Errorf("the steps were %q, want %q", steps, want)
	}
}

func TestReplaceAboveALinkedFolder(t *testing.T) {
	parent := t.TempDir()
	link := filepath.Join(t.TempDir(), "link")
	must(t, os.Mkdir(filepath.Join(parent, "folder"), 0o700))
	must(t, os.Symlink(filepath.Join(parent, "folder"), link))
	t.Chdir(link)
	must(t, writableFile(t, "../file").Commit([]byte("next"), nil))
	if !IsDatabase(filepath.Join(parent, "file")) {
		t.Error("the file was written elsewhere")
	}
}

func TestCommitRefusesAMovedFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	f := writableFile(t, path)
	must(t, os.Rename(path, path+".moved"))
	if err := f.Commit([]byte("next"), nil); !errors.Is(err, errMoved) {
		t.Errorf("got %v, want errMoved", err)
	}
}

func TestEnvelopeIsChecked(t *testing.T) {
	const now, later = index.Version, index.Version + 1
	for name, c := range map[string]struct {
		versions         versions
		age              uint64 // in commits
		reading, writing error
	}{
		"current":        {versions{now, now}, 0, nil, nil},
		"an older head":  {versions{now, now}, 1, index.ErrCorrupt, index.ErrCorrupt},
		"newer to write": {versions{now, later}, 0, nil, index.ErrNewerFormat},
		"newer to read":  {versions{later, later}, 0, index.ErrNewerFormat, index.ErrNewerFormat},
	} {
		path := filepath.Join(t.TempDir(), "file")
		f := writableFile(t, path)
		must(t, update(f.bolt, currentVersions, nil, nil, func(b *bolt.Tx) error {
			return put(b, Put{headKey, wrapHead([]byte("head"), c.versions, uint64(b.ID())-c.age)})
		}))
		must(t, f.Close())
		reader, err := Open(t.Context(), path, 0)
		if err == nil {
			_, err = reader.version()
			must(t, reader.Close())
		}
		if !errors.Is(err, c.reading) {
			t.Errorf("%s, reading: got %v, want %v", name, err, c.reading)
		}
		writer, err := OpenWriter(t.Context(), path, 0)
		if !errors.Is(err, c.writing) {
			t.Errorf("%s, writing: got %v, want %v", name, err, c.writing)
		}
		if err == nil {
			must(t, writer.Close())
		}
	}
}
