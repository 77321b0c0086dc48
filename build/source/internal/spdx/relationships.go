package spdx

import (
	"fmt"
	"slices"
	"strings"
)

// A relation is a type of relationship of SPDX 2.3, clause 11, that says which of
// two elements comes from the other. Some have a name for each direction.
type relation struct {
	needs    string // "A needs B" makes B the parent
	neededBy string // "A neededBy B" makes A the parent
	optional bool   // it is no dependency, and an edge only if it is asked for
}

var relations = []relation{
	{needs: "DEPENDS_ON", neededBy: "DEPENDENCY_OF"},
	{needs: "HAS_PREREQUISITE", neededBy: "PREREQUISITE_FOR"},
	{neededBy: "BUILD_DEPENDENCY_OF"},
	{neededBy: "DEV_DEPENDENCY_OF"},
	{neededBy: "OPTIONAL_DEPENDENCY_OF"},
	{neededBy: "PROVIDED_DEPENDENCY_OF"},
	{neededBy: "RUNTIME_DEPENDENCY_OF"},
	{neededBy: "TEST_DEPENDENCY_OF"},
	{needs: "STATIC_LINK"},
	{needs: "DYNAMIC_LINK"},

	{needs: "CONTAINS", neededBy: "CONTAINED_BY", optional: true},
	{needs: "GENERATED_FROM", neededBy: "GENERATES", optional: true},
	{needs: "DESCENDANT_OF", neededBy: "ANCESTOR_OF", optional: true},
	{neededBy: "BUILD_TOOL_OF", optional: true},
	{neededBy: "DEV_TOOL_OF", optional: true},
	{neededBy: "TEST_TOOL_OF", optional: true},
}

// otherTypes are the rest of the specification's types, which are never edges.
var otherTypes = []string{
	"AMENDS", "COPY_OF", "DATA_FILE_OF", "DEPENDENCY_MANIFEST_OF", "DESCRIBED_BY", "DESCRIBES", "DISTRIBUTION_ARTIFACT",
	"DOCUMENTATION_OF", "EXAMPLE_OF", "EXPANDED_FROM_ARCHIVE", "FILE_ADDED", "FILE_DELETED", "FILE_MODIFIED", "METAFILE_OF",
	"OPTIONAL_COMPONENT_OF", "OTHER", "PACKAGE_OF", "PATCH_APPLIED", "PATCH_FOR", "REQUIREMENT_DESCRIPTION_FOR",
	"SPECIFICATION_FOR", "TEST_CASE_OF", "TEST_OF", "VARIANT_OF",
}

// relationOf returns the relation that has a type as one of its names, or nil.
func relationOf(kind string) *relation {
	i := slices.IndexFunc(relations, func(r relation) bool { return r.needs == kind || r.neededBy == kind })
	if i < 0 || kind == "" {
		return nil
	}
	return &relations[i]
}

// canonical returns a type as the specification spells it.
func canonical(kind string) string { return strings.ReplaceAll(strings.ToUpper(kind), "-", "_") }

// choose returns the relations that the option Links makes edges of.
func choose(links []string) (map[*relation]bool, error) {
	all := slices.ContainsFunc(links, func(link string) bool { return canonical(link) == "ALL" })
	chosen := map[*relation]bool{}
	var names []string
	for i, r := range relations {
		chosen[&relations[i]] = all || len(links) == 0 && !r.optional
		names = append(names, strings.Trim(r.needs+"/"+r.neededBy, "/"))
	}
	for _, link := range links {
		if r := relationOf(canonical(link)); r != nil {
			chosen[r] = true
		} else if canonical(link) != "ALL" {
			return nil, fmt.Errorf("SPDX has no links %q that can be edges; it has %s and all", link, strings.Join(names, ", "))
		}
	}
	return chosen, nil
}
