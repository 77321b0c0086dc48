package source

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/lcadb/lcadb/internal/testkit/corpus"
)

// readNotingWarnings returns what describe does, and the warnings.
func readNotingWarnings(t *testing.T, name, input string) (got string, warnings []string, err error) {
	t.Helper()
	got, err = readString(t, name, input, &Options{Warn: func(err error) { warnings = append(warnings, err.Error()) }})
	return got, warnings, err
}

func TestWindows1252IsRead(t *testing.T) {
	corpus.SkipIfShort(t)
	for _, name := range []string{
		"Zoé", "Åsa", "Björn", "MÜLLER", "Conceição", "Weiß", "Größe", "Þórður", "Päätalo", "O’Brien", "Miloš", "Sœur", "Ann “Bo” Lee", "5 €", "Nº 1", "à",
	} {
		for line, above := range map[string]string{"f.edges:2:": "x\ty\r\n", "f.edges:13001:": strings.ReplaceAll(pastSample, " ", "\t")} {
			got, warnings, err := readNotingWarnings(t, "f.edges", above+encode(t, charmap.Windows1252, name+"\tx\r\n"))
			if !strings.HasSuffix(got, "|"+name+">x") || err != nil {
				t.Errorf("%s: got %v", name, err)
			} else if len(warnings) == 0 || !strings.HasPrefix(warnings[0], line) || !strings.Contains(warnings[0], "windows-1252") {
				t.Errorf("%s: the warnings are %q", name, warnings)
			}
		}
	}
}

func TestOtherLegacyTextIsRefused(t *testing.T) {
	inputs := []string{
		"Jos\xc3\tx\n", "Jos\xa9\tx\n", "a\xff\tx\n", "Zoë\tJos\xe9\n", "\ufeffJos\xe9\tx\n",
		"Zoë 1\n" + pastSample + "Jos\xe9 x\n", "Jos\xe9 1\n" + pastSample + "Zoë x\n",
		"Jos\xe9 1\n" + pastSample + encode(t, charmap.Windows1251, "Иван x\n"),
	}
	for e, names := range map[encoding.Encoding]string{
		japanese.ShiftJIS: "太郎 さくら ﾀﾛｳ", japanese.EUCJP: "花子", simplifiedchinese.GBK: "王 张伟", korean.EUCKR: "민수",
		charmap.KOI8R: "Иван Ян", charmap.Windows1251: "Мария Ия", charmap.Windows1253: "Νίκος",
		charmap.Macintosh: "José Müller Björn Señor María François Åsa Jäger", charmap.CodePage850: "José Müller Björn Señor Jäger",
	} {
		for name := range strings.FieldsSeq(names) {
			inputs = append(inputs, encode(t, e, name+"\tx\n"))
		}
	}
	for _, input := range inputs {
		if got, err := readString(t, "f.parents", input, nil); err == nil || !strings.Contains(err.Error(), "UTF-8") {
			t.Errorf("%.30q: got %.30q, %v", input, got, err)
		}
	}
	if _, err := readString(t, "f", "Jos\xe9 x\n", &Options{Encoding: "utf-8"}); err == nil {
		t.Error("a guess overruled the encoding that was given")
	}
}
