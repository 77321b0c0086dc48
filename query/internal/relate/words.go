package relate

import (
	"strconv"

	"github.com/lcadb/lcadb/index"
)

// Nouns by sex. Where English has no neutral one, it is left empty.
var (
	parentNouns  = [...]string{index.SexUnknown: "parent", index.Male: "father", index.Female: "mother"}
	childNouns   = [...]string{index.SexUnknown: "child", index.Male: "son", index.Female: "daughter"}
	siblingNouns = [...]string{index.SexUnknown: "sibling", index.Male: "brother", index.Female: "sister"}
	auntNouns    = [...]string{index.Male: "uncle", index.Female: "aunt"}
	nieceNouns   = [...]string{index.Male: "nephew", index.Female: "niece"}
)

// BloodTerm returns what one person is to another, such as "great-aunt". The one has
// the given sex and is own generations below their common ancestors, and the
// other is other generations below them. Two couples of such ancestors make the
// term double.
func BloodTerm(own, other int, sex index.Sex, half bool, couples int) string {
	if sex > index.Female {
		sex = index.SexUnknown
	}
	prefix := multiple(couples)
	if half {
		prefix += "half "
	}
	switch {
	case own == 0 && other == 0:
		return "self"
	case own == 0:
		return grand(other) + parentNouns[sex]
	case other == 0:
		return grand(own) + childNouns[sex]
	case own == 1 && other == 1:
		return prefix + siblingNouns[sex]
	case own == 1:
		return eitherSex(prefix+greats(other-2), auntNouns, sex)
	case other == 1:
		return eitherSex(prefix+greats(own-2), nieceNouns, sex)
	default:
		return prefix + ordinalWord(min(own, other)-1) + " cousin" + removal(max(own-other, other-own))
	}
}

// eitherSex returns the noun for a sex, or both nouns if the sex is unknown.
func eitherSex(prefix string, nouns [3]string, sex index.Sex) string {
	if sex == index.SexUnknown {
		return prefix + nouns[index.Female] + " or " + prefix + nouns[index.Male]
	}
	return prefix + nouns[sex]
}

// grand returns what precedes "parent" or "child" across some generations.
func grand(generations int) string {
	if generations == 1 {
		return ""
	}
	return greats(generations-2) + "grand"
}

// greats returns "great-" n times, in the short form "3rd great-".
func greats(n int) string {
	switch n {
	case 0:
		return ""
	case 1:
		return "great-"
	default:
		return ordinal(n) + " great-"
	}
}

// removal returns what follows "cousin" for a difference of n generations.
func removal(n int) string {
	words := [...]string{"", " once removed", " twice removed", " three times removed"}
	if n < len(words) {
		return words[n]
	}
	return " " + strconv.Itoa(n) + " times removed"
}

// multiple returns what precedes a term that holds n times over.
func multiple(n int) string {
	words := [...]string{"", "double ", "triple ", "quadruple ", "quintuple ", "sextuple ", "septuple ", "octuple "}
	if n <= len(words) {
		return words[n-1]
	}
	return strconv.Itoa(n) + "-fold "
}

func ordinalWord(n int) string {
	words := [...]string{"first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"}
	if n <= len(words) {
		return words[n-1]
	}
	return ordinal(n)
}

func ordinal(n int) string {
	suffix := "th"
	if last := n % 10; 1 <= last && last <= 3 && n/10%10 != 1 {
		suffix = [...]string{"st", "nd", "rd"}[last-1]
	}
	return strconv.Itoa(n) + suffix
}
