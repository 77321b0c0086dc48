package ncbi_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/build/source/internal/ncbi"
	"github.com/lcadb/lcadb/build/source/internal/taxatest"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// dmp writes rows as a dump does. Commas part their fields here.
func dmp(rows ...string) string {
	return strings.ReplaceAll(strings.Join(rows, "\t|\n"), ",", "\t|\t") + "\t|\n"
}

var (
	nodes = dmp("1,1,no rank,,0", "2,1,genus,,0")
	cases = []taxatest.Case{
		{Input: nodes + dmp("2,1,genus"), Graph: "1 rank=no rank | 1>2 rank=genus"},
		{Input: dmp("07,7,clade", "7,99999999999,", "99999999999,,clade"), Graph: "7>07 rank=clade | 99999999999>7 | 99999999999 rank=clade"},
		{Input: "top\t|\ttop\t|\tno rank\ng__A\t|\ttop\t|\tgenus\n", Graph: "top rank=no rank | top>g__A rank=genus"},
		{Input: dmp("2,1,genus"), Graph: "1>2 rank=genus", Warning: "parent has no row"},
		{Input: nodes + dmp("2,3,genus"), Error: `f:3: taxon "2" has another parent or rank at line 2`},
		{Input: nodes + "3\t|\t2\t|\tspec", Error: "f:3: the row does not end"},
		{Input: nodes + dmp("3,2"), Error: "f:3: a row needs"},
		{Input: dmp("1,root,,scientific name"), Error: "this is names.dmp of"},
		{Input: dmp("1,all,,synonym"), Error: "this is names.dmp or"},
		{Input: dmp("9,2"), Error: "this is merged.dmp of"},
		{Input: dmp("9"), Error: "holds no tree; name the folder"},
	}
)

func TestNodesAlone(t *testing.T) { taxatest.Run(t, source.NCBI, cases) }

func FuzzRead(f *testing.F) { taxatest.Fuzz(f, source.NCBI, cases, true) }

const sample = "../../../../testdata/taxdump"

type file struct{ name, content string }

func folderOf(tb testing.TB, files ...file) string {
	folder := tb.TempDir()
	for _, f := range files {
		dbtest.Must(tb, os.WriteFile(filepath.Join(folder, f.name), []byte(f.content), 0o600))
	}
	return folder
}

func tarOf(tb testing.TB, files ...file) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for _, f := range files {
		dbtest.Must(tb, w.WriteHeader(&tar.Header{Name: f.name, Size: int64(len(f.content))}))
		_, err := io.WriteString(w, f.content)
		dbtest.Must(tb, err)
	}
	dbtest.Must(tb, w.Close())
	return out.String()
}

func zipOf(tb testing.TB, files ...file) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		member, err := w.Create("taxdump/" + f.name)
		dbtest.Must(tb, err)
		_, err = io.WriteString(member, f.content)
		dbtest.Must(tb, err)
	}
	dbtest.Must(tb, w.Close())
	return out.String()
}

func gzipped(tb testing.TB, s string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, s)
	dbtest.Must(tb, errors.Join(err, w.Close()))
	return out.String()
}

func TestEveryPackingGivesTheSameEntries(t *testing.T) {
	whole := taxatest.File(t.Context(), sample)
	for _, entry := range []string{"1 (root) rank=no rank |", "2>543 (Rodaceae) rank=family", "561>562 (Roda communis) rank=species", "562 =9001"} {
		if !strings.Contains(whole.Graph, entry) || len(whole.Parents) != 11 {
			t.Fatalf("no %q in %+v", entry, whole)
		}
	}
	want := taxatest.Case{Graph: whole.Graph}
	files := []file{{"readme.txt", "hello"}, {"._nodes.dmp", "\x00"}}
	var packed []file
	for _, name := range []string{"merged.dmp", "names.dmp", "nodes.dmp"} {
		content, err := os.ReadFile(filepath.Join(sample, name))
		dbtest.Must(t, err)
		files = append(files, file{name, string(content)})
		packed = append(packed, file{name + ".gz", gzipped(t, string(content))})
	}
	want.Check(t, source.NCBI, taxatest.File(t.Context(), folderOf(t, packed...)))
	for range files {
		files = append(files[1:], files[0])
		for _, archive := range []string{tarOf(t, files...), gzipped(t, tarOf(t, files...)), zipOf(t, files...)} {
			want.Check(t, source.NCBI, taxatest.Text(t.Context(), "", archive))
			want.Check(t, source.NCBI, taxatest.File(t.Context(), filepath.Join(folderOf(t, file{"dump", archive}), "dump")))
		}
	}
}

func TestFilesThatDisagree(t *testing.T) {
	const bare, named = "1 rank=no rank | 1>2 rank=genus", "1 (root) rank=no rank | 1>2 (A|b) rank=genus"
	names := dmp("1,root,,scientific name", "2,A|b,,scientific name")
	for name, cases := range map[string][]taxatest.Case{
		"names.dmp": {
			{Input: names + dmp("3,C,,scientific name"), Graph: named, Warning: `are left out: 1, such as "3"`},
			{Input: names + dmp("2,C,,scientific name"), Graph: named, Warning: "further scientific name"},
			{Input: "1 | root | | scientific name |\n", Graph: "1 (root) rank=no rank | 1>2 rank=genus", Warning: "no scientific name"},
			{Input: names + dmp("2,Jos\xe9 M\xfcller,,authority"), Graph: named, Warning: "f: names.dmp:3: "},
			{Input: names + dmp("3,C"), Error: "f: names.dmp:3: a row needs"},
			{Input: names + "\x01", Error: "f: names.dmp:3: this is binary"},
		},
		"merged.dmp": {
			{Input: "", Graph: bare},
			{Input: dmp("8,9", "9,2"), Graph: bare + " | 2 =8 | 2 =9"},
			{Input: dmp("8,9", "9,8"), Graph: bare, Warning: "lead to no taxon"},
			{Input: dmp("2,1"), Graph: bare, Warning: "stay taxa"},
			{Input: dmp("9,1", "9,2"), Error: "merged.dmp:2: id \"9\" is merged into both"},
		},
		"old/nodes.dmp": {{Input: nodes, Error: "holds both"}},
	} {
		for _, c := range cases {
			c.Check(t, source.NCBI, taxatest.Text(t.Context(), "", tarOf(t, file{name, c.Input}, file{"nodes.dmp", nodes})))
		}
	}
	archive := tarOf(t, file{"nodes.dmp", nodes + dmp("3,9,species")}, file{"merged.dmp", dmp("9,2")})
	taxatest.Case{Graph: bare + " | 2>3 rank=species | 2 =9"}.Check(t, source.NCBI, taxatest.Text(t.Context(), "", archive))
	taxatest.Case{Error: "truncated"}.Check(t, source.NCBI, taxatest.Text(t.Context(), "", archive[:530]))
	taxatest.Case{Error: "no nodes.dmp"}.Check(t, source.NCBI, taxatest.File(t.Context(), folderOf(t, file{"names.dmp", names})))
}

func TestRepositoryStaysOne(t *testing.T) {
	if ncbi.IsFolder(folderOf(t, file{"nodes.dmp", nodes}, file{".git", "gitdir: elsewhere"})) {
		t.Error("a work tree was taken for a dump")
	}
}
