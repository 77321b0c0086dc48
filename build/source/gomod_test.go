package source

import (
	"strings"
	"testing"
)

const madeUpModules = "go: downloading x.test/b v1.2.3\nx.test/a x.test/b@v1.2.3\nx.test/a go@1.21\ngo@1.21 toolchain@go1.21\n"

func TestGoMod(t *testing.T) {
	for input, want := range map[string]string{
		madeUpModules:              "x.test/b@v1.2.3>x.test/a|go@1.21>x.test/a|toolchain@go1.21>go@1.21",
		"ann@x.test bob@v1.test\n": "ann@x.test>bob@v1.test",
	} {
		if got, err := readString(t, "f", input, nil); got != want || err != nil {
			t.Errorf("%q: got %q, %v", input, got, err)
		}
	}
	if got, err := readString(t, "f", "a b\n", &Options{Format: GoMod}); got != "b>a" || err != nil {
		t.Errorf("with no versions: got %q, %v", got, err)
	}
}

func TestDamagedGoModIsNoEdgeList(t *testing.T) {
	if _, err := readString(t, "f", madeUpModules+"x.test/a\nx.test/a x.te", nil); faultyLines(err) != "[5 6]" {
		t.Errorf("got %v", err)
	}
}

func FuzzGoMod(f *testing.F) { fuzzStorable(f, GoMod, madeUpModules, "a,\n,b\n") }

func TestGoModAndJSONLRefuseLinks(t *testing.T) {
	for _, input := range []string{madeUpModules, "{}"} {
		if _, err := readString(t, "f", input, &Options{Links: []string{"all"}}); err == nil || !strings.Contains(err.Error(), "links cannot be chosen") {
			t.Errorf("%q: got %v", input, err)
		}
	}
}
