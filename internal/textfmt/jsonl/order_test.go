package jsonl

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

func TestOrderReadsBack(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, parents := range []int{2, 200_000} { // the second takes several lines
		r := index.Record{Name: "child"}
		var order, got []string
		for i := range parents {
			r.Parents = append(r.Parents, index.Link{Parent: fmt.Sprint("p", i)})
			order = append(order, fmt.Sprint("p", parents-1-i))
		}
		var text strings.Builder
		e := NewEncoder(&text)
		if e.EncodeInOrder(&r, order) != nil || e.Close() != nil {
			t.Fatal("cannot encode")
		}
		for line := range strings.Lines(text.String()) {
			if err := Decode(strings.TrimSpace(line), &r); err != nil {
				t.Fatal(err)
			}
			for _, edge := range r.Parents {
				got = append(got, edge.Parent)
			}
		}
		if !slices.Equal(got, order) {
			t.Errorf("%d parents lost their order: %.100s", parents, text.String())
		}
	}
}

func TestOrderNamesEachParentOnce(t *testing.T) {
	for _, order := range []string{`"a"`, `"a","x"`, `"b","a","b"`, `"b","a","x"`} {
		if Decode(`{"name":"c","parents":["a","b"],"parent_order":[`+order+`]}`, new(index.Record)) == nil {
			t.Errorf("the order %s was accepted", order)
		}
	}
}
