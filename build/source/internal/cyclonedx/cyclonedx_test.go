package cyclonedx_test

import (
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/build/source/internal/sourcecase"
)

func TestRead(t *testing.T) { sourcecase.Run(t, source.CycloneDX, cases) }

func FuzzRead(f *testing.F) { sourcecase.Fuzz(f, source.CycloneDX, cases) }

func bom(members string) string { return `{"bomFormat": "CycloneDX", ` + members + `}` }

const nested = `"metadata": {"tools": {"components": [{"name": "tool"}]}, "component": {"name": "app", "bom-ref": "1",
	"components": [{"name": "part", "version": "2", "bom-ref": "2"}]}},
	"services": [{"name": "api", "bom-ref": "3"}],
	"dependencies": [{"dependsOn": ["3"], "provides": ["1"], "ref": "2"}, {"ref": "3"}]`

var cases = []sourcecase.Case{
	{
		Name: "npm sbom", Text: sourcecase.File("testdata/sbom.cdx.json"),
		Want: "app@1.0.0>js@1.0.0, base@1.0.0>js@1.0.0, net@1.0.0>js@1.0.0, store@1.0.0>js@1.0.0, " +
			"net@1.0.0>app@1.0.0, store@1.0.0>app@1.0.0, base@1.0.0>net@1.0.0, base@1.0.0>store@1.0.0, " +
			"is-odd@3.0.1>store@1.0.0, is-number@6.0.0>is-odd@3.0.1, is-number@7.0.0>base@1.0.0",
	},
	{Name: "nesting is no edge", Text: bom(nested), Want: "app, api>part@2"},
	{Name: "nesting as edges", Text: bom(nested), Options: source.Options{Links: []string{"components"}}, Want: "api, part@2>app"},
	{Name: "all links", Text: bom(nested), Options: source.Options{Links: []string{"all"}}, Want: "api>part@2, part@2>app"},
	{Name: "unknown links", Text: bom(nested), Options: source.Options{Links: []string{"dev"}}, Error: `no links "dev"`},
	{
		Name: "scope, paths and no bom-ref",
		Text: bom(`"components": [
			{"group": "@x", "name": "a", "version": "1", "purl": "pkg:a", "properties": [{"value": "libs/a", "name": "cdx:npm:package:path"}]},
			{"type": "file", "name": "src/b.c"}], "dependencies": [{"ref": "pkg:a", "dependsOn": ["src/b.c"]}]`),
		Want: "@x/a@1 in libs/a, src/b.c in src/b.c, src/b.c>@x/a@1",
	},
	{
		Name: "one name in two groups",
		Text: bom(`"components": [{"group": "g", "name": "core", "version": "1", "bom-ref": "x"}, {"group": "h", "name": "core", "version": "1", "bom-ref": "y"}],
			"dependencies": [{"ref": "x", "dependsOn": ["y"]}]`),
		Want: "core@1#y>core@1#x",
	},
	{
		Name: "bomFormat beyond the head",
		Text: `{"components": [{"bom-ref": "a", "name": "a", "description": "` + strings.Repeat("x", 1<<19) + `"}], "bomFormat": "CycloneDX"}`,
		Want: "a",
	},
	{Name: "no dependencies", Text: bom(`"components": [{"name": "a"}, {"name": "b"}]`), Want: "a, b", Warning: "no dependency between"},
	{
		Name: "a reference to nothing", Text: bom(`"components": [{"name": "a"}], "dependencies": [` + "\n" + `{"ref": "a", "dependsOn": ["gone"]}]`),
		Want: "gone>a", Warning: "line 2: ",
	},
	{Name: "no ref", Text: bom(`"components": [{"name": "a"}], "dependencies": [{"dependsOn": ["a"]}]`), Error: "empty id"},
	{Name: "wrong type", Text: bom("\n" + `"dependencies": [{"ref": "a", "dependsOn": "b"}]`), Error: `line 2: in "dependsOn"`},
	{Name: "cut short", Text: `{"bomFormat": "CycloneDX", "components": [{"name": "a"}`, Error: "cut short"},
	{Name: "two bills", Text: bom(nested) + bom(nested), Error: "more text follows"},
	{Name: "empty", Text: bom(`"components": []`), Error: "empty"},
}
