package atomicfile

import (
	"os"
	"path/filepath"
	"strings"
)

// A tag sets the temporary file of one [Write] apart from that of another. It is
// random text of this length, in this alphabet.
const (
	tagLength   = 26
	tagAlphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
)

// removeAbandonedTagged deletes what killed calls of [Write] have left beside
// path. Such a file is in nobody's way, so a failure is ignored.
func removeAbandonedTagged(path string) {
	folder, _ := filepath.Split(path)
	entries, _ := os.ReadDir(folderOf(path))
	for _, entry := range entries {
		name := folder + entry.Name()
		if entry.Type().IsRegular() && isTaggedTemporary(name, path) {
			_ = removeAbandoned(name)
		}
	}
}

// isTaggedTemporary reports whether [Write] may have made name for path.
func isTaggedTemporary(name, path string) bool {
	rest, found := strings.CutSuffix(name, temporarySuffix)
	if !found || len(rest) < tagLength {
		return false
	}
	tag := rest[len(rest)-tagLength:]
	return strings.Trim(tag, tagAlphabet) == "" && name == temporaryName(path, tag)
}
