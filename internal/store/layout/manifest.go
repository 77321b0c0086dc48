package layout

import (
	"bytes"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

// MaxVertices is the most positions that a file can number.
const MaxVertices = 1<<31 - 2

// Settings are the choices made when a database was created.
type Settings struct {
	Tables   int64 `msgpack:"tables"`  // bytes, 0 for the default, negative for off
	Closure  int64 `msgpack:"closure"` // likewise
	Chains   int64 `msgpack:"chains"`  // 0 to choose by cost, negative for none
	Sweep    bool  `msgpack:"sweep"`
	Condense bool  `msgpack:"condense"`
}

// Totals sum up the graph of record.
type Totals struct {
	Vertices int64  `msgpack:"vertices"`
	Edges    int64  `msgpack:"edges"`
	Numbers  int64  `msgpack:"numbers"` // edges weighted by a number
	Dates    int64  `msgpack:"dates"`   // edges weighted by a date
	Digest   Digest `msgpack:"digest"`
}

// Identity is what a database keeps through a rewrite.
type Identity struct {
	Settings
	Generation uint64 `msgpack:"generation"`
	Replica    bool   `msgpack:"replica"` // restored, and not changed since
}

// A Manifest describes one commit. It is the head of the file.
type Manifest struct {
	Identity
	Totals

	// Garbage estimates the bytes that edits have left unused since the last
	// rewrite.
	Garbage int64 `msgpack:"garbage"`
	// FreshBitmaps is the size that the closure's bitmaps had then.
	FreshBitmaps int64 `msgpack:"fresh_bitmaps"`
	// RecentKeys counts the entries of the table of names added since.
	RecentKeys int64 `msgpack:"recent_keys"`

	// CompactionError says why the last automatic compaction failed. A rewrite
	// clears it.
	CompactionError string `msgpack:"compaction_error,omitempty"`

	HasClosure   bool `msgpack:"has_closure"`
	HasTable     bool `msgpack:"has_table"`
	HasJunctions bool `msgpack:"has_junctions"`

	// TopSet holds the vertices of the top set, by bit.
	TopSet []Pos `msgpack:"crown"`

	Extents []chunk.Extent `msgpack:"columns"`
	Tail    []byte         `msgpack:"tail"`
}

func (m *Manifest) encode() ([]byte, error) {
	var b bytes.Buffer
	b.Grow(len(m.Tail) + 1024)
	e := msgpack.NewEncoder(&b)
	e.UseCompactInts(true)
	err := e.Encode(m)
	return b.Bytes(), err
}

func (m *Manifest) decode(head []byte) error {
	err := checkBounds(head)
	if err == nil {
		err = msgpack.Unmarshal(head, m)
	}
	if err != nil {
		return fmt.Errorf("%w: the manifest is malformed: %w", index.ErrCorrupt, err)
	}
	return nil
}
