package table

import (
	"slices"
	"strings"
)

var unknownWords = []string{"NA", "N/A", "unk", "unknown"}

// IsUnknown reports whether a field of a parent column names nobody.
func IsUnknown(s string) bool {
	if len(s) <= 1 {
		return s == "" || s == "0" || s == "." || s == "-" || s == "?"
	}
	return slices.ContainsFunc(unknownWords, func(word string) bool { return len(s) == len(word) && strings.EqualFold(s, word) })
}

// IsDatabaseNull reports whether a field is what SQL databases write for no value.
func IsDatabaseNull(s string) bool { return s == "NULL" || s == `\N` }

// IsNull reports whether a field is what some program writes for no value.
func IsNull(s string) bool {
	switch s {
	case "NULL", "null", "Null", "(null)", "<null>", "[NULL]", `\N`, "NA", "<NA>", "N/A", "n/a", "#N/A",
		"None", "none", "NONE", "NaN", "nan", "nil", "<nil>", "undefined":
		return true
	}
	return false
}

// IsInteger reports whether s is digits, with or without a minus sign.
func IsInteger(s string) bool {
	s = strings.TrimPrefix(s, "-")
	return s != "" && strings.Trim(s, "0123456789") == ""
}

// HasObjectIDLength reports whether name is as long as a SHA-1 or SHA-256 hash in hexadecimal.
func HasObjectIDLength(name string) bool { return len(name) == 40 || len(name) == 64 }

// IsObjectID reports whether name is a SHA-1 or SHA-256 hash in hexadecimal.
func IsObjectID(name string) bool {
	if !HasObjectIDLength(name) {
		return false
	}
	for _, c := range []byte(name) {
		if c-'0' > 9 && (c|0x20)-'a' > 5 {
			return false
		}
	}
	return true
}

func onlyObjectIDs(head string) bool {
	for name := range strings.FieldsSeq(head) {
		if !IsObjectID(name) {
			return false
		}
	}
	return true
}
