package boltfile

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// An image is the bytes of a file with a branch in its graph and free pages.
type image struct {
	tree
	meta         meta
	branch, free page
}

func newImage(t *testing.T, sound []byte) *image {
	im := &image{tree: tree{data: bytes.Clone(sound)}}
	newest := im.data
	if parseMeta(newest[pageSize:]).commit > parseMeta(newest).commit {
		newest = newest[pageSize:]
	}
	im.meta = parseMeta(newest)
	im.root = im.meta.root
	im.free = im.data[im.meta.freelist*pageSize:]
	var err error
	im.branch, err = im.bucket(GraphSection.bucket())
	if err != nil || im.branch.kind() != branchPage || im.free.count() == 0 {
		t.Fatal("the file has no branch or no free page:", err)
	}
	return im
}

// child returns the bytes of the branch that point to its child i.
func (im *image) child(i int) []byte {
	return im.branch[pageHeaderSize+i*elementSize+branchChildAt:][:8]
}

func (im *image) leaf(i int) page { return im.data[native.Uint64(im.child(i))*pageSize:] }

func keyOf(p page, i int) []byte {
	e, _ := p.element(i)
	return e.key
}

func branchedFile(t *testing.T, path string) []byte {
	out, err := Replace(t.Context(), path, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer out.Close()
	var puts []Put
	for i := range Key(40) {
		puts = append(puts, Put{GraphSection | (2*i + 2), make([]byte, 900)})
	}
	err = errors.Join(out.Write([]byte("head"), puts), out.Install())
	sound, readErr := os.ReadFile(path)
	err = errors.Join(err, readErr)
	if err != nil {
		t.Fatal(err)
	}
	return sound
}

func TestCheckPagesNamesEachKindOfFault(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pages")
	sound := branchedFile(t, path)
	for _, c := range []struct {
		want  string
		spoil func(*image)
	}{
		{"", func(*image) {}},
		{"meta: corrupt: meta page 0 is damaged", func(im *image) { im.data[40]++ }},
		{"meta: corrupt: meta page 1 is damaged", func(im *image) { im.data[pageSize+40]++ }},
		{"both meta pages", func(im *image) { clear(im.data[:2*pageSize]) }},
		{"the meta pages are of commits", func(im *image) { copy(im.data[pageSize:2*pageSize], im.data) }},
		{"page 1 has a bad header", func(im *image) { im.data[pageSize]++ }},
		{"cut short", func(im *image) { im.data = im.data[:(im.meta.pages-1)*pageSize] }},
		{"cut short", func(im *image) { im.data = im.data[:5*pageSize+7] }},
		{"cut short", func(im *image) { im.data = im.data[:pageSize+100] }},
		{"used twice", func(im *image) { native.PutUint64(im.child(1), uint64(im.branch.id())) }},
		{"outside the file", func(im *image) { native.PutUint64(im.child(1), 1<<40) }},
		{"bad header", func(im *image) { clear(im.leaf(1)[:pageSize]) }},
		{"out of order", func(im *image) { keyOf(im.branch, 1)[7]++ }},
		{"out of order", func(im *image) { keyOf(im.branch, 1)[7] -= 2 }},
		{"out of order", func(im *image) { keyOf(im.leaf(1), 1)[7] -= 2 }},
		{"neither free nor in use", func(im *image) { native.PutUint16(im.branch[pageCountAt:], uint16(im.branch.count()-1)) }},
		{"neither free nor in use", func(im *image) { native.PutUint16(im.free[pageCountAt:], 0) }},
		{"both free and in use", func(im *image) {
			native.PutUint16(im.free[pageCountAt:], 1)
			copy(im.free[pageHeaderSize:], im.child(0))
		}},
		{"freelist: corrupt: the list of free pages is damaged", func(im *image) { clear(im.free[:pageSize]) }},
		{"manifest: ", func(im *image) { im.data = bytes.ReplaceAll(im.data, []byte("head"), []byte("heap")) }},
		{`bucket "log" is missing`, func(im *image) { keyOf(im.data[im.root*pageSize:], 3)[2]++ }},
	} {
		im := newImage(t, sound)
		c.spoil(im)
		if err := os.WriteFile(path, im.data, 0o600); err != nil {
			t.Fatal(err)
		}
		found := ""
		report := func(part string, damage error) { found += part + ": " + damage.Error() + "\n" }
		tx, err := Salvage(t.Context(), path, report)
		if tx != nil {
			err = tx.CheckPages(t.Context(), report)
			tx.End()
		}
		if err != nil || !strings.Contains(found, c.want) || c.want == "" && found != "" {
			t.Errorf("want %q, got %q, %v", c.want, found, err)
		}
	}
}
