package db_test

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// A database that comes with a container's image is copied up by its first writer,
// and handles that were open before must move to the copy.
func TestHandlesFollowACopyUp(t *testing.T) {
	if folder := os.Getenv(childFileEnv); folder != "" {
		writeOnOverlay(t, folder)
		return
	}
	skipUnlessShared(t)
	d, path := dbtest.Numbered(t, 2)
	dbtest.Must(t, d.Close())
	folder := t.TempDir()
	for _, name := range []string{"lower", "upper", "work", "merged"} {
		dbtest.Must(t, os.Mkdir(filepath.Join(folder, name), 0o700))
	}
	dbtest.Must(t, os.WriteFile(filepath.Join(folder, "lower", "db"), bytesOf(t, path), 0o600))
	time.Sleep(20 * time.Millisecond) // file times are coarse

	// The mount is the child's alone, and ends with it.
	cmd := child(t, folder)
	cmd.Args = append(cmd.Args, "-test.v")
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	out, err := cmd.CombinedOutput()
	var failed *exec.ExitError
	if errors.As(err, &failed) {
		t.Fatalf("%v\n%s", err, out)
	}
	if err != nil || bytes.Contains(out, []byte("--- SKIP")) {
		t.Skipf("no overlay can be mounted here: %v\n%s", err, out)
	}
}

func writeOnOverlay(t *testing.T, folder string) {
	t.Chdir(folder)
	if err := syscall.Mount("overlay", "merged", "overlay", 0, "lowerdir=lower,upperdir=upper,workdir=work"); err != nil {
		t.Skip(err)
	}
	const path = "merged/db"
	plain := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	follower := dbtest.Open(t, path, &db.Options{ReadOnly: true, Shared: true})
	writer := dbtest.Open(t, path, &db.Options{Shared: true})
	for n := 2; n < 5; n++ {
		dbtest.Entries(t, follower, n, n)
		dbtest.Must(t, writer.Update(dbtest.Entry(n)))
		dbtest.Entries(t, follower, n+1, n+1)
	}
	dbtest.Entries(t, plain, 2, 2)
	wantReload(t, plain, true)
	dbtest.Entries(t, plain, 5, 5)
	wantReload(t, plain, false)
}
