package migrate_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// formerColumns are those that only older formats fill.
var formerColumns = []int{17}

func place(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "copy.lcadb")
	dbtest.Must(t, os.WriteFile(path, content, 0o600))
	return path
}

// A storedChunk is the first chunk of a column, as it lies in a page: its key and
// then its value.
type storedChunk struct {
	bucket string
	bytes  []byte
}

// firstChunks returns the first chunk of each column that has one, by the column's
// number. It finds them as docs/format.md says, so it knows no column by name.
func firstChunks(t *testing.T, path string) map[int]storedChunk {
	t.Helper()
	b, err := bolt.Open(path, 0, &bolt.Options{ReadOnly: true})
	dbtest.Must(t, err)
	defer b.Close()
	chunks := map[int]storedChunk{}
	dbtest.Must(t, b.View(func(tx *bolt.Tx) error {
		return tx.ForEach(func(name []byte, bucket *bolt.Bucket) error {
			return bucket.ForEach(func(key, value []byte) error {
				const belowColumn = 1<<48 - 1
				if k := binary.BigEndian.Uint64(key); k != 0 && k&belowColumn == 0 {
					chunks[int(key[1])] = storedChunk{string(name), slices.Concat(key, value)}
				}
				return nil
			})
		})
	}))
	return chunks
}

// questions has three names or labels of each database of makeFiles.
var questions = map[string][3]string{
	"family": {"Ada Example", "gus", "l7"}, "replica": {"dan", "eve", "l7"}, "taxonomy": {"t57", "t15", "t211"},
	"herd": {"h150", "h161", "filly"}, "walk": {"h30", "h161", "filly"}, "thinned": {"h30", "h161", "filly"},
}

func transcribe(t *testing.T, path string, names [3]string) dbtest.Transcript {
	t.Helper()
	d := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	defer d.Close()
	answers, err := dbtest.Transcribe(d, [][3]string{names})
	dbtest.Must(t, err)
	return answers
}

// One bit of each column is flipped on disk. No answer may then be wrong, Check must
// name one section, and Repair must mend all but the graph of record. A new column
// fails this test until some file of makeFiles fills it.
func TestDamageToEveryColumn(t *testing.T) {
	corpus.SkipIfShort(t)
	files := makeFiles(t)
	columns := 0
	tried := map[int]bool{}
	for _, file := range slices.Sorted(maps.Keys(files)) {
		name, isDatabase := strings.CutSuffix(file, ".lcadb")
		if !isDatabase {
			continue
		}
		sound := place(t, files[file])
		info := infoAt(t, sound)
		want := transcribe(t, sound, questions[name])
		chunks := firstChunks(t, sound)
		dbtest.Inspect(t, dbtest.Open(t, sound, &db.Options{ReadOnly: true}), sound, func(r *layout.Reader) {
			columns = len(r.Extents)
			// A column that was begun afresh in the tail has no checksums, and its old chunks mean nothing.
			maps.DeleteFunc(chunks, func(column int, _ storedChunk) bool { return tried[column] || len(r.Extents[column].Sums) == 0 })
		})
		for _, column := range slices.Sorted(maps.Keys(chunks)) {
			tried[column] = true
			t.Run(fmt.Sprint(name, " column ", column), func(t *testing.T) {
				c := chunks[column]
				flipped := bytes.Clone(c.bytes)
				flipped[len(flipped)-1] ^= 1
				harmed := bytes.ReplaceAll(files[file], c.bytes, flipped)
				path := place(t, harmed)
				_, err := transcribe(t, path, questions[name]).Compare(want)
				dbtest.Must(t, err)
				report, err := db.Check(t.Context(), path)
				if !errors.Is(err, db.ErrCorrupt) || len(report.Damage) != 1 {
					t.Fatalf("Check found %v, %v", report.Damage, err)
				}
				_, err = db.Repair(t.Context(), path)
				if c.bucket == "graph" {
					if !errors.Is(err, db.ErrCorrupt) {
						t.Errorf("Repair gave %v", err)
					}
					wantUntouched(t, path, harmed)
					return
				}
				dbtest.Must(t, err)
				wantSound(t, path, info.Digest, info.Generation)
			})
		}
	}
	for column := range columns {
		if tried[column] == slices.Contains(formerColumns, column) {
			t.Errorf("column %d is stored: %t", column, tried[column])
		}
	}
}
