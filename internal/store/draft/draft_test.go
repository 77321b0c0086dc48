package draft_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/fields"
)

func put(t *testing.T, d *draft.Draft, r index.Record) draft.Node {
	t.Helper()
	n, err := d.Put(&r, 0)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func read(d *draft.Draft, n draft.Node) index.Record {
	var v draft.Vertex
	d.Read(&v, n)
	return v.Record
}

func TestPutKeepsAndClearDropsEveryField(t *testing.T) {
	for field, sample := range fields.Each {
		d := draft.New(layout.Identity{})
		n := put(t, d, sample)
		if got := read(d, n); !fields.Equal(got, sample) {
			t.Errorf("%s: Put gives %+v", field, got)
		}
		if d.Plain(n) {
			t.Errorf("%s: the vertex counts as plain, so a build would not store the field", field)
		}
		d.Clear(n)
		if got := read(d, n); !fields.Equal(got, index.Record{Name: fields.Name}) {
			t.Errorf("%s: Clear leaves %+v", field, got)
		}
	}
}

func TestPutMergesAsRecordMergeDoes(t *testing.T) {
	samples := []index.Record{
		{Name: fields.Name, Selfed: true},
		{Name: fields.Name, Sex: index.Male, Label: "Other"},
		{Name: fields.Name, Aliases: []string{"z", "a", "z"}, ReplacedBy: []string{"z", "a"}},
		{Name: fields.Name, Parents: []index.Link{{Parent: "q"}, {Parent: "parent"}, {Parent: "q"}}},
	}
	for _, sample := range fields.Each {
		samples = append(samples, sample)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		d := draft.New(layout.Identity{})
		want := index.Record{Name: fields.Name}
		for range 5 {
			next := samples[rng.IntN(len(samples))]
			want.Merge(&next)
			got := read(d, put(t, d, next))
			if !fields.Equal(got, want) {
				t.Fatalf("after %+v, Put gives %+v and Merge %+v", next, got, want)
			}
		}
	}
}

func TestStoredVertexKeepsEveryField(t *testing.T) {
	for field, sample := range fields.Each {
		const parent, vertex layout.Pos = 0, 1
		var parents layout.PosList
		var edges []layout.Edge
		for _, edge := range sample.Parents {
			parents = parents.With(parent)
			edges = append(edges, layout.Edge{Parent: parent, Weight: edge.Weight})
		}
		w := layout.NewWriter(layout.Identity{})
		for _, err := range []error{
			w.AddVertex([]byte("parent"), nil),
			w.AddVertex([]byte(sample.Name), parents),
			w.Describe(vertex, &sample, edges),
		} {
			if err != nil {
				t.Fatal(err)
			}
		}

		stored := fields.Full() // reading must also clear what the sample lacks
		w.Record(vertex, &stored)
		if !fields.Equal(stored, sample) {
			t.Errorf("%s: the layout gives %+v", field, stored)
		}
		d := draft.Over(&w.Reader)
		n := d.At(vertex)
		d.Load(n)
		if got := read(d, n); !fields.Equal(got, sample) {
			t.Errorf("%s: a draft loads %+v", field, got)
		}
	}
}

// state prints each vertex as name(parents)[aliases].
func state(d *draft.Draft) string {
	var vertices []string
	for n := range d.Len() {
		if d.Removed(n) {
			continue
		}
		r := read(d, n)
		var parents []string
		for _, edge := range r.Parents {
			parents = append(parents, edge.Parent)
		}
		vertices = append(vertices, fmt.Sprintf("%s(%s)%v", r.Name, strings.Join(parents, " "), r.Aliases))
	}
	return strings.Join(vertices, " ")
}

func TestEdits(t *testing.T) {
	d := draft.New(layout.Identity{})
	expect := func(want string) {
		t.Helper()
		if got := state(d); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	c := put(t, d, index.Record{Name: "c", Parents: []index.Link{{Parent: "a"}, {Parent: "b"}}, Aliases: []string{"x"}})
	expect("c(a b)[x] a()[] b()[]")

	d.SetAlias("x", d.Find("b"))
	expect("c(a b)[] a()[] b()[x]")

	d.Remove(d.Find("a"))
	expect("c(b)[] b()[x]")

	a := d.FindOrAdd("a") // its old edge stays removed
	expect("c(b)[] a()[] b()[x]")
	if d.Unlink(a, c) {
		t.Error("Unlink found an edge that went with its parent")
	}

	d.Unlink(d.Find("b"), c)
	expect("c()[] a()[] b()[x]")

	d.Remove(d.Find("b"))
	expect("c()[] a()[]")
	if d.AliasOwner("x") != draft.NoNode {
		t.Error("the alias outlived its vertex")
	}
}
