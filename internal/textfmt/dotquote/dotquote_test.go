package dotquote

import "testing"

func TestQuoting(t *testing.T) {
	for text, want := range map[string][2]string{
		`a"b\`:           {`"a\"b\\"`, `"a\"b\\"`},
		`\N &lt;`:        {`"\\N &lt;"`, `"\\N &amp;lt;"`},
		"a\nb":           {`"a\nb"`, `"a\\nb"`},
		`a\nb`:           {`"a\\nb"`, `"a\\nb"`},
		"\x1b\xff\uffff": {`"\x1b\xff\uffff"`, `"\\x1b\\xff\\uffff"`},
		"é\u200c\ufffd":  {"\"é\u200c\ufffd\"", "\"é\u200c\ufffd\""},
	} {
		if got := [2]string{ID(text), Label(text)}; got != want {
			t.Errorf("id and label of %q are %s, want %s", text, got, want)
		}
	}
}
