package query

import "github.com/lcadb/lcadb/query/internal/names"

// A view looks for near names until it has looked at suggestionBudget vertices, and
// at least fewestSuggestions times. A look counts for no less than leastSuggestionCost.
const (
	suggestionBudget    = 300_000
	leastSuggestionCost = 1000
	fewestSuggestions   = 3
)

// suggest returns names that are near a text, or nil if the view has done so too often.
func (v *View) suggest(text string) []string {
	most := max(fewestSuggestions, suggestionBudget/max(uint32(v.count), leastSuggestionCost))
	if v.suggestions.Load() >= most {
		return nil
	}
	v.suggestions.Add(1)
	return names.Near(&v.r, text)
}
