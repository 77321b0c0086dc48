package build

import (
	"math"
	"testing"
)

// Thin makes every closure thinned, or none, until the test ends.
func Thin(tb testing.TB, always bool) {
	forecast, thinned, kept := leastForecast, leastThinned, mostKept
	tb.Cleanup(func() {
		leastForecast = forecast
		leastThinned = thinned
		mostKept = kept
	})
	leastThinned = math.Inf(1)
	if always {
		leastForecast = 0
		leastThinned = 0
		mostKept = 1
	}
}
