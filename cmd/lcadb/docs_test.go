package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

const projectRoot = "../.."

var (
	fencedBlock  = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	codeSpan     = regexp.MustCompile("`[^`]*`")
	linkTarget   = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	headingLine  = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchors = regexp.MustCompile(`[^\pL\pN _-]`)
	// A size depends on the platform and the compressor.
	printedSize = regexp.MustCompile(`\b\d[\d,.]* (B|[KMG]iB)\b`)
)

// forEachPage runs a parallel subtest on the README and each page of docs.
func forEachPage(t *testing.T, test func(t *testing.T, path string)) {
	t.Helper()
	pages, err := filepath.Glob(filepath.Join(projectRoot, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	for _, path := range append(pages, filepath.Join(projectRoot, "README.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			test(t, path)
		})
	}
}

func readPage(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// A shownCommand is a line of a console block that begins with "$ ", and the
// lines below it, which are its standard output and standard error together.
type shownCommand struct{ line, output string }

func shownCommands(t *testing.T, page string) []shownCommand {
	t.Helper()
	var shown []shownCommand
	for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		prompted := strings.HasPrefix(block[2], "$ ")
		if prompted != (block[1] == "console") {
			t.Fatalf("console blocks, and only they, begin with a prompt:\n%s", block[0])
		}
		if !prompted {
			continue
		}
		for line := range strings.Lines(block[2]) {
			if typed, ok := strings.CutPrefix(line, "$ "); ok {
				shown = append(shown, shownCommand{line: strings.TrimSpace(typed)})
			} else {
				shown[len(shown)-1].output += line
			}
		}
	}
	return shown
}

// check runs the command in dir. TestMain has put lcadb on PATH.
func (c shownCommand) check(t *testing.T, dir string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", strings.ReplaceAll(c.line, "go run ./cmd/lcadb", "lcadb"))
	cmd.Dir = dir
	// Under a git hook, GIT_DIR and the like would lead to the real repository.
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(v string) bool { return strings.HasPrefix(v, "GIT_") })
	cmd.Env = append(cmd.Env, "GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_GLOBAL="+os.DevNull,
		"GIT_AUTHOR_NAME=test", "GIT_COMMITTER_NAME=test", "EMAIL=test@example.com")
	got, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("$ %s\n%s%v", c.line, got, err)
	}
	if printedSize.ReplaceAllString(string(got), "SIZE") != printedSize.ReplaceAllString(c.output, "SIZE") {
		t.Errorf("$ %s\nprints:\n%sbut the page shows:\n%s", c.line, got, c.output)
	}
}

// The commands of a page run in order, in a folder that begins with only the
// samples. Each must exit 0, so a page shows a failure with "||".
func TestDocsCommands(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the pages show a POSIX shell")
	}
	corpus.SkipIfShort(t)
	forEachPage(t, func(t *testing.T, path string) {
		dir := t.TempDir()
		if err := os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(filepath.Join(projectRoot, "testdata"))); err != nil {
			t.Fatal(err)
		}
		for _, c := range shownCommands(t, readPage(t, path)) {
			if _, err := exec.LookPath("git"); err != nil && strings.HasPrefix(c.line, "git ") {
				t.Skip("the rest of the page needs git")
			}
			c.check(t, dir)
		}
	})
}

// anchors returns those that GitHub gives to the headings of a page.
func anchors(page string) []string {
	var all []string
	for _, heading := range headingLine.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		all = append(all, strings.ReplaceAll(notInAnchors.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return all
}

func TestDocsLinks(t *testing.T) {
	forEachPage(t, func(t *testing.T, path string) {
		prose := codeSpan.ReplaceAllString(fencedBlock.ReplaceAllString(readPage(t, path), ""), "")
		for _, link := range linkTarget.FindAllStringSubmatch(prose, -1) {
			if strings.Contains(link[1], "://") {
				continue
			}
			file, anchor, anchored := strings.Cut(link[1], "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("link to %s: %v", link[1], err)
			} else if anchored && !slices.Contains(anchors(readPage(t, target)), anchor) {
				t.Errorf("link to %s: no such heading", link[1])
			}
		}
	})
}

func TestDocsAreListed(t *testing.T) {
	readme := readPage(t, filepath.Join(projectRoot, "README.md"))
	forEachPage(t, func(t *testing.T, path string) {
		if name := filepath.Base(path); name != "README.md" && !strings.Contains(readme, "(docs/"+name+") |") {
			t.Error("the README's table of pages lacks it")
		}
	})
}
