package graphml_test

import (
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/build/source/internal/sourcecase"
)

func TestRead(t *testing.T) { sourcecase.Run(t, source.GraphML, cases) }

func FuzzRead(f *testing.F) { sourcecase.Fuzz(f, source.GraphML, cases) }

func file(keys, graph string) string {
	return `<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">` + keys +
		`<graph edgedefault="directed">` + "\n" + graph + `</graph></graphml>`
}

func declared(encoding, id string) string {
	return `<?xml version="1.0" encoding="` + encoding + `"?>` + file(``, `<node id="`+id+`"/>`)
}

const (
	ab       = `<node id="a"/><node id="b"/>`
	unstated = `<graphml><graph>` + ab + `<edge source="a" target="b"/></graph></graphml>`
)

var cases = []sourcecase.Case{
	{Name: "NetworkX", Text: sourcecase.File("testdata/graph.graphml"), Want: "base>net, base>store, net>app, store>app"},
	{
		Name: "keys",
		Text: file(`<key id="d0" for="node" attr.name="name"/><key id="d1" for="node" attr.name="Label"/>
			<key id="d2" for="edge" attr.name="weight"><default>1</default></key><key id="d3" for="node" attr.name="weight"><default>9</default></key>`,
			`<edge source="a" target="b"><data key="d2"> 2.5 </data></edge><edge source="b" target="c"/>
			<node id="a"><data key="d1">R&amp;D</data><data key="d0">x</data></node>
			<node id="b"><data key="d0"><![CDATA[<B>]]></data></node><node id="c"><port name="p"/></node>`),
		Want: "a=R&D, b=<B>, a>b:2.5, b>c:1",
	},
	{
		Name: "a group of yEd",
		Text: file(`<key id="d6" for="node" yfiles.type="nodegraphics"/>`,
			`<node id="n0"><data key="d6"><y:GroupNode><y:NodeLabel>Group<y:LabelModel>x</y:LabelModel></y:NodeLabel><y:NodeLabel>Closed</y:NodeLabel></y:GroupNode></data>
			<graph id="n0:"><node id="n0::n0"/><node id="n0::n1"/><edge source="n0::n0" target="n0::n1"/></graph></node>`),
		Want: "n0=Group, n0::n0>n0::n1",
	},
	{
		Name: "a directed edge in an undirected graph",
		Text: `<!-- c --><graphml><graph edgedefault="undirected">` + ab + `<edge directed="true" source="a" target="b"/></graph></graphml>`,
		Want: "a>b",
	},
	{Name: "one long line", Text: file(``, strings.Repeat(`<edge source="é" target="b"/>`, 10_000)+`<node id="é"/><node id="b"/>`), Want: "é>b"},
	{Name: "an undirected edge", Text: file(``, ab+`<edge directed="false" source="a" target="b"/>`), Error: "line 2: the edge is undirected"},
	{Name: "an undirected subgraph", Text: file(``, `<node id="g"><graph edgedefault="undirected">`+ab+`<edge source="a" target="b"/></graph></node>`), Error: "undirected"},
	{Name: "direction not stated", Text: unstated, Error: "does not say that it is directed"},
	{Name: "direction vouched for", Text: unstated, Options: source.Options{Format: source.GraphML}, Want: "a>b"},
	{Name: "a hyperedge", Text: file(``, ab+`<hyperedge/>`), Error: "line 2: a hyperedge"},
	{Name: "a locator", Text: file(``, `<locator/>`), Error: "another file"},
	{Name: "a node in a node", Text: file(``, `<node id="g">`+ab+`</node>`), Error: "allows no <node>"},
	{Name: "two graphs", Text: file(`<graph/>`, ab), Error: "second graph"},
	{Name: "a repeated id", Text: file(``, ab+"\n"+`<node id="a"/>`), Error: "line 3: this node and one on line 2"},
	{Name: "cut short", Text: strings.TrimSuffix(file(``, ab), "</graphml>"), Error: "line 2: this is not valid XML"},
	{Name: "too deep", Text: file(``, strings.Repeat(`<node id="a"><graph>`, 6000)), Error: "nest more than"},
	{Name: "ASCII in any encoding", Text: declared("ISO-8859-2", "a"), Want: "a"},
	{Name: "an encoding that is given", Text: declared("ISO-8859-2", "\xb3"), Options: source.Options{Encoding: "ISO-8859-2"}, Want: "ł"},
	{Name: "an encoding that is declared", Text: declared("ISO-8859-2", "\xb3"), Want: "ł"},
	{Name: "empty", Text: file(``, ``), Error: "empty"},
}
