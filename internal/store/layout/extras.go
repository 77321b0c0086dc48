package layout

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/store/chunk"
	"github.com/lcadb/lcadb/internal/store/record"
)

// An item of graph/extra-refs is a ref into graph/extras, where a vertex has its
// attributes and links as record.AppendExtras writes them. Positions past the end
// have none. Vertices with equal extras, such as the species of a taxonomy, may
// share the bytes.
//
// A link names its target, so it stays right when the target is renumbered.

func (r *Reader) extraRef(p Pos) ref {
	c := &r.col[colExtraRefs]
	if int64(p)*refSize >= c.Len() {
		return 0
	}
	return ref(le.Uint64(at(c, uint32(p), refSize)))
}

// Extras fills the attributes and the links of rec, reusing its slices.
func (r *Reader) Extras(p Pos, rec *index.Record) {
	rec.Attributes = rec.Attributes[:0]
	rec.Links = rec.Links[:0]
	extras := r.extraRef(p)
	if extras.length() == 0 {
		return
	}
	d := record.NewDecoder(extras.in(&r.col[colExtras]))
	d.Extras(rec)
	if d.Err() != nil || d.More() {
		failExtras(p)
	}
}

// Attribute returns the value of a key on a vertex, or "" if it has none.
func (r *Reader) Attribute(p Pos, key string) string {
	extras := r.extraRef(p)
	if extras.length() == 0 {
		return ""
	}
	// The attributes come first, and any number of links may follow.
	length := min(extras.length(), index.MaxAttributes+binary.MaxVarintLen16)
	d := record.NewDecoder(makeRef(extras.offset(), length).in(&r.col[colExtras]))
	var onStack [4]index.Attribute
	rec := index.Record{Attributes: d.Attributes(onStack[:])}
	if d.Err() != nil {
		failExtras(p)
	}
	return rec.Attribute(key)
}

func failExtras(p Pos) { chunk.Failf("the attributes or links of vertex %d are malformed", p) }

// An extrasWriter remembers recent extras, so that equal ones are stored once.
type extrasWriter struct {
	encoded []byte
	recent  map[string]ref
}

const (
	maxExtras    = 8 << 20 // keeps the largest vertex within a block of a snapshot
	recentExtras = 1024    // how many are remembered
	shortExtras  = 128     // bytes; longer ones seldom repeat
)

// setExtras stores the attributes and links of rec as those of p.
func (w *Writer) setExtras(p Pos, rec *index.Record) (err error) {
	old := w.extraRef(p)
	if old == 0 && !record.HasExtras(rec) {
		return nil
	}
	var before index.Record
	w.Extras(p, &before)
	if slices.Equal(before.Attributes, rec.Attributes) && slices.Equal(before.Links, rec.Links) {
		return nil
	}
	for _, link := range rec.Links {
		if _, had := slices.BinarySearchFunc(before.Links, link, index.NamedLink.Compare); !had {
			w.addLinkSource(link.To, p)
		}
	}
	w.Garbage += int64(old.length())

	var extras ref
	if record.HasExtras(rec) {
		extras, err = w.storeExtras(rec)
	}
	le.PutUint64(edit(&w.col[colExtraRefs], uint32(p), refSize), uint64(extras))
	return err
}

func (w *Writer) storeExtras(rec *index.Record) (ref, error) {
	x := &w.extras
	x.encoded = record.AppendExtras(x.encoded[:0], rec)
	if len(x.encoded) > maxExtras {
		return 0, fmt.Errorf("%w: its attributes and links take more than %d MiB", index.ErrLimit, maxExtras>>20)
	}
	if shared, ok := x.recent[string(x.encoded)]; ok {
		return shared, nil
	}
	extras, err := appendItem(&w.col[colExtras], x.encoded, "attributes and links")
	if err != nil || len(x.encoded) > shortExtras {
		return extras, err
	}
	if x.recent == nil || len(x.recent) == recentExtras {
		x.recent = map[string]ref{}
	}
	x.recent[string(x.encoded)] = extras
	return extras, nil
}
