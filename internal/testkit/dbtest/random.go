package dbtest

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
)

// A Batch is a list of calls, with what they do to a model.
type Batch struct {
	// After is the model as the calls leave it.
	After Model
	// Cyclic says that it has a cycle, so that only a database that condenses
	// cycles stores the batch.
	Cyclic bool

	calls []call
}

type call struct {
	text string
	do   func(*db.Batch) error
	want error
}

// Apply makes the calls, and fails if one does not end as it did on the model.
func (b *Batch) Apply(to *db.Batch) error {
	for _, c := range b.calls {
		if err := c.do(to); !errors.Is(err, c.want) {
			return fmt.Errorf("%s: got %v, want %v", c.text, err, c.want) //nolint:errorlint // a mismatch is of neither class
		}
	}
	return nil
}

// String lists the calls, one to a line.
func (b *Batch) String() string {
	var text strings.Builder
	for _, c := range b.calls {
		fmt.Fprintf(&text, "%.200s\n", c.text)
	}
	return text.String()
}

// RandomBatch makes up a batch for a database that holds m, which it leaves
// alone. Half of all batches only append; the rest mix in every kind of edit,
// and calls that must be refused. On average the graph grows.
func RandomBatch(rng *rand.Rand, m Model) *Batch {
	b := &batchMaker{Batch: Batch{After: Model{}}, rng: rng}
	maps.Copy(b.After, m)
	moves := []func(){b.grow}
	if len(m) > 0 && rng.IntN(2) == 0 {
		moves = append(moves, b.addParent, b.addParent, b.unlink, b.remove, b.replace, b.reset,
			b.relabel, b.relabel, b.realias, b.describe, b.annotate, b.annotate, b.badCall, b.closeCycle)
	}
	for range 1 + rng.IntN(min(1+len(moves), 8)) {
		pick(rng, moves)()
	}
	_, err := b.After.Graph()
	b.Cyclic = err != nil
	return &b.Batch
}

func pick[T any](rng *rand.Rand, items []T) T { return items[rng.IntN(len(items))] }

type batchMaker struct {
	Batch
	rng   *rand.Rand
	focus string // the vertex chosen last
}

func (b *batchMaker) oneIn(n int) bool { return b.rng.IntN(n) == 0 }

func (b *batchMaker) call(want error, do func(*db.Batch) error, format string, args ...any) {
	b.calls = append(b.calls, call{fmt.Sprintf(format, args...), do, want})
}

// vertex returns a name that is nearly always a vertex. It often repeats the
// last one, so that the calls of a batch affect each other.
func (b *batchMaker) vertex() string {
	switch {
	case len(b.After) == 0:
		b.focus = b.newName()
	case b.focus == "" || !b.oneIn(3):
		b.focus = pick(b.rng, b.After.Names())
	}
	return b.focus
}

// newName draws from few enough names that removed ones come back.
func (b *batchMaker) newName() string {
	for {
		if name := fmt.Sprint("v", b.rng.IntN(20+3*len(b.After))); !b.After.has(name) {
			return name
		}
	}
}

func (b *batchMaker) alias() string { return fmt.Sprint("alias", b.rng.IntN(6)) }

// label is sometimes long, which soon leaves a file with waste to compact.
func (b *batchMaker) label() string {
	return strings.Repeat(pick(b.rng, []string{"", "oak", "elm", "Åsa"}), pick(b.rng, []int{1, 1000, 1000, 1000}))
}

// links returns up to n links into child that close no cycle, some of them
// weighted, parallel or repeated.
func (b *batchMaker) links(child string, n int) (links []index.Link) {
	for range n {
		parent := b.vertex()
		if b.oneIn(10) {
			parent = b.newName()
		}
		if slices.Contains(b.After.Ancestors(parent), child) {
			continue
		}
		links = append(links, index.Link{Parent: parent})
		if b.oneIn(6) {
			for range 1 + b.rng.IntN(2) {
				links = append(links, index.Link{Parent: parent, Weight: pick(b.rng, []string{"1", "1.0", "-2.5", "30"})})
			}
			links = slices.Delete(links, 0, b.rng.IntN(2))
		}
	}
	return links
}

func (b *batchMaker) record(name string, parents int) index.Record {
	r := index.Record{Name: name, Parents: b.links(name, parents)}
	if b.oneIn(3) {
		r.Label = b.label()
		r.Sex = index.Sex(b.rng.IntN(3))
		r.Selfed = b.oneIn(2)
	}
	if b.oneIn(6) {
		r.Aliases = []string{b.alias(), b.alias()}
	}
	if b.oneIn(12) {
		r.ReplacedBy = []string{b.vertex(), b.newName()}
	}
	if b.oneIn(4) {
		r.Attributes = []index.Attribute{b.attribute(), b.attribute()}
	}
	if b.oneIn(4) {
		r.Links = []index.NamedLink{b.namedLink(), b.namedLink()}
	}
	return r
}

func (b *batchMaker) attribute() index.Attribute {
	return index.Attribute{Key: pick(b.rng, []string{"rank", "born", "path"}), Value: pick(b.rng, []string{"1", "genus", "a/b"})}
}

func (b *batchMaker) namedLink() index.NamedLink {
	return index.NamedLink{Kind: pick(b.rng, []string{"likes", "cites"}), To: b.vertex()}
}

