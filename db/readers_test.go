//go:build unix

package db_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
	"github.com/lcadb/lcadb/query"
)

// readUnprivileged holds the file open until its input ends. Root may write
// anywhere, so it first becomes another user, and shows that it cannot write.
func readUnprivileged(t *testing.T, path string, g *gen.Graph) {
	const nobody = 65534
	// The folders above may be closed to that user, so t.Chdir could not go back.
	wantError(t, os.Chdir(filepath.Dir(path)), nil) //nolint:usetesting // see above
	if os.Geteuid() == 0 && syscall.Setuid(nobody) != nil {
		fmt.Println("privileged")
		return
	}
	name := filepath.Base(path)
	wantError(t, os.WriteFile("other", nil, 0o600), fs.ErrPermission)
	_, err := db.Open(name, nil)
	wantError(t, err, fs.ErrPermission)

	d := dbtest.Open(t, name, &db.Options{ReadOnly: true})
	fmt.Println("open")
	_, err = io.Copy(io.Discard, os.Stdin)
	wantError(t, err, nil)
	dbtest.View(t, d, func(v *query.View) error { return dbtest.Compare(v, g) })
	_, err = db.Check(t.Context(), name)
	wantError(t, errors.Join(err, d.Snapshot(t.Context(), io.Discard)), nil)
}

func TestProcessesShareAFileThatNoneCanWrite(t *testing.T) {
	g := gen.History(1, 100)
	if path := os.Getenv(childFileEnv); path != "" {
		readUnprivileged(t, path, g)
		return
	}
	path := dbtest.File(t, dbtest.Source(g), dbtest.Table.Options)
	content, folder := bytesOf(t, path), filepath.Dir(path)
	wantError(t, errors.Join(os.Chmod(path, 0o444), os.Chmod(folder, 0o555)), nil)
	defer func() { wantError(t, os.Chmod(folder, 0o700), nil) }()
	var finish []func()
	for range 4 {
		cmd := child(t, path)
		in, inErr := cmd.StdinPipe()
		pipe, outErr := cmd.StdoutPipe()
		wantError(t, errors.Join(inErr, outErr, cmd.Start()), nil)
		out := bufio.NewReader(pipe)
		line, _ := out.ReadString('\n')
		if line == "privileged\n" {
			t.Skip("root cannot become another user here")
		}
		finish = append(finish, func() {
			wantError(t, in.Close(), nil)
			rest, err := io.ReadAll(out)
			if err := errors.Join(err, cmd.Wait()); err != nil || line != "open\n" {
				t.Errorf("a reader: %v\n%s%s", err, line, rest)
			}
		})
	}
	for _, f := range finish { // all of them have it open by now
		f()
	}
	wantOnlyFile(t, path, content)
}
