package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readTar(t *testing.T, data []byte) (members []member) {
	plain, err := gzip.NewReader(bytes.NewReader(data))
	check(t, err)
	archive := tar.NewReader(plain)
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return members
		}
		check(t, err)
		data, err := io.ReadAll(archive)
		check(t, err)
		members = append(members, member{header.Name, header.FileInfo().Mode(), data})
	}
}

func readZip(t *testing.T, data []byte) (members []member) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	check(t, err)
	for _, file := range archive.File {
		data, err := fs.ReadFile(archive, file.Name)
		check(t, err)
		members = append(members, member{file.Name, file.Mode(), data})
	}
	return members
}

func TestArchivesAndTheirSums(t *testing.T) {
	out, targets := t.TempDir(), []target{"linux/arm64", "windows/amd64"}
	contents := func(folder string, of target) []member {
		return []member{{folder + "lcadb", 0o755, []byte(of)}, {folder + "docs/a.md", 0o644, []byte("text")}}
	}
	check(t, writeRelease(out, "v1.2.3", targets, func(of target) ([]member, error) { return contents("", of), nil }))

	var wantSums string
	for i, c := range []struct {
		folder, extension string
		read              func(*testing.T, []byte) []member
	}{
		{"lcadb_v1.2.3_linux_arm64", ".tar.gz", readTar},
		{"lcadb_v1.2.3_windows_amd64", ".zip", readZip},
	} {
		name := c.folder + c.extension
		data, err := os.ReadFile(filepath.Join(out, name))
		check(t, err)
		if got, want := c.read(t, data), contents(c.folder+"/", targets[i]); !reflect.DeepEqual(got, want) {
			t.Errorf("%s holds %v, want %v", name, got, want)
		}
		wantSums += fmt.Sprintf("%x  %s\n", sha256.Sum256(data), name)
	}
	sumsPath := filepath.Join(out, "SHA256SUMS")
	sums, err := os.ReadFile(sumsPath)
	check(t, err)
	if string(sums) != wantSums {
		t.Errorf("sums are\n%swant\n%s", sums, wantSums)
	}

	broken := errors.New("does not compile")
	err = writeRelease(out, "v1.2.3", targets, func(target) ([]member, error) { return nil, broken })
	if _, missing := os.Stat(sumsPath); !errors.Is(err, broken) || missing == nil {
		t.Errorf("a failed run returned %v, and looking for its sums %v", err, missing)
	}
}

func TestManualLeavesOutFixturesAndHiddenFiles(t *testing.T) {
	members, err := manual(fstest.MapFS{
		"README.md": {}, "go.mod": {}, "docs/.a.md.swp": {}, "docs/a.md": {}, "docs/guides/b.md": {},
		"testdata/family.csv": {}, "testdata/format1/family.delta": {},
	})
	check(t, err)
	var got []string
	for _, m := range members {
		got = append(got, m.name)
	}
	if want := []string{"README.md", "docs/a.md", "docs/guides/b.md", "testdata/family.csv"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBadArguments(t *testing.T) {
	for _, c := range []struct{ version, targets, want string }{
		{"latest", allTargets, `version "latest"`},
		{"v1.2.3/..", allTargets, `version "v1.2.3/.."`},
		{"v1.2.3", "linux/amd64,linux", `unknown target "linux"`},
		{"v1.2.3", "", `unknown target ""`},
	} {
		if err := run(c.version, c.targets, t.TempDir()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s for %q: got %v, want %s", c.version, c.targets, err, c.want)
		}
	}
}
