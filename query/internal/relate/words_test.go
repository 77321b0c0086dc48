package relate

import (
	"testing"

	"github.com/lcadb/lcadb/index"
)

func TestTerms(t *testing.T) {
	const m, f, u = index.Male, index.Female, index.SexUnknown
	for _, c := range []struct {
		own, other int
		sex        index.Sex
		half       bool
		couples    int
		want       string
	}{
		{0, 0, f, false, 1, "self"},
		{0, 1, m, false, 1, "father"},
		{0, 2, u, false, 1, "grandparent"},
		{0, 3, m, false, 1, "great-grandfather"},
		{0, 4, f, false, 1, "2nd great-grandmother"},
		{0, 13, f, false, 1, "11th great-grandmother"},
		{0, 23, f, false, 1, "21st great-grandmother"},
		{1, 0, f, false, 1, "daughter"},
		{2, 0, m, false, 1, "grandson"},
		{5, 0, u, false, 1, "3rd great-grandchild"},
		{1, 1, f, false, 1, "sister"},
		{1, 1, m, true, 1, "half brother"},
		{1, 2, f, false, 1, "aunt"},
		{1, 2, u, true, 1, "half aunt or half uncle"},
		{1, 2, m, true, 2, "double half uncle"},
		{1, 3, f, false, 1, "great-aunt"},
		{1, 4, m, false, 1, "2nd great-uncle"},
		{2, 1, m, false, 1, "nephew"},
		{3, 1, u, false, 1, "great-niece or great-nephew"},
		{2, 2, f, false, 2, "double first cousin"},
		{4, 3, f, false, 1, "second cousin once removed"},
		{2, 4, m, true, 1, "half first cousin twice removed"},
		{4, 7, m, false, 3, "triple third cousin three times removed"},
		{11, 11, m, false, 8, "octuple tenth cousin"},
		{113, 117, m, false, 9, "9-fold 112th cousin 4 times removed"},
	} {
		if got := BloodTerm(c.own, c.other, c.sex, c.half, c.couples); got != c.want {
			t.Errorf("got %q for %+v", got, c)
		}
	}
}
