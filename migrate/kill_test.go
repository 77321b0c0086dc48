package migrate_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/atomicfile"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// A child process is told its file, and at which step to die.
const (
	killFileEnv = "LCADB_TEST_KILL_FILE"
	killStepEnv = "LCADB_TEST_KILL_STEP"
	killedAt    = "killed at "
)

func firstWrite(opts *db.Options) func(context.Context, string) error {
	return func(ctx context.Context, path string) error {
		d, err := db.Open(path, opts)
		if err != nil {
			return err
		}
		return errors.Join(d.UpdateContext(ctx, func(b *db.Batch) error { return b.SetLabel("dan", "Dan Example") }), d.Close())
	}
}

// upgraders are the ways to bring a file to the current format. Each may be repeated.
var upgraders = []struct {
	name    string
	writes  bool // it also gives dan a label
	upgrade func(ctx context.Context, path string) error
}{
	{"migrate", false, func(ctx context.Context, path string) error {
		_, err := db.Migrate(ctx, path, nil)
		return err
	}},
	{"update", true, firstWrite(nil)},
	{"shared", true, firstWrite(&db.Options{Shared: true})},
}

// dieAt returns a context, and sets hooks, that kill this process at one step. The
// steps are the start of each stage of progress, and both sides of each sync and rename.
func dieAt(ctx context.Context, fatal string) context.Context {
	var mu sync.Mutex
	seen := map[string]bool{}
	step := func(name string) {
		mu.Lock()
		defer mu.Unlock()
		if seen[name] {
			return
		}
		seen[name] = true
		if fmt.Sprint(len(seen)) == fatal {
			fmt.Println(killedAt + name)
			if self, err := os.FindProcess(os.Getpid()); err == nil && self.Kill() == nil {
				time.Sleep(time.Minute)
			}
		}
	}
	calls := 0
	around := func(name string, call func() error) error {
		calls++
		name = fmt.Sprintf("%s, call %d", name, calls)
		step("before " + name)
		defer step("after " + name)
		return call()
	}
	atomicfile.SyncFile = func(f *os.File) error { return around("sync", f.Sync) }
	atomicfile.RenameFile = func(from, to string) error {
		return around("rename", func() error { return os.Rename(from, to) })
	}
	return db.WithProgress(ctx, func(stage string, _, _ int64) { step(stage) })
}

// killChild runs the calling test in another process, and returns the step at which
// that died, or "" if it ran to its end.
func killChild(t *testing.T, path string, step int) string {
	t.Helper()
	self, err := os.Executable()
	dbtest.Must(t, err)
	cmd := exec.CommandContext(t.Context(), self, "-test.run=^"+t.Name()+"$", "-test.timeout=1m")
	cmd.Env = append(os.Environ(), killFileEnv+"="+path, fmt.Sprint(killStepEnv, "=", step))
	out, err := cmd.CombinedOutput()
	_, name, killed := strings.Cut(string(out), killedAt)
	if killed == (err == nil) {
		t.Fatalf("step %d: %v\n%s", step, err, out)
	}
	return strings.TrimSpace(name)
}

func TestUpgradeKilledAtEachStep(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, u := range upgraders {
		t.Run(u.name, func(t *testing.T) {
			if path := os.Getenv(killFileEnv); path != "" {
				dbtest.Must(t, u.upgrade(dieAt(t.Context(), os.Getenv(killStepEnv)), path))
				return
			}
			g := goldenDatabases(t)["family"]
			if u.writes {
				dbtest.Must(t, g.graph.SetLabel("dan", "Dan Example"))
				g.generation++
			}
			outcomes := map[string][]string{}
			var digest string // of the first upgraded file, which is checked in full
			for step, at := 1, "the start"; at != ""; step++ {
				path := unpack(t, "family")
				old := read(t, path)
				at = killChild(t, path, step)
				outcome := outcomeOfKill(t, path, old)
				outcomes[outcome] = append(outcomes[outcome], at)
				if outcome != "new" {
					if at == "" {
						t.Fatal("the call returned, and the old file stands")
					}
					dbtest.Must(t, u.upgrade(t.Context(), path))
				}
				if digest == "" {
					wantUpgraded(t, path, g.graph, g.generation)
					digest = infoAt(t, path).Digest
				}
				wantSound(t, path, digest, g.generation)
				wantUntouched(t, path, read(t, path)) // nothing is left beside it
			}
			t.Logf("%q", outcomes)
			if len(outcomes["old, new begun"]) < 4 || len(outcomes["new"]) < 3 {
				t.Errorf("too few kills fell on each side of the rename")
			}
		})
	}
}

func outcomeOfKill(t *testing.T, path string, old []byte) string {
	t.Helper()
	files, err := os.ReadDir(filepath.Dir(path))
	dbtest.Must(t, err)
	switch {
	case !bytes.Equal(read(t, path), old):
		return "new"
	case len(files) > 1:
		return "old, new begun"
	default:
		return "old"
	}
}
