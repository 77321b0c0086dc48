//go:build unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// Ids that need no account.
const (
	serviceUser  = 61001
	serviceGroup = 61002
	otherUser    = 61003 // its own group has the same number
)

func wantMode(t *testing.T, path string, want fs.FileMode) {
	t.Helper()
	info, err := os.Stat(path)
	dbtest.Must(t, err)
	if info.Mode() != want {
		t.Errorf("%s has mode %v, want %v", path, info.Mode(), want)
	}
}

func wantAccess(t *testing.T, path string, user, group uint32, mode fs.FileMode) {
	t.Helper()
	var stat syscall.Stat_t
	dbtest.Must(t, syscall.Stat(path, &stat))
	if stat.Uid != user || stat.Gid != group {
		t.Errorf("%s belongs to %d:%d, want %d:%d", path, stat.Uid, stat.Gid, user, group)
	}
	wantMode(t, path, mode)
}

// A site is a folder that anyone can write, with the program and a service's
// database in it.
type site struct{ folder, text, stored string }

func newSite(t *testing.T, mode fs.FileMode) site {
	t.Helper()
	if os.Geteuid() != 0 {
		t.Skip("only root can act as other users")
	}
	folder := t.TempDir()
	s := site{folder: folder, text: filepath.Join(folder, "g.edges"), stored: filepath.Join(folder, "g.lcadb")}
	self, err := os.Executable()
	dbtest.Must(t, err)
	program, err := os.ReadFile(self)
	dbtest.Must(t, err)
	dbtest.Must(t, errors.Join(
		os.Chmod(filepath.Dir(folder), 0o755),
		os.Chmod(folder, 0o777),
		os.WriteFile(filepath.Join(folder, "lcadb"), program, 0o700),
		os.Chmod(filepath.Join(folder, "lcadb"), 0o755),
		os.WriteFile(s.text, []byte(longChain("a")), 0o600),
	))
	lcadb(t, "", "build", s.stored, s.text)
	dbtest.Must(t, os.Chmod(s.stored, mode))
	err = errors.Join(os.Chown(s.stored, serviceUser, serviceGroup), s.command(otherUser, otherUser, "--help").Run())
	if err != nil {
		t.Skip("root cannot act as another user here:", err)
	}
	return s
}

// command prepares lcadb to run as a user who is a member of one more group.
func (s site) command(user, member uint32, args ...string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(s.folder, "lcadb"), args...)
	cmd.Dir = s.folder
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: user, Gid: user, Groups: []uint32{member}}}
	return cmd
}

// run runs a command that must succeed, and reports whether it warned.
func (s site) run(t *testing.T, user, member uint32, args ...string) (warned bool) {
	t.Helper()
	out, err := s.command(user, member, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("lcadb %q as %d: %v\n%s", args, user, err, out)
	}
	return strings.Contains(string(out), "warning")
}

func TestRootLeavesTheServiceItsFiles(t *testing.T) {
	corpus.SkipIfShort(t)
	s := newSite(t, 0o640)
	for _, args := range [][]string{
		{"snapshot", s.stored, "full"},
		{"snapshot", "--since", "1", s.stored, "delta"},
		{"backup", s.stored, "backup"},
		{"compact", s.stored},
		{"migrate", "--rewrite", s.stored},
		{"restore", "--force", "full", s.stored},
		{"build", "--force", s.stored, s.text},
	} {
		if s.run(t, 0, 0, args...) {
			t.Errorf("lcadb %q warned", args)
		}
		wantAccess(t, s.stored, serviceUser, serviceGroup, 0o640)
	}

	const insideMeta = 40
	content, err := os.ReadFile(s.stored)
	dbtest.Must(t, err)
	content[insideMeta] ^= 1
	dbtest.Must(t, os.WriteFile(s.stored, content, 0))
	s.run(t, 0, 0, "repair", s.stored)
	for _, name := range []string{"full", "delta", "backup", "g.lcadb", "g.lcadb.damaged"} {
		wantAccess(t, filepath.Join(s.folder, name), serviceUser, serviceGroup, 0o640)
	}
}

func TestOwnerThatCannotBeKept(t *testing.T) {
	s := newSite(t, 0o664)
	if s.run(t, otherUser, otherUser, "backup", s.stored, "backup") || s.run(t, otherUser, serviceGroup, "repair", s.stored) {
		t.Error("there was a warning, though no file was replaced")
	}
	wantAccess(t, filepath.Join(s.folder, "backup"), otherUser, otherUser, 0o644)

	if !s.run(t, otherUser, serviceGroup, "compact", s.stored) {
		t.Error("the owner changed without a warning")
	}
	wantAccess(t, s.stored, otherUser, serviceGroup, 0o664)
	if !s.run(t, otherUser, otherUser, "compact", s.stored) {
		t.Error("the group changed without a warning")
	}
	wantAccess(t, s.stored, otherUser, otherUser, 0o644)
}

func TestKilledRootDoesNotLockTheServiceOut(t *testing.T) {
	corpus.SkipIfShort(t)
	s := newSite(t, 0o600)
	snapshot := filepath.Join(s.folder, "full")
	for path, args := range map[string][]string{
		s.stored: {"compact", s.stored},
		snapshot: {"snapshot", s.stored, snapshot},
	} {
		// Mode 0 leaves the file as it is. The others stand for a kill before root
		// could give it away.
		for _, mode := range []fs.FileMode{0, 0o600, 0o644} {
			left := killWhileWriting(t, path, args...)
			if mode != 0 {
				dbtest.Must(t, errors.Join(os.Chown(left, 0, 0), os.Chmod(left, mode)))
			}
			s.run(t, serviceUser, serviceGroup, args...)
			wantAccess(t, path, serviceUser, serviceGroup, 0o600)
			if left := temporariesOf(t, path); len(left) > 0 {
				t.Errorf("lcadb %q left %q", args, left)
			}
		}
	}
}
