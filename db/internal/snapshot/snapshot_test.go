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

func fill(t *testing.T, stream []byte, d *draft.Draft) error {
	r, err := NewReader(bytes.NewReader(stream))
	if err != nil {
		return err
	}
	defer r.Close()
	return r.Fill(t.Context(), d)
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
	for stream, d := range map[*bytes.Buffer]*draft.Draft{&full: emptyDraft(), &delta: draft.Over(first)} {
		must(t, fill(t, stream.Bytes(), d))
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
			if err := fill(t, zstd.EncodeTo(nil, bad), emptyDraft()); !errors.Is(err, ErrDamaged) {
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
		"a negative body":             {Body: -1},
		"more vertices than fit":      {Vertices: 1, Body: leastVertex - 1},
		"a full snapshot with a base": {Base: next},
		"an empty delta that changes": {Delta: true, State: next},
		"a delta that goes nowhere":   {Delta: true, State: next, Base: next, Body: 9},
		"a delta longer than any log": {Delta: true, State: next, Body: maxDelta + 1},
	} {
		start, err := h.encode()
		must(t, err)
		if name == "bad checksum" {
			start[len(start)-1]++
		}
		if _, err := NewReader(bytes.NewReader(zstd.EncodeTo(nil, start))); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
