package db_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// A corrupter harms a copy of some bytes. Each method says what it did. A seed
// fixes the harm, but bbolt may lay the same data out differently in each run.
type corrupter struct {
	*rand.Rand
	content []byte
	pages   pagesByType
}

func (v *corrupter) flip(from, size int) string {
	at, bit := from+v.IntN(size), v.IntN(8)
	v.content[at] ^= 1 << bit
	return fmt.Sprintf("flip bit %d of byte %d of page %d", bit, at%boltPage, at/boltPage)
}

// pick returns the offset of a page of one of the given types, or of any page.
func (v *corrupter) pick(types ...string) int {
	if len(types) == 0 {
		return v.IntN((len(v.content)+boltPage-1)/boltPage) * boltPage
	}
	ids := v.pages[types[v.IntN(len(types))]]
	return ids[v.IntN(len(ids))] * boltPage
}

// flipItem aims at the items after the header of a page.
func (v *corrupter) flipItem(page, size int) string {
	const countAt = 10
	return v.flip(page+boltHeader, size*max(1, int(binary.NativeEndian.Uint16(v.content[page+countAt:]))))
}

func (v *corrupter) zero(page int) string {
	clear(v.content[page:min(page+boltPage, len(v.content))])
	return fmt.Sprint("zero page ", page/boltPage)
}

func (v *corrupter) swap(a, b int) string {
	for i := range min(boltPage, len(v.content)-max(a, b)) {
		v.content[a+i], v.content[b+i] = v.content[b+i], v.content[a+i]
	}
	return fmt.Sprintf("swap pages %d and %d", a/boltPage, b/boltPage)
}

func (v *corrupter) cut(size int) string {
	v.content = v.content[:size]
	return fmt.Sprint("cut to ", size)
}

// plainHarms suit any bytes.
var plainHarms = []func(*corrupter) string{
	func(v *corrupter) string { return v.flip(0, len(v.content)) },
	func(v *corrupter) string { return v.zero(v.pick()) },
	func(v *corrupter) string { return v.swap(v.pick(), v.pick()) },
	func(v *corrupter) string { return v.cut(v.IntN(len(v.content))) },
}

// pageHarms are aimed at bbolt's structures.
var pageHarms = []func(*corrupter) string{
	func(v *corrupter) string { return v.flip(v.pick("leaf", "leaf", "branch"), boltHeader) },
	func(v *corrupter) string { return v.flip(v.pick("meta", "freelist"), boltHeader) },
	func(v *corrupter) string { return v.flip(v.pick("meta"), boltMetaEnd) },
	func(v *corrupter) string { return v.flipItem(v.pick("leaf"), boltElement) },
	func(v *corrupter) string { return v.flipItem(v.pick("branch"), boltElement+8) }, // with the keys
	func(v *corrupter) string { return v.flipItem(v.pick("freelist"), 8) },
	func(v *corrupter) string { return v.flip(v.pick("leaf"), 256) },
	func(v *corrupter) string { return v.zero(v.pick("meta", "freelist", "branch", "leaf")) },
	func(v *corrupter) string {
		return v.swap(v.pick("meta", "branch", "leaf"), v.pick("meta", "leaf", "free"))
	},
	func(v *corrupter) string { return v.cut(v.pick() >> v.IntN(2) >> v.IntN(8)) },
}

// outcomes counts how cases ended.
type outcomes map[string]int

// want fails unless each outcome was met, so that a sweep cannot pass idly.
func (o outcomes) want(t *testing.T, names ...string) {
	t.Helper()
	t.Log(o)
	for _, name := range names {
		if o[name] == 0 {
			t.Errorf("no case ended as %q", name)
		}
	}
}

func TestDamagedDatabase(t *testing.T) {
	corpus.SkipIfShort(t)
	harms := slices.Concat(plainHarms, pageHarms)
	wanted := []string{"refused by Open", "repaired", "repair refused", "right answers", "refused by a query",
		"passed Check", "found by Check alone", "updated", "update refused", "fell back"}
	seen := outcomes{}
	unmet := func(outcome string) bool { return seen[outcome] == 0 }
	// The first three cover every tier and both kinds of file. The others run in a
	// long test, or until every outcome is met.
	for n, c := range []struct {
		dbtest.Config
		grown bool
		seed  uint64
	}{
		{dbtest.Table, true, 1}, {dbtest.Closure, false, 4}, {dbtest.Walk, true, 5},
		{dbtest.Table, false, 2}, {dbtest.Closure, true, 3}, {dbtest.Walk, false, 6},
	} {
		if n >= corpus.Sized(3, 6) && !slices.ContainsFunc(wanted, unmet) {
			break
		}
		t.Run(fmt.Sprintf("%s grown=%t", c.Name, c.grown), func(t *testing.T) {
			s := specimenOf(t, c.Config, c.grown)
			next, pages := s.changed(t, s.edit), pagesOf(t, s.content)
			if len(pages["branch"]) == 0 || len(pages["free"]) == 0 {
				t.Fatalf("the specimen lacks a type of page: %v", pages)
			}
			for i := range len(harms) * corpus.Sized(1, 40) {
				v := &corrupter{rand.New(rand.NewPCG(c.seed, uint64(i))), bytes.Clone(s.content), pages}
				t.Run(harms[i%len(harms)](v), func(t *testing.T) {
					(&damagedCopy{s, v.content, seen}).examine(t, next)
				})
			}
		})
	}
	seen.want(t, wanted...)
}

