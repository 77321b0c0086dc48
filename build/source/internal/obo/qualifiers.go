package obo

import (
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/internal/support/lazy"
)

// qualifier matches the next name=value of {name="value", ...}, with what leads up to it.
var qualifier = lazy.Regexp(`^[\s{},]*([^\s{},=!"]+)\s*=\s*("(?:[^"\\]|\\.)*"|[^,}!]*)`)

// qualifiers returns those that follow a value, by their names without any prefix.
func qualifiers(value string) map[string]string {
	found := map[string]string{}
	rest := value[bareLength(value):]
	for {
		match := qualifier().FindStringSubmatch(rest)
		if match == nil {
			return found
		}
		name := match[1][strings.LastIndexAny(match[1], "#:")+1:]
		found[name] = strings.Trim(match[2], "\" \t")
		rest = rest[len(match[0]):]
	}
}

// alwaysHolds reports whether a link says that every instance of its term has
// such a parent. OBO 1.4 has qualifiers that make it say less, or the opposite.
func alwaysHolds(value string) bool {
	if !strings.Contains(value, "{") {
		return true
	}
	q := qualifiers(value)
	if q["gci_relation"] != "" || q["gci_filler"] != "" { // only of those that are, say, part of a fish
		return false
	}
	exactly, hasExactly := count(q["cardinality"])
	least, hasLeast := count(q["minCardinality"])
	most, hasMost := count(q["maxCardinality"])
	switch {
	case hasExactly:
		return exactly > 0
	case hasMost && most == 0:
		return false
	case hasLeast || hasMost:
		return least > 0
	default:
		return q["all_only"] != "true" || q["all_some"] == "true"
	}
}

func count(value string) (n int, ok bool) {
	n, err := strconv.Atoi(value)
	return n, err == nil
}
