// Release builds the archives of a release, and needs only Go:
//
//	go run ./cmd/lcarelease [-targets linux/amd64,...] [-out DIR] VERSION
//
// Each archive holds one folder with the command, the README, the documents and
// the samples that they use. SHA256SUMS lists the archives of the last run. The
// same tree and toolchain give the same bytes.
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A target is a system and a processor, written GOOS/GOARCH.
type target string

const allTargets = "darwin/amd64,darwin/arm64,linux/amd64,linux/arm64,windows/amd64,windows/arm64"

var versionPattern = regexp.MustCompile(`^v?\d+\.\d+\.\d+([-+][0-9A-Za-z.+-]+)?$`)

func main() {
	targets := flag.String("targets", allTargets, "the `list` to build for")
	out := flag.String("out", "", "the `folder` to write to (default dist, beside go.mod)")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./cmd/lcarelease [flags] VERSION")
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(flag.Arg(0), *targets, *out); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// run builds the archives for a list of targets into the folder out.
func run(version, list, out string) error {
	if !versionPattern.MatchString(version) {
		return fmt.Errorf("version %q is not of the form v1.2.3 or v1.2.3-rc.1", version)
	}
	targets, err := parseTargets(list)
	if err != nil {
		return err
	}
	root, err := moduleRoot()
	if err != nil {
		return err
	}
	if out == "" {
		out = filepath.Join(root, "dist")
	}
	docs, err := manual(os.DirFS(root))
	if err != nil {
		return err
	}
	return writeRelease(out, version, targets, func(t target) ([]member, error) {
		command, err := compile(root, version, t)
		return append([]member{command}, docs...), err
	})
}

// writeRelease writes an archive of the contents of each target, then their sums.
func writeRelease(out, version string, targets []target, contents func(target) ([]member, error)) error {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	// A run that fails must not leave the sums of archives that it replaced.
	sumsPath := filepath.Join(out, "SHA256SUMS")
	if err := os.Remove(sumsPath); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	var sums []byte
	for _, t := range targets {
		members, err := contents(t)
		if err != nil {
			return err
		}
		goos, goarch := t.split()
		folder := fmt.Sprintf("lcadb_%s_%s_%s", version, goos, goarch)
		name, pack := folder+".tar.gz", writeTar
		if goos == "windows" {
			name, pack = folder+".zip", writeZip
		}
		var archive bytes.Buffer
		if err := pack(&archive, folder, members); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), archive.Bytes(), 0o666); err != nil {
			return err
		}
		fmt.Println(filepath.Join(out, name))
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive.Bytes()), name)
	}
	return os.WriteFile(sumsPath, sums, 0o666)
}

func (t target) split() (goos, goarch string) {
	goos, goarch, _ = strings.Cut(string(t), "/")
	return goos, goarch
}

// parseTargets returns the targets of a comma-separated list, sorted and distinct.
func parseTargets(list string) ([]target, error) {
	var targets []target
	for name := range strings.SplitSeq(list, ",") {
		if !slices.Contains(strings.Split(allTargets, ","), name) {
			return nil, fmt.Errorf("unknown target %q: choose from %s", name, allTargets)
		}
		targets = append(targets, target(name))
	}
	slices.Sort(targets)
	return slices.Compact(targets), nil
}

func moduleRoot() (string, error) {
	cmd := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/lcadb/lcadb")
	cmd.Stderr = os.Stderr
	dir, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("finding the module: %w", err)
	}
	return strings.TrimSpace(string(dir)), nil
}

// compile builds the command for the oldest processors of a target, whatever
// the environment asks for.
func compile(root, version string, t target) (member, error) {
	dir, err := os.MkdirTemp("", "lcadb-release-")
	if err != nil {
		return member{}, err
	}
	goos, goarch := t.split()
	command := member{name: "lcadb", mode: 0o755}
	if goos == "windows" {
		command.name += ".exe"
	}
	path := filepath.Join(dir, command.name)
	cmd := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", path, "./cmd/lcadb")
	cmd.Dir, cmd.Stderr = root, os.Stderr
	cmd.Env = append(cmd.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch, "GOAMD64=v1", "GOARM64=v8.0")
	if err = cmd.Run(); err != nil {
		err = fmt.Errorf("building for %s: %w", t, err)
	} else {
		command.data, err = os.ReadFile(path)
	}
	return command, errors.Join(err, os.RemoveAll(dir))
}
