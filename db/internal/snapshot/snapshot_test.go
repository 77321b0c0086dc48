package snapshot

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/fields"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// store puts records into a draft, and returns a reader of the result.
func store(t *testing.T, d *draft.Draft, records ...index.Record) *layout.Reader {
	t.Helper()
	for _, r := range records {
		_, err := d.Put(&r, 0)
		must(t, err)
	}
	out, err := boltfile.Replace(t.Context(), filepath.Join(t.TempDir(), "file"), 0)
	must(t, err)
	t.Cleanup(out.Close)
	must(t, build.Rewrite(t.Context(), d, out))
	tx, err := out.Begin()
	must(t, err)
	t.Cleanup(tx.End)
	r, err := layout.NewReader(tx)
	must(t, err)
	return r
}

func emptyDraft() *draft.Draft { return draft.New(layout.Identity{Generation: 1}) }

// read returns the draft that a stream makes, over base if it is a delta.
func read(t *testing.T, stream []byte, base *layout.Reader) (*draft.Draft, error) {
	r, err := NewReader(bytes.NewReader(stream))
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if r.Kind == Full {
		return r.ReadFull(t.Context())
	}
	delta, err := r.ReadDelta(t.Context())
	if err != nil {
		return nil, err
	}
	return delta.Replay(t.Context(), base)
}

func TestSnapshotAndDeltaLeadToTheSameDigest(t *testing.T) {
	var records []index.Record // enough for several blocks
	for i := range 3 * fullBlock / index.MaxName {
		records = append(records, index.Record{Name: fmt.Sprint(i), Label: strings.Repeat("x", index.MaxName)})
	}
	first := store(t, emptyDraft(), records...)
	changes := draft.Over(first)
	changes.Remove(changes.Find("0"))
	second := store(t, changes, fields.Full())

	var full, delta bytes.Buffer
	must(t, WriteFull(t.Context(), &full, second))
	must(t, WriteDelta(t.Context(), &delta, second, first.Generation))
	for _, stream := range []*bytes.Buffer{&full, &delta} {
		d, err := read(t, stream.Bytes(), first)
		must(t, err)
		if got := store(t, d).Digest; got != second.Digest {
			t.Errorf("delta %t: the digest is %v, want %v", stream == &delta, got, second.Digest)
		}
	}

	for since, want := range map[uint64]error{0: ErrNeedsFull, 2: nil, 3: index.ErrInvalid} {
		if err := WriteDelta(t.Context(), &delta, second, since); !errors.Is(err, want) {
			t.Errorf("since %d: got %v, want %v", since, err, want)
		}
	}
}

func TestEveryChangedOrMissingByteIsDamage(t *testing.T) {
	var stream bytes.Buffer
	must(t, WriteFull(t.Context(), &stream, store(t, emptyDraft(), fields.Full())))
	inflated, err := zstd.DecodeTo(nil, stream.Bytes())
	must(t, err)
	for i := range inflated {
		changed := slices.Clone(inflated)
		changed[i] ^= 1
		for _, bad := range [][]byte{changed, inflated[:i]} {
			if _, err := read(t, zstd.EncodeTo(nil, bad), nil); !errors.Is(err, ErrDamaged) {
				t.Fatalf("byte %d of %d: got %v", i, len(bad), err)
			}
		}
	}
}

// A header is acted on before the hash arrives, so it must be refused by itself.
func TestHeaderIsChecked(t *testing.T) {
	next := State{Generation: 1}
	for name, h := range map[string]Header{
		"bad checksum":                {},
		"an unknown kind":             {Kind: Stepped + 1},
		"a negative body":             {Body: -1},
		"more vertices than fit":      {Vertices: 1, Body: leastVertex - 1},
		"a full snapshot with a base": {Base: next},
		"an empty delta that changes": {Kind: Joined, State: next},
		"a delta that goes nowhere":   {Kind: Joined, State: next, Base: next, Body: 9},
		"a delta longer than any log": {Kind: Joined, State: next, Body: maxDelta + 1},
	} {
		start, err := h.encode(version)
		must(t, err)
		if name == "bad checksum" {
			start[len(start)-1]++
		}
		if _, err := NewReader(bytes.NewReader(zstd.EncodeTo(nil, start))); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
