// Package lazy puts off work that would otherwise slow the start of every
// process.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that compiles a constant expression on first use.
func Regexp(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
