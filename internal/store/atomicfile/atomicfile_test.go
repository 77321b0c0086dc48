//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

// oldFile returns a file that holds "old", in a folder of its own.
func oldFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	return path
}

// wantOnlyFile checks the content of a file, and that nothing lies beside it.
func wantOnlyFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %q, %v; want %q", got, err, want)
	}
	if entries, err := os.ReadDir(filepath.Dir(path)); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v, %v", entries, err)
	}
}

// beforeStep calls hook before each sync and rename. Its error fails that step.
func beforeStep(t *testing.T, hook func(step string) error) {
	t.Cleanup(func() {
		SyncFile = (*os.File).Sync
		RenameFile = os.Rename
	})
	SyncFile = func(f *os.File) error {
		info, err := f.Stat()
		must(t, err)
		if info.IsDir() {
			return hook("sync folder")
		}
		return hook("sync file")
	}
	RenameFile = func(from, to string) error {
		if err := hook("rename"); err != nil {
			return err
		}
		return os.Rename(from, to)
	}
}

func TestWriteSyncsBeforeAndAfterTheRename(t *testing.T) {
	order := []string{"write", "sync file", "rename", "sync folder"}
	for i, failing := range order {
		t.Run(failing+" fails", func(t *testing.T) {
			var steps []string
			step := func(name string) error {
				steps = append(steps, name)
				if name == failing {
					return syscall.EIO
				}
				return nil
			}
			beforeStep(t, step)
			path := oldFile(t)
			err := Write(t.Context(), path, nil, func(w io.Writer) error {
				must(t, text("new")(w))
				return step("write")
			})
			if !slices.Equal(steps, order[:i+1]) {
				t.Errorf("the steps were %q, want %q", steps, order[:i+1])
			}
			if failing == "sync folder" {
				must(t, err)
				wantOnlyFile(t, path, "new")
				return
			}
			if !errors.Is(err, syscall.EIO) {
				t.Errorf("got %v, want the failure of the step", err)
			}
			wantOnlyFile(t, path, "old")
		})
	}
}

func TestRenameAllowsAFolderThatCannotBeSynced(t *testing.T) {
	beforeStep(t, func(step string) error {
		if step == "sync folder" {
			return syscall.EINVAL
		}
		return nil
	})
	target := NewTarget(oldFile(t), "")
	file, err := target.Create(t.Context(), nil)
	must(t, err)
	defer file.Close()
	must(t, text("new")(file))
	must(t, target.Rename())
	wantOnlyFile(t, target.Path, "new")
}

func TestWriteKeepsPermissions(t *testing.T) {
	for _, mode := range []fs.FileMode{0o600, 0o666, 0o444} {
		path := oldFile(t)
		must(t, os.Chmod(path, mode))
		must(t, Write(t.Context(), path, nil, text("new")))
		info, err := os.Stat(path)
		must(t, err)
		if info.Mode() != mode {
			t.Errorf("the mode %v became %v", mode, info.Mode())
		}
	}
}

func TestWriteFollowsLinks(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	links := t.TempDir()
	relative, err := filepath.Rel(links, path)
	must(t, err)
	must(t, os.Symlink(relative, filepath.Join(links, "inner")))
	must(t, os.Symlink(filepath.Join(links, "inner"), filepath.Join(links, "outer")))
	for _, content := range []string{"the file was missing", "the file was there"} {
		must(t, Write(t.Context(), filepath.Join(links, "outer"), nil, text(content)))
		wantOnlyFile(t, path, content)
	}
}

func TestWritersOfOneFileDoNotMix(t *testing.T) {
	path := filepath.Join(t.TempDir(), strings.Repeat("é", 127))
	must(t, Write(t.Context(), path, nil, func(w io.Writer) error {
		must(t, Write(t.Context(), path, nil, text("the inner writer")))
		return text("the outer")(w)
	}))
	wantOnlyFile(t, path, "the outer")
}

func TestWriteRefusesAFolder(t *testing.T) {
	if err := Write(t.Context(), t.TempDir(), nil, text("new")); !errors.Is(err, ErrNotFile) {
		t.Errorf("got %v, want ErrNotFile", err)
	}
}

func TestParentOfALinkedFolder(t *testing.T) {
	parent := t.TempDir()
	link := filepath.Join(t.TempDir(), "link")
	must(t, os.Mkdir(filepath.Join(parent, "folder"), 0o700))
	must(t, os.Symlink(filepath.Join(parent, "folder"), link))
	t.Chdir(link)
	for _, path := range []string{"../file", link + "/../file"} {
		must(t, Write(t.Context(), path, nil, text(path)))
		absolute, err := Absolute(path)
		must(t, err)
		for _, name := range []string{absolute, filepath.Join(parent, "file")} {
			if got, err := os.ReadFile(name); err != nil || string(got) != path {
				t.Errorf("%s holds %q, %v; want %q", name, got, err, path)
			}
		}
	}
}
