package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/migrate"
)

// stampFormat marks a database with the formats that a later release would
// demand of its readers and writers, and returns its bytes.
func stampFormat(t *testing.T, path string, toRead, toWrite uint32) []byte {
	t.Helper()
	b, err := bolt.Open(path, 0o600, nil)
	if err != nil {
		t.Fatal(err)
	}
	err = errors.Join(b.Update(func(tx *bolt.Tx) error {
		// The offsets in the head of the manifest; see docs/format.md.
		const (
			checksumAt = 0
			toReadAt   = 4
			toWriteAt  = 8
			txIDAt     = 12
		)
		le := binary.LittleEndian
		bucket := tx.Bucket([]byte("lcadb"))
		key := make([]byte, 8)
		head := slices.Clone(bucket.Get(key))
		le.PutUint32(head[toReadAt:], toRead)
		le.PutUint32(head[toWriteAt:], toWrite)
		le.PutUint64(head[txIDAt:], uint64(tx.ID()))
		le.PutUint32(head[checksumAt:], crc32.Checksum(head[toReadAt:], crc32.MakeTable(crc32.Castagnoli)))
		return bucket.Put(key, head)
	}), b.Close())
	content, failed := os.ReadFile(path)
	if err != nil || failed != nil {
		t.Fatal(err, failed)
	}
	return content
}

// everyUse returns command lines that use the database at path in every way,
// split by whether they change it.
func everyUse(t *testing.T, path, text string) (reads, writes [][]string) {
	t.Helper()
	snapshot, delta := text+".snapshot", text+".delta"
	lcadb(t, "", "snapshot", path, snapshot)
	lcadb(t, "", "snapshot", "--since", "1", path, delta)
	reads = [][]string{{"export", path}, {"check", path}, {"snapshot", path, "-"}, {"backup", path, text + ".backup"}}
	writes = [][]string{
		{"append", path, text}, {"remove", path, "b"}, {"unlink", path, "a", "b"}, {"compact", path}, {"repair", path},
		{"migrate", path}, {"migrate", "--dry-run", path}, {"migrate", "--rewrite", path}, {"restore", "--force", delta, path},
		{"build", "--force", path, text}, {"restore", "--force", snapshot, path}, {"restore", snapshot, path},
	}
	for _, entry := range allCommands() {
		name := entry.Name
		if q, ok := entry.Declare().(frame.Question); ok {
			names := []string{"a", "b"}
			if name != "draw" { // which takes no name only with --select
				names = names[:q.Names.Min]
			}
			reads = append(reads, append([]string{name, path}, names...))
		} else if !slices.ContainsFunc(slices.Concat(reads, writes), func(args []string) bool { return args[0] == name }) {
			t.Errorf("%s is not tried on a newer format", name)
		}
	}
	return reads, writes
}

func TestNewerFormat(t *testing.T) {
	for name, toRead := range map[string]uint32{"unreadable": 7, "readable": 1} {
		t.Run(name, func(t *testing.T) {
			text, path := writeGraph(t, "parent child weight\na b 1\na c 2\n")
			reads, refused := everyUse(t, path, text)
			if toRead > 1 {
				refused = append(refused, reads...)
				reads = nil
			}
			before := stampFormat(t, path, toRead, 7)
			for _, args := range reads {
				var stderr bytes.Buffer
				if code := run(args, strings.NewReader(""), io.Discard, &stderr); code > frame.ExitNone {
					t.Errorf("%q: exit %d, message %q", args, code, &stderr)
				}
			}
			for _, args := range refused {
				var stderr bytes.Buffer
				code := run(args, strings.NewReader(""), io.Discard, &stderr)
				said := stderr.String()
				namesBoth := strings.Contains(said, "format 7") && strings.Contains(said, fmt.Sprint("format ", migrate.Current))
				if code != frame.ExitDatabase || !namesBoth {
					t.Errorf("%q: exit %d, message %q", args, code, said)
				}
				if after, err := os.ReadFile(path); err != nil || !bytes.Equal(before, after) {
					t.Errorf("%q changed the file: %v", args, err)
					before = stampFormat(t, path, toRead, 7)
				}
			}
		})
	}
}
