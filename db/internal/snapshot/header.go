// Package snapshot carries the graph of record between machines, whole or as
// the changes since a generation. docs/format.md gives the bytes.
// A snapshot is one zstd frame, which inflates to:
//
//	preamble | Header | CRC-32C of those | blocks of items | SHA-256 of all that
//
// A snapshot holds no page and no index, so a reader has only records to
// distrust. Writing one reads a stored graph, so callers defer chunk.Catch.
package snapshot

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/layout"
)

const (
	magic = "lcadbsnp"
	// version is the newest. A stream has it only if some record in it has extras, so
	// that older releases can read all others.
	version      = 2
	plainVersion = 1

	// window is the most history that the zstd frame may ask a reader to keep.
	window = 8 << 20
	// A block ends with the first item that fills it. The most it may hold
	// leaves room for the largest vertex that a database can store.
	fullBlock = 64 << 10
	maxBlock  = 48 << 20
	// maxDelta is more than any log keeps.
	maxDelta = 4 << 30
	// leastVertex and leastEdge are the fewest bytes that each takes in a body.
	leastVertex = 7
	leastEdge   = 2

	// blockLengthSize is the size of the length before each block.
	blockLengthSize = 4
)

var (
	// ErrDamaged is index.ErrCorrupt where the fault lies in a snapshot.
	ErrDamaged = fmt.Errorf("%w snapshot", index.ErrCorrupt)
	// ErrNotSnapshot comes with ErrDamaged, as damage to the first bytes looks
	// the same.
	ErrNotSnapshot = errors.New("not an lcadb snapshot")
	// ErrNeedsFull means that the log cannot give a delta.
	ErrNeedsFull = errors.New("a full snapshot is required")
)

// Damaged returns ErrDamaged with its cause, whose own class it hides.
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
}

// A State identifies one generation of a graph.
type State struct {
	Generation uint64
	Digest     layout.Digest
}

// StateOf returns the state of a stored graph.
func StateOf(r *layout.Reader) State { return State{r.Generation, r.Digest} }

// String gives the generation and the start of the digest.
func (s State) String() string {
	return fmt.Sprintf("generation %d (digest %.16s)", s.Generation, s.Digest)
}

// A Kind says what the body of a snapshot holds.
type Kind uint8

// The kinds. A reader of format 1 takes every kind but Full for Joined, and so
// reads Stepped rightly too.
const (
	// Full holds every vertex.
	Full Kind = iota
	// Joined is a delta that does not say where its generations end.
	Joined
	// Stepped is a delta with one block for each generation.
	Stepped
)

// A Header describes the database that a snapshot yields. Its fields are
// stored in this order, without padding.
type Header struct {
	Kind Kind
	State
	Vertices, Edges int64
	layout.Settings
	// Base is the state that a delta applies to, and zero otherwise.
	Base State
	// Body is the length of the body, inflated.
	Body int64
}

// Identity returns that of the replica that the snapshot yields.
func (h *Header) Identity() layout.Identity {
	return layout.Identity{Settings: h.Settings, Generation: h.Generation, Replica: true}
}

// Verify returns ErrDamaged unless r holds the graph that the header declares.
func (h *Header) Verify(r *layout.Reader) error {
	if r.Digest != h.Digest || r.Vertices != h.Vertices || r.Edges != h.Edges {
		return Damaged("its graph differs from the digest or the counts that it declares")
	}
	return nil
}

// A preamble keeps its form in every version. The complement tells a newer
// version from a damaged one.
type preamble struct {
	Magic               [len(magic)]byte
	Version, Complement uint32
}

const (
	versionAt    = len(magic)
	complementAt = versionAt + 4
)

var (
	le         = binary.LittleEndian
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

func headerOf(r *layout.Reader) Header {
	return Header{State: StateOf(r), Vertices: r.Vertices, Edges: r.Edges, Settings: r.Settings}
}

// encode returns all that comes before the body. The header has a checksum of
// its own because it is acted on before the hash arrives.
func (h *Header) encode(version uint32) ([]byte, error) {
	start := struct {
		preamble
		Header
	}{Header: *h}
	copy(start.Magic[:], magic)
	start.Version = version
	start.Complement = ^start.Version
	b, err := binary.Append(nil, le, start)
	return le.AppendUint32(b, crc32.Checksum(b, castagnoli)), err
}

// possible reports whether a writer could have made the header.
func (h *Header) possible() bool {
	switch {
	case h.Kind > Stepped, h.Generation > math.MaxInt64, h.Body < 0, min(h.Tables, h.Closure, h.Chains) < -1,
		min(h.Vertices, h.Edges) < 0, max(h.Vertices, h.Edges) > layout.MaxVertices:
		return false
	case h.Kind == Full:
		return h.Base == State{} && h.Vertices*leastVertex+h.Edges*leastEdge <= h.Body
	case h.Body == 0:
		return h.Base == h.State
	default:
		return h.Base.Generation < h.Generation && h.Body <= maxDelta
	}
}
