package layout

import (
	"context"

	"github.com/lcadb/lcadb/internal/store/chunk"
)

// VerifySums reports each chunk that is missing or fails its checksum. The
// error is that of the context.
func (r *Reader) VerifySums(ctx context.Context, report func(Section, error)) error {
	for id := range columnCount {
		if err := r.col[id].Verify(ctx, func(damage error) { report(columns[id].section, damage) }); err != nil {
			return err
		}
	}
	return nil
}

// MustEqual abandons the read unless a section has the same bytes as in want.
func (r *Reader) MustEqual(want *Reader, s Section) {
	for id := range columnCount {
		if columns[id].section == s {
			r.col[id].MustEqual(&want.col[id])
		}
	}
}

// VerifySlots abandons the read unless every slot of the tables of names is empty
// or holds a position, the manifest counts the recent ones, and the table of links is whole.
func (r *Reader) VerifySlots() {
	r.verifyLinkChains()
	r.usedSlots(colKeys)
	if used := r.usedSlots(colRecentKeys); used != r.RecentKeys {
		chunk.Failf("there are %d recent keys, and the manifest says %d", used, r.RecentKeys)
	}
}

func (r *Reader) usedSlots(id columnID) (used int64) {
	for i := range slotsOf(&r.col[id]) {
		k := Key(le.Uint64(at(&r.col[id], i, keySize)))
		if k == 0 {
			continue
		}
		used++
		if k.pos() >= r.Count() {
			chunk.Failf("slot %d of %s refers to no vertex", i, columns[id].name)
		}
	}
	return used
}

// Rank returns what AddOrder was given for a position.
func (r *Reader) Rank(p Pos) uint32 { return r.orderEntry(p).rank() }
