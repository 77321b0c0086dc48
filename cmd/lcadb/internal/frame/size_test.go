package frame

import (
	"testing"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "17": 17, "17B": 17, "2k": 2048, "64M": 64 << 20, "64MB": 64 << 20, "64 MiB": 64 << 20, "1.5G": 3 << 29, "1T": 1 << 40,
	} {
		if got, ok := parseSize(text); !ok || got != want {
			t.Errorf("parseSize(%q) = %d, %v; want %d", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "M", "-1", "1X", "1Mx", "1.2.3", "NaN", "1e3", "9223372036854775808", "99999999T"} {
		if got, ok := parseSize(text); ok {
			t.Errorf("parseSize(%q) = %d, want a refusal", text, got)
		}
	}
}
