package ask

import (
	"testing"
)

func TestCountLines(t *testing.T) {
	for _, c := range []struct {
		n, k           int
		bothWays, many bool
		lines          string
	}{
		{12_000, 2, false, false, "up to 71994000"},
		{12_000, 2, true, true, "up to 143988000"},
		{1_000_000, 1_000_000, false, false, "up to 1"},
		{1_000_000, 500_000, false, true, "about 10^301027"},
	} {
		if lines, many := countLines(c.n, c.k, c.bothWays); lines != c.lines || many != c.many {
			t.Errorf("%+v: got %q, %v", c, lines, many)
		}
	}
}
