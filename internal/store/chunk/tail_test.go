package chunk

import (
	"errors"
	"testing"

	"github.com/lcadb/lcadb/index"
)

// caught returns the damage that read reports. Unlike Try, it lets an index out
// of range panic, so a missing check cannot pass for a working one.
func caught(read func()) (err error) {
	defer Catch(&err)
	read()
	return nil
}

func TestMalformedTailIsCorrupt(t *testing.T) {
	entryOf := func(n int) []byte { return tail{{patches: make([]byte, n)}}.encode() }
	for name, read := range map[string]func(){
		"too long":             func() { parseTail(entryOf(maxTailBytes)) },
		"short header":         func() { parseTail(make([]byte, entryHeader-1)) },
		"short entry":          func() { parseTail(entryOf(8)[:entryHeader+7]) },
		"short patch":          func() { applyPatches(new(Chunk), []byte{0, 0, 2, 0, 1}) },
		"patch past the chunk": func() { applyPatches(new(Chunk), []byte{Size & 0xff, Size >> 8, 1, 0, 1}) },
	} {
		if err := caught(read); !errors.Is(err, index.ErrCorrupt) {
			t.Errorf("%s: got %v, want ErrCorrupt", name, err)
		}
	}
}
