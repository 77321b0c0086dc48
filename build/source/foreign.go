package source

import "github.com/lcadb/lcadb/build/source/internal/text"

// foreignKinds have no reader. They are recognised because many of their files
// would otherwise pass for an edge list, and give a wrong graph.
var foreignKinds = []struct {
	what      string
	signature func(head string) bool
}{
	{"JSON that is not one object to a line", text.BeginsWith(`[\[\s]*(?:\{\s*"[^"]*"\s*:|\[\s*"[^"]*"\s*[,\]])`)},
	{"XML or HTML", text.BeginsWith(`<(?:\?xml|(?i:!doctype|html))`)},
}

// refuseForeign returns an error if a text opens as a kind that has no reader.
func refuseForeign(head string) error {
	for _, kind := range foreignKinds {
		if kind.signature(head) {
			err := text.Errorf(0, "this looks like %s, which is not among the formats %v", kind.what, Formats())
			return err.Try("Format", "", "if it is one")
		}
	}
	return nil
}
