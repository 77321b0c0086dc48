package spdx_test

import (
	"strings"
	"testing"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/build/source/internal/sourcecase"
)

func TestRead(t *testing.T) { sourcecase.Run(t, source.SPDX, cases) }

func FuzzRead(f *testing.F) { sourcecase.Fuzz(f, source.SPDX, cases) }

// document has the packages a and b, the file c, and relationships such as "a CONTAINS b".
func document(relationships ...string) string {
	var items []string
	for _, r := range relationships {
		f := strings.Fields(r)
		items = append(items, "\n"+`{"spdxElementId": "`+f[0]+`", "relationshipType": "`+f[1]+`", "relatedSpdxElement": "`+f[2]+`"}`)
	}
	return `{"relationships": [` + strings.Join(items, ",") + `], "SPDXID": "doc", "name": "bill", "spdxVersion": "SPDX-2.2",
		"packages": [{"SPDXID": "a", "name": "a", "versionInfo": "NOASSERTION"}, {"SPDXID": "b", "name": "b"}],
		"files": [{"SPDXID": "c", "fileName": "./src/c.h"}]}`
}

func links(names ...string) source.Options { return source.Options{Links: names} }

func TestDirectionOfEachDependency(t *testing.T) {
	for want, types := range map[string]string{
		"b>a": "DEPENDS_ON HAS_PREREQUISITE STATIC_LINK DYNAMIC_LINK",
		"a>b": "DEPENDENCY_OF PREREQUISITE_FOR BUILD_DEPENDENCY_OF DEV_DEPENDENCY_OF OPTIONAL_DEPENDENCY_OF " +
			"PROVIDED_DEPENDENCY_OF RUNTIME_DEPENDENCY_OF TEST_DEPENDENCY_OF",
	} {
		for kind := range strings.FieldsSeq(types) {
			sourcecase.Run(t, source.SPDX, []sourcecase.Case{{Name: kind, Text: document("a " + kind + " b"), Want: want}})
		}
	}
}

var cases = []sourcecase.Case{
	{
		Name: "npm sbom", Text: sourcecase.File("testdata/sbom.spdx.json"),
		Want: "app@1.0.0>root@1.0.0, base@1.0.0>root@1.0.0, net@1.0.0>root@1.0.0, store@1.0.0>root@1.0.0, " +
			"net@1.0.0>app@1.0.0, store@1.0.0>app@1.0.0, base@1.0.0>net@1.0.0, base@1.0.0>store@1.0.0, " +
			"is-odd@3.0.1>store@1.0.0, is-number@6.0.0>is-odd@3.0.1, is-number@7.0.0>base@1.0.0, " +
			"app@1.0.0 in node_modules/app, base@1.0.0 in node_modules/base, net@1.0.0 in node_modules/net, " +
			"store@1.0.0 in node_modules/store, is-odd@3.0.1 in node_modules/is-odd, is-number@7.0.0 in node_modules/is-number, " +
			"is-number@6.0.0 in node_modules/is-odd/node_modules/is-number",
	},
	{
		Name: "no dependencies", Text: document("doc DESCRIBES a", "a CONTAINS b", "a OTHER c", "a DEPENDS_ON NONE", "b DEPENDS_ON NOASSERTION"),
		Want: "a, b", Warning: "no dependency between",
	},
	{Name: "a file and the document", Text: document("a DEPENDS_ON c", "doc DEPENDS_ON b"), Want: "src/c.h>a, src/c.h in src/c.h, b>bill"},
	{Name: "one name chooses both directions", Text: document("a DEPENDENCY_OF b", "b DEV_DEPENDENCY_OF a"), Options: links("depends_on"), Want: "a>b"},
	{Name: "all links", Text: document("a CONTAINS b"), Options: links("all"), Want: "b>a"},
	{Name: "links without a direction", Text: document(), Options: links("OTHER"), Error: `no links "OTHER"`},
	{Name: "from GitHub", Text: `{"sbom": ` + document("a DEPENDS_ON b") + `}`, Want: "b>a"},
	{Name: "another document", Text: document("a DEPENDS_ON DocumentRef-x:y"), Want: "DocumentRef-x:y>a, b", Warning: "line 2: "},
	{Name: "a misspelt type", Text: document("a DEPENDS_ON b", "a DEPEND_ON b"), Error: "line 3: SPDX 2 has no relationshipType"},
	{Name: "version 3", Text: `{"@context": "https://spdx.org/rdf/3.0.1/spdx-context.jsonld", "@graph": []}`, Error: "SPDX 3"},
	{Name: "version 1", Text: `{"spdxVersion": "SPDX-1.2"}`, Error: "only SPDX 2"},
}
