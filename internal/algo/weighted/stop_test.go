package weighted

import (
	"context"
	"testing"

	"github.com/lcadb/lcadb/internal/support/stop"
)

func TestRaisedSignalAbandonsTheWork(t *testing.T) {
	edges := []Edge{{0, 1, "1"}, {1, 2, "2"}}
	g, _ := mustNew(t, 3, edges)
	signal := new(stop.Signal)
	signal.Raise(&context.Canceled)
	for name, work := range map[string]func(){
		"New":  func() { _, _ = New(signal, 3, edges) },
		"Path": func() { g.Path(signal, Bottleneck, 0, 2, 0) },
		"From": func() { g.From(signal, Arrival, 0, 0) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() != signal {
					t.Error("it went on")
				}
				if found := g.From(new(stop.Signal), Arrival, 0, 0); len(found) != 2 {
					t.Errorf("the next search found %v", found)
				}
			}()
			work()
		})
	}
}