// annotate sets or removes an attribute, and adds or removes a link.
func (b *batchMaker) annotate() {
	name := b.vertex()
	a := b.attribute()
	if b.oneIn(2) {
		a.Value = ""
	}
	b.call(b.After.SetAttribute(name, a.Key, a.Value),
		func(to *db.Batch) error { return to.SetAttribute(name, a.Key, a.Value) }, "SetAttribute(%s, %v)", name, a)

	link := b.namedLink()
	if held := b.After[name].Links; len(held) > 0 && b.oneIn(2) {
		link = pick(b.rng, held)
		b.call(b.After.RemoveLink(name, link),
			func(to *db.Batch) error { return to.RemoveLink(name, link.Kind, link.To) }, "RemoveLink(%s, %v)", name, link)
		return
	}
	b.After.Put(index.Record{Name: name, Links: []index.NamedLink{link}})
	b.call(nil, func(to *db.Batch) error { return to.AddLink(name, link.Kind, link.To) }, "AddLink(%s, %v)", name, link)
}

func (b *batchMaker) put(r index.Record) {
	b.After.Put(r)
	b.call(nil, func(to *db.Batch) error { return to.Put(r) }, "Put(%v)", r)
}

func (b *batchMaker) add(name string, parents ...string) {
	r := index.Record{Name: name}
	for _, parent := range parents {
		r.Parents = append(r.Parents, index.Link{Parent: parent})
	}
	b.After.Put(r)
	b.call(nil, func(to *db.Batch) error { return to.Add(name, parents...) }, "Add(%s, %v)", name, parents)
}

// grow appends a few vertices, in any order.
func (b *batchMaker) grow() {
	from := len(b.calls)
	var taken []string
	for range 1 + b.rng.IntN(3) {
		r := b.record(b.newName(), pick(b.rng, []int{0, 1, 1, 1, 1, 2, 2, 3}))
		// If two records had the same alias, the shuffle would change its owner.
		r.Aliases = slices.DeleteFunc(r.Aliases, func(alias string) bool { return slices.Contains(taken, alias) })
		taken = append(taken, r.Aliases...)
		b.focus = r.Name
		b.put(r)
	}
	calls := b.calls[from:]
	b.rng.Shuffle(len(calls), func(i, j int) { calls[i], calls[j] = calls[j], calls[i] })
}

func (b *batchMaker) addParent() {
	name := b.vertex()
	b.put(index.Record{Name: name, Parents: b.links(name, 1)})
}

func (b *batchMaker) describe() { b.put(b.record(b.vertex(), 0)) }

func (b *batchMaker) unlinkPair(parent, child string) {
	b.call(b.After.Unlink(parent, child), func(to *db.Batch) error { return to.Unlink(parent, child) }, "Unlink(%s, %s)", parent, child)
}

func (b *batchMaker) unlink() {
	child := b.vertex()
	links := b.After[child].Parents
	if len(links) == 0 || b.oneIn(6) {
		b.unlinkPair(b.vertex(), child)
		return
	}
	parent := pick(b.rng, links).Parent
	b.unlinkPair(parent, child)
	if b.oneIn(4) {
		b.add(child, parent)
	}
}

func (b *batchMaker) remove() {
	name := b.vertex()
	b.call(b.After.Remove(name), func(to *db.Batch) error { return to.Remove(name) }, "Remove(%s)", name)
}

// replace removes a vertex and adds it again, with some of its children.
func (b *batchMaker) replace() {
	before := maps.Clone(b.After)
	b.remove()
	name := b.focus
	if old, ok := before[name]; ok && b.oneIn(2) {
		b.put(old)
	}
	for _, child := range before.Names() {
		if slices.Contains(before[child].Parents, index.Link{Parent: name}) && !b.oneIn(3) {
			b.add(child, name)
		}
	}
}

func (b *batchMaker) reset() {
	r := b.record(b.vertex(), b.rng.IntN(3))
	if b.oneIn(2) { // the same parents, with other weights
		r.Parents = slices.Clone(b.After[r.Name].Parents)
		for i := range r.Parents {
			r.Parents[i].Weight = pick(b.rng, []string{"", "7"})
		}
	}
	b.After.Set(r)
	b.call(nil, func(to *db.Batch) error { return to.Set(r) }, "Set(%v)", r)
}

func (b *batchMaker) relabel() {
	name, label := b.vertex(), b.label()
	b.call(b.After.SetLabel(name, label), func(to *db.Batch) error { return to.SetLabel(name, label) }, "SetLabel(%s, %s)", name, label)
}

func (b *batchMaker) realias() {
	name, alias := b.vertex(), b.alias()
	if b.oneIn(3) {
		b.call(b.After.RemoveAlias(alias), func(to *db.Batch) error { return to.RemoveAlias(alias) }, "RemoveAlias(%s)", alias)
		return
	}
	b.call(b.After.AddAlias(name, alias), func(to *db.Batch) error { return to.AddAlias(name, alias) }, "AddAlias(%s, %s)", name, alias)
}

// badCall makes a call that is refused, and must leave no trace.
func (b *batchMaker) badCall() {
	r := b.record(b.vertex(), 2)
	r.Parents = append(r.Parents, pick(b.rng, []index.Link{{}, {Parent: b.newName(), Weight: "heavy"}}))
	switch b.rng.IntN(3) {
	case 0:
		b.call(db.ErrInvalid, func(to *db.Batch) error { return to.Put(r) }, "Put(%v)", r)
	case 1:
		b.call(db.ErrInvalid, func(to *db.Batch) error { return to.Set(r) }, "Set(%v)", r)
	default:
		b.unlinkPair(b.newName(), r.Name)
	}
}

// closeCycle makes a vertex a parent of an ancestor, and may unlink it again.
func (b *batchMaker) closeCycle() {
	name := b.vertex()
	ancestor := pick(b.rng, b.After.Ancestors(name))
	b.add(ancestor, name)
	if b.oneIn(2) {
		b.unlinkPair(name, ancestor)
	}
}