// A damagedCopy is a harmed copy of a specimen.
type damagedCopy struct {
	*specimen
	harmed []byte
	seen   outcomes
}

func (c *damagedCopy) examine(t *testing.T, next *specimen) {
	const magicEnd = 20
	path := placeFile(t, c.harmed)
	if len(c.harmed) < magicEnd { // no sign of a database is left
		_, err := db.Open(path, nil)
		wantError(t, err, db.ErrNotDatabase)
		return
	}
	if !db.IsDatabase(path) {
		t.Fatal("the file would be read as a source")
	}
	refused := c.ask(t, path)
	switch {
	case refused < 0:
		c.seen["refused by Open"]++
	case refused == 0:
		c.seen["right answers"]++
	default:
		c.seen["refused by a query"]++
	}
	sound := c.check(t, path, refused)
	wantOnlyFile(t, path, c.harmed)
	c.repair(t, path, sound)
	c.update(t, next, sound, refused)
}

func (c *damagedCopy) check(t *testing.T, path string, refused int) (sound bool) {
	report, err := db.Check(t.Context(), path)
	if err == nil && refused == 0 && len(report.Damage) == 0 {
		c.seen["passed Check"]++
		return true
	}
	wantError(t, err, db.ErrCorrupt)
	if len(report.Damage) == 0 {
		t.Fatalf("Check names no damage: %v", err)
	}
	if refused == 0 {
		c.seen["found by Check alone"]++
	}
	return false
}

func (c *damagedCopy) repair(t *testing.T, path string, sound bool) {
	report, err := db.Repair(t.Context(), path)
	if err != nil && !sound {
		wantError(t, err, db.ErrCorrupt)
		wantOnlyFile(t, path, c.harmed)
		c.seen["repair refused"]++
		return
	}
	wantError(t, err, nil)
	if sound != (len(report.Damage) == 0) {
		t.Fatalf("sound is %t by Check, but Repair reports %+v", sound, report)
	}
	if !sound {
		c.seen["repaired"]++
	}
	if !report.CommitInDoubt || digestAt(t, path) != c.earlier {
		c.wantWhole(t, path)
		return
	}
	// The last commit went with its meta page, and the report says so.
	_, err = db.Check(t.Context(), path)
	wantError(t, err, nil)
	if !bytes.Equal(bytesOf(t, report.Original), c.harmed) {
		t.Fatal("Repair fell back, and did not keep the damaged file")
	}
	c.seen["fell back"]++
}

// update must fail and store nothing, or succeed rightly. Either way it may not
// cost a file the answers that it still had.
func (c *damagedCopy) update(t *testing.T, next *specimen, sound bool, refused int) {
	path := placeFile(t, c.harmed)
	d, err := db.Open(path, nil)
	if err == nil {
		err = d.Update(c.edit)
		wantError(t, d.Close(), nil)
	}
	switch {
	case sound:
		wantError(t, err, nil)
		next.wantWhole(t, path)
	case err == nil:
		if after := next.ask(t, path); refused == 0 && after != 0 {
			t.Fatalf("an update spread the damage: every answer was right, and now some are refused (%d)", after)
		}
		c.seen["updated"]++
	default:
		wantError(t, err, db.ErrCorrupt)
		wantOnlyFile(t, path, c.harmed)
		c.seen["update refused"]++
	}
}

func digestAt(t *testing.T, path string) string {
	t.Helper()
	d := dbtest.Open(t, path, &db.Options{ReadOnly: true})
	defer d.Close()
	return dbtest.Info(t, d).Digest
}

func TestDamagedNewestMetaIsNeverSilent(t *testing.T) {
	corpus.SkipIfShort(t)
	s := specimenOf(t, dbtest.Table, true)
	for at := boltHeader; at < boltMetaEnd; at += corpus.Sized(4, 1) {
		v := &corrupter{Rand: rand.New(rand.NewPCG(1, uint64(at))), content: bytes.Clone(s.content)}
		t.Run(v.flip(newestMeta(s.content)*boltPage+at, 1), func(t *testing.T) {
			path := placeFile(t, v.content)
			for _, opts := range []*db.Options{nil, {ReadOnly: true}} {
				_, err := db.Open(path, opts)
				wantError(t, err, db.ErrCorrupt)
			}
			(&damagedCopy{s, v.content, outcomes{}}).check(t, path, -1)
			wantOnlyFile(t, path, v.content)
		})
	}
}

// A wrong entry in the list of free pages would hand a writer a page in use.
func TestDamagedFreelistCostsNoAnswer(t *testing.T) {
	s, seen := specimenOf(t, dbtest.Table, true), outcomes{}
	next, pages := s.changed(t, s.edit), pagesOf(t, s.content)
	for i := range min(len(pages["free"]), corpus.Sized(sized(2, 1), 200)) {
		for bit := range 7 {
			harmed := bytes.Clone(s.content)
			entry := harmed[pages["freelist"][0]*boltPage+boltHeader+8*i:]
			binary.NativeEndian.PutUint64(entry, binary.NativeEndian.Uint64(entry)^1<<bit)
			t.Run(fmt.Sprintf("flip bit %d of entry %d", bit, i), func(t *testing.T) {
				c := &damagedCopy{s, harmed, seen}
				c.update(t, next, c.check(t, placeFile(t, harmed), 0), 0)
			})
		}
	}
	seen.want(t, "found by Check alone", "update refused")
}
