package ncbi

import (
	"fmt"
	"math"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

const scientificName = "scientific name"

// A ref is the place of a taxon in a dump. Zero is none.
type ref int32

// A span is a part of a dump's texts.
type span struct{ start, end int32 }

// A taxon is what the files say of one id. It holds no pointer, so that the collector
// need not look at millions of them.
type taxon struct {
	id, label, rank span
	parent          ref
	mergedInto      ref
	line            int32 // in nodes.dmp, or 0 if it has no row there
}

// A dump gathers the rows of the files.
type dump struct {
	reading *reader.Reading
	texts   strings.Builder
	ranks   map[string]span

	pages    [][]taxon // by ref, in pages so that growth copies nothing
	count    ref
	byNumber []ref          // the ids that are small numbers, as NCBI's are
	byText   map[string]ref // all the others

	nodes, mergers []ref // in the order of their rows
	renamed        tally // taxa with a second scientific name
}

const (
	pageLength = 1 << 12
	// smallIDs bounds the ids that are found without hashing. BenchmarkBuild pays for it.
	smallIDs = 1 << 23
)

var errTooLarge = fmt.Errorf("the ids, names and ranks take more than 1 GiB: %w", index.ErrLimit)

func newDump(r *reader.Reading) *dump {
	return &dump{reading: r, ranks: map[string]span{}, byText: map[string]ref{}, pages: [][]taxon{make([]taxon, pageLength)}}
}

func (d *dump) at(t ref) *taxon { return &d.pages[t/pageLength][t%pageLength] }

func (d *dump) text(s span) string { return d.texts.String()[s.start:s.end] }

func (d *dump) id(t ref) string { return d.text(d.at(t).id) }

func (d *dump) keep(s string) span {
	start := d.texts.Len()
	d.texts.Grow(len(s)) // which doubles, where a plain write grows by a quarter
	d.texts.WriteString(s)
	return span{int32(start), int32(start + len(s))}
}

// smallNumber returns the value of an id below smallIDs that has no leading zero, or 0.
func smallNumber(id string) int {
	n := 0
	for i := range len(id) {
		n = 10*n + int(id[i]-'0')
		if !text.IsDigit(id[i]) || n == 0 || n >= smallIDs {
			return 0
		}
	}
	return n
}

// find returns the taxon that has an id, adding it if it is new.
func (d *dump) find(id string) ref {
	n := smallNumber(id)
	if n == 0 {
		if d.byText[id] == 0 {
			d.byText[strings.Clone(id)] = d.add(id)
		}
		return d.byText[id]
	}
	if n >= len(d.byNumber) {
		d.byNumber = append(d.byNumber, make([]ref, min(2*n, smallIDs)-len(d.byNumber))...)
	}
	if d.byNumber[n] == 0 {
		d.byNumber[n] = d.add(id)
	}
	return d.byNumber[n]
}

func (d *dump) add(id string) ref {
	d.count++
	if d.count%pageLength == 0 {
		d.pages = append(d.pages, make([]taxon, pageLength))
	}
	d.at(d.count).id = d.keep(id)
	return d.count
}

// checkRoom fails well before a span could overflow.
func (d *dump) checkRoom() error {
	if d.texts.Len() > math.MaxInt32/2 {
		return errTooLarge
	}
	return nil
}

// addNode reads "id | parent | rank | ...".
func (d *dump) addNode(in *rows) error {
	f := in.fields
	if len(f) < 3 || f[0] == "" {
		return in.fault("a row needs an id, its parent and its rank, each before a tab and a bar")
	}
	self := d.find(f[0])
	var parent ref
	if f[1] != f[0] && f[1] != "" { // the root is its own parent
		parent = d.find(f[1])
	}
	rank, known := d.ranks[f[2]]
	if !known {
		rank = d.keep(f[2])
		d.ranks[strings.Clone(f[2])] = rank
	}

	t := d.at(self)
	if t.line != 0 {
		if t.parent != parent || t.rank != rank {
			return in.fault("taxon %.40q has another parent or rank at line %d", f[0], t.line)
		}
		return d.checkRoom()
	}
	t.parent = parent
	t.rank = rank
	t.line = int32(min(in.lines.Number(), math.MaxInt32))
	d.nodes = append(d.nodes, self)
	return d.checkRoom()
}

// addName reads "id | name | unique name | class of name".
func (d *dump) addName(in *rows) error {
	f := in.fields
	if len(f) < 4 || f[0] == "" {
		return in.fault("a row needs an id, a name, a unique name and a class, each before a tab and a bar")
	}
	if !strings.EqualFold(f[3], scientificName) {
		return nil
	}
	t := d.at(d.find(f[0]))
	if label := d.text(t.label); label == "" {
		t.label = d.keep(f[1])
	} else if label != f[1] {
		d.renamed.add(f[0])
	}
	return d.checkRoom()
}

// addMerger reads "old id | new id".
func (d *dump) addMerger(in *rows) error {
	f := in.fields
	if len(f) < 2 || f[0] == "" || f[1] == "" {
		return in.fault("a row needs an old id and a new one, each before a tab and a bar")
	}
	old, current := d.find(f[0]), d.find(f[1])
	switch t := d.at(old); t.mergedInto {
	case 0:
		t.mergedInto = current
		d.mergers = append(d.mergers, old)
	case current:
	default:
		return in.fault("id %.40q is merged into both %.40q and %.40q", f[0], d.id(t.mergedInto), f[1])
	}
	return d.checkRoom()
}
