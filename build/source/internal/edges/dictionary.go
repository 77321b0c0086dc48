package edges

import (
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// numpyNumber is how NumPy 2 prints a number, as in np.float64(2.5).
var numpyNumber = lazy.Regexp(`^(?:np|numpy)\.\w+\((.*)\)$`)

// dictionaryWeight returns the weight in the Python dictionary that NetworkX writes
// after an edge, such as {'weight': 2.5, 'colour': 'red'}.
func (er *edgeReader) dictionaryWeight(dictionary string, line int) (weight string, err error) {
	for items := dictionary[1 : len(dictionary)-1]; strings.TrimSpace(items) != ""; {
		var item string
		item, items = cutOutside(items, ',')
		key, value := cutOutside(item, ':')
		key, value = unquote(key), unquote(value)
		switch {
		case !strings.Contains(item, ":"):
			return "", text.Errorf(line, "%.60q is not a dictionary as Python writes it", dictionary)
		case key != "weight":
			er.Reading.Warnf(line, "of an edge's attributes only the weight is read, and not %.40q", key)
		case value != "None":
			weight = value
		}
	}
	if strings.HasSuffix(weight, ")") {
		weight = numpyNumber().ReplaceAllString(weight, "$1")
	}
	return weight, nil
}

// cutOutside cuts s at the first c that is outside all quotes and brackets.
func cutOutside(s string, c byte) (before, after string) {
	var quote byte
	depth := 0
	for i := 0; i < len(s); i++ {
		switch {
		case quote != 0 && s[i] == '\\':
			i++
		case quote != 0 && s[i] == quote:
			quote = 0
		case quote != 0:
		case s[i] == '\'' || s[i] == '"':
			quote = s[i]
		case s[i] == '(' || s[i] == '[' || s[i] == '{':
			depth++
		case s[i] == ')' || s[i] == ']' || s[i] == '}':
			depth--
		case s[i] == c && depth == 0:
			return s[:i], s[i+1:]
		}
	}
	return s, ""
}

func unquote(s string) string { return strings.Trim(s, ` '"`) }
