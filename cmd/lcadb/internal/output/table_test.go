package output

import (
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query"
)

func TestTableTellsApartNamesThatShareASlot(t *testing.T) {
	withVertices(t, []index.Record{{Name: "a"}}, func(v *query.View, ids []query.ID) {
		got := printed(t, Printer{View: v}, func(p *Printer) error {
			table := NewTable(p)
			table.cache[ids[0]%cachedNames] = cachedName{id: ids[0] + cachedNames, text: []byte("other")}
			table.Name("first", ids[0])
			table.Name("cached", ids[0])
			return nil
		})
		if got != "a\ta\n" {
			t.Errorf("got %q", got)
		}
	})
}

func TestCSVEscapesOnlyForATerminal(t *testing.T) {
	for terminal, want := range map[bool]string{false: "\"a\x1b\"\r\n", true: "a\\x1b\r\n"} {
		got := printed(t, Printer{terminal: terminal}, func(p *Printer) error {
			table := NewCSVTable(p, nil)
			table.Text("text", "a\x1b")
			return table.EndRow()
		})
		if got != want {
			t.Errorf("terminal %v: got %q, want %q", terminal, got, want)
		}
	}
}
