package layout

import (
	"bytes"
	"errors"
	"runtime"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
)

func TestManifestIsMeasuredBeforeItIsDecoded(t *testing.T) {
	const most = "\x7f\xff\xff\xff"
	for name, head := range map[string]string{
		"long list":   "\x81\xa7columns\xdd" + most,
		"long sums":   "\x81\xa7columns\x91\x81\xa4sums\xdd" + most,
		"long tail":   "\x81\xa4tail\xc6" + most,
		"long key":    "\x81\xdb" + most,
		"long map":    "\xdf" + most,
		"extension":   "\x81\xa1x\xc9" + most + "\x01",
		"many values": "\x81\xa7columns\xdd\x00\x10\x00\x00" + string(bytes.Repeat([]byte{0xc0}, 1<<20)),
		"deep":        "\x81\xa1x" + string(bytes.Repeat([]byte{0x91}, 1000)) + "\x00",
		"trailing":    "\x80\x00",
		"empty":       "",
	} {
		b := []byte(head)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := new(Manifest).decode(b)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, index.ErrCorrupt) || used > 1<<20 {
			t.Errorf("%s: %v, with %d bytes allocated", name, err, used)
		}
	}
	var m Manifest
	if err := m.decode([]byte("\x82\xa1x\x91\x81\xa1y\xcb12345678\xaageneration\x07")); err != nil || m.Generation != 7 {
		t.Errorf("with an unknown key: generation %d, %v", m.Generation, err)
	}
}

func FuzzManifest(f *testing.F) {
	seed, err := (&Manifest{TopSet: []Pos{1}, Extents: []chunk.Extent{{Size: 9, Sums: []uint32{7}}}, Tail: []byte("tail")}).encode()
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, head []byte) {
		var m Manifest
		err := m.decode(head)
		if err != nil && !errors.Is(err, index.ErrCorrupt) || len(m.Extents)+len(m.TopSet)+len(m.Tail) > len(head) {
			t.Errorf("%d columns from %d bytes: %v", len(m.Extents), len(head), err)
		}
	})
}
