//go:build unix

package db_test

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// sharedHistory returns the graph of these benchmarks, and random pairs of its names.
func sharedHistory() (g *gen.Graph, pairs [][2]string) {
	g = gen.History(1, 100_000)
	for _, pair := range g.Pairs(1, 1<<12) {
		pairs = append(pairs, [2]string{g.Name(pair[0]), g.Name(pair[1])})
	}
	return g, pairs
}

func askLCAs(d *db.DB, pairs [][2]string) error {
	for _, pair := range pairs {
		if _, err := d.LCA(pair[0], pair[1]); err != nil {
			return err
		}
	}
	return nil
}

// BenchmarkSharedLCA takes turns between LCAs by name through a plain handle and
// through a Shared one. Each has a view of its own.
func BenchmarkSharedLCA(b *testing.B) {
	skipUnlessShared(b)
	g, pairs := sharedHistory()
	path := dbtest.File(b, dbtest.Source(g), build.Options{})
	handles := [2]*db.DB{
		dbtest.Open(b, path, &db.Options{ReadOnly: true}),
		dbtest.Open(b, path, &db.Options{Shared: true}),
	}
	for _, d := range handles {
		dbtest.Must(b, askLCAs(d, pairs))
	}
	var spent [2]time.Duration
	for b.Loop() {
		for i, d := range handles {
			timed(b, &spent[i], func() error { return askLCAs(d, pairs) })
		}
	}
	b.ReportMetric(float64(spent[0])/float64(b.N*len(pairs)), "plain-ns")
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "shared-x-plain")
}

// BenchmarkAppendBesideReaders takes turns between a synced one-key bbolt commit and
// the append of one vertex, while four processes ask for LCAs through Shared handles
// without a pause. The writer is a plain handle, or a Shared one.
func BenchmarkAppendBesideReaders(b *testing.B) {
	g, pairs := sharedHistory()
	if path := os.Getenv(childFileEnv); path != "" {
		go exitWithParent()
		d := dbtest.Open(b, path, &db.Options{ReadOnly: true, Shared: true})
		fmt.Println("reading")
		for {
			dbtest.Must(b, askLCAs(d, pairs))
		}
	}
	skipUnlessShared(b)
	b.Run("plain", func(b *testing.B) { appendBesideReaders(b, g, nil) })
	b.Run("shared", func(b *testing.B) { appendBesideReaders(b, g, &db.Options{Shared: true}) })
}

func appendBesideReaders(b *testing.B, g *gen.Graph, opts *db.Options) {
	path := dbtest.File(b, dbtest.Source(g), build.Options{})
	d := dbtest.Open(b, path, opts)
	peer, err := bolt.Open(filepath.Join(b.TempDir(), "peer"), 0o600, nil)
	dbtest.Must(b, err)
	defer peer.Close()
	for range 4 {
		startBusyReader(b, path)
	}

	tip := g.Name(gen.Vertex(g.Len() - 1))
	var commit, appended time.Duration
	for i := 0; b.Loop(); i++ {
		name := fmt.Sprintf("%040x", i)
		timed(b, &commit, func() error { return commitOneKey(peer, i) })
		timed(b, &appended, func() error {
			return d.Update(func(batch *db.Batch) error { return batch.Add(name, tip) })
		})
		tip = name
	}
	b.ReportMetric(float64(commit.Microseconds())/float64(b.N), "bbolt-µs")
	b.ReportMetric(float64(appended)/float64(commit), "append-x-bbolt")
}

// startBusyReader runs a reading process, which must last until the benchmark ends.
func startBusyReader(b *testing.B, path string) {
	self, err := os.Executable()
	dbtest.Must(b, err)
	cmd := exec.CommandContext(b.Context(), self, "-test.run=^$", "-test.bench=^BenchmarkAppendBesideReaders$")
	cmd.Env = append(os.Environ(), childFileEnv+"="+path)
	_, inErr := cmd.StdinPipe() // for exitWithParent
	pipe, outErr := cmd.StdoutPipe()
	dbtest.Must(b, errors.Join(inErr, outErr, cmd.Start()))
	out := bufio.NewReader(pipe)
	first, _ := out.ReadString('\n')
	b.Cleanup(func() {
		rest, _ := out.ReadString(0) // the end of the context has killed it
		err := cmd.Wait()
		if first != "reading\n" || cmd.ProcessState.Exited() {
			b.Errorf("a reader: %v\n%s%s", err, first, rest)
		}
	})
}
