package source

import (
	"strings"
	"testing"
)

func TestOBOLinksThatDoNotAlwaysHold(t *testing.T) {
	for qualifiers, isEdge := range map[string]bool{
		`{gci_relation="part_of", gci_filler="T:fish"} ! only in fish`: false,
		`{source="a, b} !", gci_filler=T:fish,gci_relation=part_of}`:   false,
		`{source="x"} {oboInOwl:gci_relation="part_of"}`:               false,
		`{cardinality="0"}`:                        false,
		`{maxCardinality="0"}`:                     false,
		`{minCardinality="0", maxCardinality="2"}`: false,
		`{maxCardinality="2"}`:                     false,
		`{all_only="true"}`:                        false,
		`{all_only="true", all_some="true"}`:       true,
		`{cardinality="10"}`:                       true,
		`{minCardinality="1", maxCardinality="2"}`: true,
		`{comment="not \" gci_relation=x"}`:        true,
		`{is_inferred="true"} ! {cardinality="0"}`: true,
		`! {gci_relation="part_of"}`:               true,
	} {
		for _, link := range []string{"is_a: A", "relationship: has_part A"} {
			warned := ""
			opts := &Options{Links: []string{"all"}, Warn: func(err error) { warned += err.Error() }}
			got, err := readString(t, "f", "[Term]\nid: A\n[Term]\nid: B\n"+link+" "+qualifiers+"\n", opts)
			said := strings.Contains(warned, "f:5:") && strings.Contains(warned, "(1 in all)")
			if err != nil || (got == "A|A>B") != isEdge || said == isEdge {
				t.Errorf("%s %s: got %q, %v, warning %q", link, qualifiers, got, err, warned)
			}
		}
	}
}

func TestOBORelationWithOnlyDeniedLinksIsKnown(t *testing.T) {
	input := "[Term]\nid: A\n[Term]\nid: B\nrelationship: has_part A {cardinality=\"0\"}\n"
	if got, err := readString(t, "f", input, &Options{Links: []string{"has_part"}}); got != "A|B" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}
