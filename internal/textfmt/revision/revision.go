// Package revision has what the reader of repositories and the queries share of git's
// way to name commits. gitrevisions(7) defines it.
package revision

import (
	"math"
	"strconv"
	"strings"
)

// Grafted is the attribute of a commit whose stored parents are not simply those of
// its object, and so may have to change.
const Grafted = "grafted"

// The values of Grafted.
const (
	// Replaced says that a replace ref or a graft gives the parents.
	Replaced = "replaced"
	// Shallow says that the last of the parents are missing.
	Shallow = "shallow"
	// Gapped says that a missing parent comes before a stored one, so that the
	// stored ones cannot be counted.
	Gapped = "gapped"
)

// A Step goes Times times to the parent with a number, counted from 1.
type Step struct{ Parent, Times int }

// CutStep takes the last of ~N, ~, ^N, ^, ^{} and ^{commit} off a text. It reports
// false if there is none, or nothing before it.
func CutStep(text string) (before string, step Step, found bool) {
	at := strings.LastIndexAny(text, "~^")
	if at <= 0 {
		return text, Step{}, false
	}
	before, suffix := text[:at], text[at:]
	if suffix == "^{}" || suffix == "^{commit}" {
		return before, Step{}, true
	}
	n := 1
	if digits := suffix[1:]; digits != "" {
		if strings.Trim(digits, "0123456789") != "" {
			return text, Step{}, false
		}
		parsed, _ := strconv.ParseUint(digits, 10, 64) // too many digits give the greatest
		n = int(min(parsed, math.MaxInt32))
	}
	if suffix[0] == '~' {
		return before, Step{Parent: 1, Times: n}, true
	}
	return before, Step{Parent: n, Times: min(n, 1)}, true
}
