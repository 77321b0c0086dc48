//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func statOf(t *testing.T, path string) fs.FileInfo {
	t.Helper()
	info, err := os.Stat(path)
	must(t, err)
	return info
}

func TestCopyFollowsItsOriginal(t *testing.T) {
	const missing = 0
	for _, c := range []struct{ original, old, want fs.FileMode }{
		{0o600, missing, 0o600},
		{0o660, missing, 0o660},
		{0o555, missing, 0o644},
		{0o600, 0o644, 0o600},
		{0o644, 0o600, 0o600},
		{0o640, 0o444, 0o440},
		{0o400, 0o644, 0o600},
	} {
		original, path := oldFile(t), oldFile(t)
		must(t, errors.Join(os.Chmod(original, c.original), os.Chmod(path, c.old)))
		if c.old == missing {
			must(t, os.Remove(path))
		}
		must(t, Write(t.Context(), path, statOf(t, original), func(w io.Writer) error {
			if got := statOf(t, w.(*os.File).Name()).Mode(); got != c.want|Private {
				t.Errorf("%v: the temporary file has mode %v", c, got)
			}
			return nil
		}))
		if got := statOf(t, path).Mode(); got != c.want {
			t.Errorf("%v: the copy has mode %v", c, got)
		}
	}
}

// The oracle asks what each kind of user may do, before and after a change of group.
func TestAnotherGroupGainsNothing(t *testing.T) {
	rights := func(mode fs.FileMode, member bool) fs.FileMode {
		if member {
			return mode >> 3 & 7
		}
		return mode & 7
	}
	for mode := range fs.FileMode(0o100) {
		moved := access{group: 1, mode: mode}.modeFor(2)
		for _, inOld := range []bool{false, true} {
			for _, inNew := range []bool{false, true} {
				if rights(moved, inNew)&^rights(mode, inOld) != 0 {
					t.Errorf("%v became %v", mode, moved)
				}
			}
		}
	}
	if got := (access{group: 1, mode: 0o664}).modeFor(2); got != 0o644 {
		t.Errorf("-rw-rw-r-- became %v", got)
	}
}

func TestWriteClearsOnlyItsOwnLeftovers(t *testing.T) {
	tag := strings.Repeat("A", tagLength)
	for _, name := range []string{"file", strings.Repeat("é", 127)} {
		path := filepath.Join(t.TempDir(), name)
		others := []string{temporaryName(path, ""), temporaryName(path, strings.ToLower(tag)), temporaryName(folderOf(path)+"/x", tag)}
		for _, other := range append(others, temporaryName(path, tag)) {
			must(t, os.WriteFile(other, []byte("left"), 0o600))
		}
		must(t, Write(t.Context(), path, nil, text("new")))
		for _, other := range others {
			must(t, os.Remove(other))
		}
		wantOnlyFile(t, path, "new")
	}
}

func TestCreateDoesNotReuseALeftover(t *testing.T) {
	target, linked := NewTarget(oldFile(t), ""), oldFile(t)
	must(t, os.Link(linked, target.Temporary))
	file, err := target.Create(t.Context(), nil)
	must(t, err)
	defer file.Close()
	if _, err := NewTarget(target.Path, "").Create(t.Context(), nil); !errors.Is(err, ErrBusy) {
		t.Errorf("a second writer got %v, want ErrBusy", err)
	}
	must(t, errors.Join(text("new")(file), target.Rename()))
	wantOnlyFile(t, target.Path, "new")
	wantOnlyFile(t, linked, "old")
}

func TestAnotherWritersFileIsNotInstalled(t *testing.T) {
	target := NewTarget(oldFile(t), "")
	file, err := target.Create(t.Context(), nil)
	must(t, err)
	defer file.Close()
	must(t, os.Remove(target.Temporary))
	must(t, os.WriteFile(target.Temporary, []byte("half"), 0o600))
	if target.Rename() == nil {
		t.Error("the rename succeeded")
	}
	must(t, target.Discard())
	must(t, os.Remove(target.Temporary))
	wantOnlyFile(t, target.Path, "old")
}
