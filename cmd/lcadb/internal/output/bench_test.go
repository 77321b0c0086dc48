package output

import (
	"fmt"
	"io"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query"
)

func BenchmarkIsOrdinary(b *testing.B) {
	commit := []byte("e83c5163316f89bfbde7d9ab23ca2e25604af290")
	for name, test := range map[string]func([]byte) bool{"words": isOrdinary, "bytes": isOrdinaryBytewise} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				test(commit)
			}
		})
	}
}

// BenchmarkTableName compares a Table, which caches names, with a bare Printer.
func BenchmarkTableName(b *testing.B) {
	records := make([]index.Record, 1000)
	for i := range records {
		records[i].Name = fmt.Sprintf("%040x", i)
	}
	withVertices(b, records, func(v *query.View, ids []query.ID) {
		p := NewPrinter(b.Context(), io.Discard)
		p.View = v
		for name, add := range map[string]func(string, query.ID){"table": NewTable(p).Name, "printer": p.Name} {
			b.Run(name, func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					add("a", ids[i%len(ids)])
					p.DropRow()
				}
			})
		}
	})
}
