package main

import (
	"fmt"
	"strings"
	"syscall"
	"testing"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
)

func TestSetFromWindows(t *testing.T) {
	_, stored := writeGraph(t, "r a\nr b\n")
	if got := lcadb(t, "\ufeffb\r\n\r\na", "all-pairs", "--set", "-", stored); got != "a\tb\tr\n" {
		t.Errorf("got %q", got)
	}
}

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, syscall.EPIPE }

func TestManyLinesAreAnnounced(t *testing.T) {
	var edges strings.Builder
	for i := range 99 {
		fmt.Fprintf(&edges, "root v%d\n", i)
	}
	_, stored := writeGraph(t, edges.String())
	var stderr strings.Builder
	code := run([]string{"all-pairs", "--size", "50", stored}, nil, closedPipe{}, &stderr)
	first, _, _ := strings.Cut(stderr.String(), "\n")
	if code == frame.ExitDone || !strings.Contains(first, "up to 100891344545564193334812497256 lines") {
		t.Errorf("exit %d, with %q", code, stderr.String())
	}
}
