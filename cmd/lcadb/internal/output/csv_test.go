package output

import (
	"testing"
)

func TestIsFormula(t *testing.T) {
	for text, want := range map[string]bool{
		"=A1": true, "+1": true, "@x": true, "\tx": true, " =1": true, "-": true, "-1+2": true, "-1.2.3": true, "-.": true,
		"-107": false, "-1.5": false, "-.5": false, "a=b": false, " ": false,
	} {
		if isFormula([]byte(text)) != want {
			t.Errorf("isFormula(%q) is not %v", text, want)
		}
	}
}
