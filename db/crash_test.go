//go:build unix

package db_test

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

const childFileEnv = "LCADB_TEST_CHILD_FILE"

// child runs the calling test again in a process of its own.
func child(t *testing.T, path string) *exec.Cmd {
	self, err := os.Executable()
	wantError(t, err, nil)
	cmd := exec.CommandContext(t.Context(), self, "-test.run=^"+t.Name()+"$", "-test.timeout=1m")
	cmd.Env = append(os.Environ(), childFileEnv+"="+path)
	return cmd
}

// writeForever prints the number of entries at the start and after each commit.
func writeForever(t *testing.T, path string) {
	d := dbtest.Open(t, path, nil)
	for n := int(dbtest.Info(t, d).Generation); ; n++ {
		fmt.Println(n)
		if n%5 == 4 {
			wantError(t, d.Compact(t.Context(), nil), nil)
		}
		wantError(t, d.Update(dbtest.Entry(n)), nil)
	}
}

// killWriter kills a writer some time after it has printed the given number of
// lines, and returns the entries that it acknowledged.
func killWriter(t *testing.T, path string, lines int, delay time.Duration) (acknowledged int) {
	cmd := child(t, path)
	out, err := cmd.StdoutPipe()
	wantError(t, errors.Join(err, cmd.Start()), nil)
	for scanner := bufio.NewScanner(out); scanner.Scan(); {
		if _, err := fmt.Sscan(scanner.Text(), &acknowledged); err != nil {
			t.Error("the writer says:", scanner.Text())
		}
		lines--
		if lines == 0 {
			time.Sleep(delay)
			wantError(t, cmd.Process.Kill(), nil)
		}
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != -1 {
		t.Fatal("the writer ended by itself:", err)
	}
	return acknowledged
}

func TestKilledWriterLosesNothing(t *testing.T) {
	if path := os.Getenv(childFileEnv); path != "" {
		writeForever(t, path)
	}
	databases := corpus.Sized(sized(2, 1), 50)
	random := rand.New(rand.NewPCG(3, 4))
	for range databases {
		path := filepath.Join(t.TempDir(), "numbered")
		for range sized(15, 6) {
			n := killWriter(t, path, 1+random.IntN(4), time.Duration(random.IntN(8000))*time.Microsecond)
			d := dbtest.Open(t, path, &db.Options{ReadOnly: true})
			dbtest.Entries(t, d, n, n+1)
			wantError(t, d.Close(), nil)
		}
		_, err := db.Compact(t.Context(), path, nil)
		wantError(t, err, nil)
		wantOnlyFile(t, path, bytesOf(t, path))
	}
}

func TestFullDiskStoresNothing(t *testing.T) {
	corpus.SkipIfShort(t)
	path := os.Getenv(childFileEnv)
	if path == "" {
		if out, err := child(t, filepath.Join(t.TempDir(), "numbered")).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return
	}
	var roomy syscall.Rlimit
	wantError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &roomy), nil)
	d := dbtest.Open(t, path, nil)
	for n := range dbtest.LargeEntry + 3 {
		for limit := (syscall.Rlimit{Max: roomy.Max}); ; limit.Cur += 10_000 {
			wantError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit), nil)
			err := d.Update(dbtest.Entry(n))
			wantError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &roomy), nil)
			if err == nil && limit.Cur > 0 {
				break
			}
			if err == nil || errors.Is(err, db.ErrCorrupt) || limit.Cur > 1<<24 {
				t.Fatalf("entry %d within %d bytes: %v", n, limit.Cur, err)
			}
			dbtest.Entries(t, d, n, n)
			wantOnlyFile(t, path, bytesOf(t, path))
		}
		wantError(t, d.Close(), nil)
		d = dbtest.Open(t, path, nil)
		dbtest.Entries(t, d, n+1, n+1)
	}
}
