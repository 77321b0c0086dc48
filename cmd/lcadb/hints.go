package main

import (
	"errors"
	"strings"

	"github.com/lcadb/lcadb/build/source"
)

// optionAdvice words the hints of an error in terms of flags, or returns "".
// Each flag is named after its option: Options.Format is --format.
func optionAdvice(err error) string {
	var hinted *source.HintError
	if !errors.As(err, &hinted) || len(hinted.Hints) == 0 {
		return ""
	}
	var choices []string
	for _, hint := range hinted.Hints {
		choice := "--" + strings.ToLower(hint.Option)
		if hint.Value != "" {
			choice += " " + hint.Value
		}
		if hint.When != "" {
			choice += " " + hint.When
		}
		choices = append(choices, choice)
	}
	return "; use " + strings.Join(choices, ", or ")
}
