package nodelink_test

import (
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/build/source/internal/sourcecase"
)

func TestRead(t *testing.T) { sourcecase.Run(t, source.NodeLink, cases) }

func FuzzRead(f *testing.F) { sourcecase.Fuzz(f, source.NodeLink, cases) }

func graph(nodes, edges string) string {
	return `{"directed": true, "multigraph": true, "nodes": [` + nodes + "],\n" + `"links": [` + edges + `]}`
}

const (
	ab       = `{"id": "a"}, {"id": "b"}`
	unstated = `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}`
)

var cases = []sourcecase.Case{
	{Name: "NetworkX", Text: sourcecase.File("testdata/node-link.json"), Want: "base>net, base>store, net>app, store>app"},
	{
		Name: "numbers, labels and parallel edges",
		Text: graph(`{"id": 1, "label": "One\n two", "name": "x"}, {"name": "Zo\u00eb", "label": {}, "id": 2, "size": NaN}, {"id": 3}`,
			`{"source": 1, "target": 2, "weight": 1.5, "key": 0}, {"source": 1, "target": 2, "weight": 2, "key": 1}`),
		Want: "1=One two, 2=Zoë, 3, 1>2:1.5, 1>2:2",
	},
	{Name: "tuples", Text: graph(`{"id": ["a"]}, {"id": [[1]]}`, `{"source": ["a"], "target": [[1]]}`), Want: "(a)>((1))"},
	{
		Name: "edges fill the head",
		Text: `{"edges": [` + strings.Repeat(`{"source": "a", "target": "b"}, `, 10_000) + `{"source": "a", "target": "b"}], "nodes": [` + ab + `], "directed": true}`,
		Want: "a>b",
	},
	{Name: "a missing weight", Text: graph(ab, `{"source": "a", "target": "b", "weight": NaN}`), Want: "a>b", Warning: "line 2: a weight of NaN"},
	{Name: "a bad weight", Text: graph(ab, `{"source": "a", "target": "b", "weight": "heavy"}`), Error: "line 2: "},
	{Name: "an unlisted node", Text: graph(ab, `{"source": "a", "target": "c"}`), Want: "a>c, b", Warning: "line 2: edges refer to ids"},
	{Name: "ids under another key", Text: graph(`{"name": "a"}, {"name": "b"}`, `{"source": "a", "target": "b"}`), Error: "no edge refers to a node"},
	{Name: "positions", Text: graph(`{"id": 1}, {"id": 2}`, `{"source": 0, "target": 1}`), Error: "NetworkX 1"},
	{Name: "a number and its text", Text: graph(`{"id": 1}, {"id": "1"}`, ``), Error: "both have the id"},
	{Name: "no target", Text: graph(ab, `{"source": "a", "to": "b"}`), Error: "line 2: an edge lacks"},
	{Name: "undirected", Text: `{"directed": false, "nodes": [{"id": 1}], "edges": []}`, Error: "undirected"},
	{Name: "direction not stated", Text: unstated, Error: "does not say that it is directed"},
	{Name: "direction vouched for", Text: unstated, Options: source.Options{Format: source.NodeLink}, Want: "0=a, 1=b, 0>1"},
	{Name: "adjacency", Text: `{"directed": true, "multigraph": false, "nodes": [{"id": 1}], "adjacency": [[]]}`, Error: "node_link_data"},
	{Name: "empty", Text: graph(``, ``), Error: "empty"},
}
