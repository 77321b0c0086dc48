package layout_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/internal/store/boltfile"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// These tests follow docs/format.md, and take nothing from package layout.

var le = binary.LittleEndian

// example holds the columns of A>C B>C B>D by number. The others are empty,
// but for the table of names.
var example = map[int]string{
	0: `0000000000 0100 00 0000000000 000000   0100000000 0100 00 0000000000 000000
	    0200000000 0100 00 0000000000 080000   0300000000 0100 00 0800000000 040000`,
	1: `41 42 43 44`,
	2: `00000000 01000000   01000000`,
	7: `02000000 00000000 00000000 00000000 00000000   01000000 00000000 00000000 00000000 00000000
	    04000000 01000000 01000000 02000000 02000000   03000000 01000000 01000000 02000000 02000000`,
	10: `01000000 02000080`,
	11: `02000000 00000000   03000000 00000000`,
	12: `00000000 00000000 0000000000 000000   00000000 01000000 0000000000 000000
	     00000000 00000000 0000000000 000000   00000000 03000000 0000000000 0f0000`,
	13: `3b30 0000 01 0000 0000 0100 0100 0000`,
	14: `00000000 01000000 01000000 00000000 0000 0000   01000000 02000000 02000000 01000000 0100 0100
	     02000000 04000000 04000000 02000000 0200 0200   01000000 03000000 03000000 01000000 0100 0100`,
	15: `00000000 ffffffff ffffffff 01000000 ffffffff`,
	16: `00000000 01000000 02000000`,
	18: `0000 00000000   0100 00000000   0200 00000000   0100 01000000`,
	19: `00000000 01000000 02000000`,
	20: `0100 0000 0000
	     0000 0000 0000   0200 0000 0000
	     0100 0100 0000   0200 0100 0000   0300 0000 0000`,
	27: "00000000", // one empty chain of labels
	29: `00000000`,
	30: `02000000` + strings.Repeat(` 90000000`, 15),
	// Two bits a symbol and four bytes a column, then the palette: own, none, A and B.
	// The second tile is all none.
	31: `44555555 41555555 4e555555` + strings.Repeat(` 55555555`, 13) + ` ffff 0000 0100 0200   0000 000000000000`,
}

const namesColumn = 5

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func value(t *testing.T, tx *boltfile.Tx, key boltfile.Key, sum uint32) []byte {
	t.Helper()
	b, err := tx.Get(key, func([]byte) error { return nil })
	must(t, err)
	if got := max(1, crc32.Update(uint32(key>>32)^uint32(key), crc32.MakeTable(crc32.Castagnoli), b)); got != sum {
		t.Fatalf("key %x has checksum %x, not %x", key, got, sum)
	}
	return b
}

func exampleNames() []byte {
	const slots = 6
	table := make([]byte, 8*slots)
	for p, name := range []string{"A", "B", "C", "D"} {
		tag := xxhash.Sum64String(name) >> 32
		i := tag * slots >> 32
		for le.Uint64(table[8*i:]) != 0 {
			i = (i + 1) % slots
		}
		le.PutUint64(table[8*i:], tag<<32|uint64(p+1))
	}
	return table
}

func exampleDigest() []byte {
	sum := new(big.Int)
	for _, nameAndEdges := range []string{"A\x00", "B\x00", "C\x02\x01A\x00\x01B\x00", "D\x01\x01B\x00"} {
		hash := sha256.Sum256([]byte("\x01" + nameAndEdges + "\x00\x00\x00\x00"))
		slices.Reverse(hash[:])
		sum.Add(sum, new(big.Int).SetBytes(hash[:]))
	}
	digest := sum.FillBytes(make([]byte, 33))[1:]
	slices.Reverse(digest)
	return digest
}

func TestExampleByteByByte(t *testing.T) {
	f, err := boltfile.Open(t.Context(), dbtest.File(t, source.Stream("x.edges", strings.NewReader("A C\nB C\nB D\n"), nil), build.Options{}), 0)
	must(t, err)
	defer f.Close()
	tx, err := f.Begin()
	must(t, err)
	defer tx.End()
	var m struct {
		Generation int    `msgpack:"generation"`
		Vertices   int    `msgpack:"vertices"`
		Edges      int    `msgpack:"edges"`
		Digest     []byte `msgpack:"digest"`
		Tail       []byte `msgpack:"tail"`
		Columns    []struct {
			Size int      `msgpack:"size"`
			Sums []uint32 `msgpack:"sums"`
		} `msgpack:"columns"`
	}
	must(t, msgpack.Unmarshal(tx.Head(), &m))
	if m.Generation != 1 || m.Vertices != 4 || m.Edges != 3 || len(m.Tail) > 0 || len(m.Columns) < 22 || !bytes.Equal(m.Digest, exampleDigest()) {
		t.Fatalf("the manifest is %+v", m)
	}
	for n, c := range m.Columns {
		want, err := hex.DecodeString(strings.Join(strings.Fields(example[n]), ""))
		must(t, err)
		key := 2<<56 | boltfile.Key(n)<<48
		if n < namesColumn {
			key -= 1 << 56
		} else if n == namesColumn {
			want = exampleNames()
		}
		var got []byte
		if c.Size > 0 {
			got = value(t, tx, key, le.Uint32(value(t, tx, key|1<<32, c.Sums[0])))
		}
		if c.Size != len(want) || !bytes.Equal(got, want) {
			t.Errorf("column %d, of %d bytes, is\n%x, want\n%x", n, c.Size, got, want)
		}
	}
}
