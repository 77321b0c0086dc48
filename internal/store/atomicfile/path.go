package atomicfile

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

const (
	separator       = string(filepath.Separator)
	temporarySuffix = ".partial"
)

// Absolute returns an absolute path to the file that path names, which need not
// exist.
//
// filepath.Abs alone is not enough. It cleans "link/../x" to "x", while Unix
// looks for x in the folder above the one that the link leads to. The working
// folder may itself have been reached through a link.
func Absolute(path string) (string, error) {
	if runtime.GOOS == "windows" || !slices.Contains(strings.Split(path, separator), "..") {
		return filepath.Abs(path)
	}
	if !filepath.IsAbs(path) {
		working, err := os.Getwd()
		if err != nil {
			return "", err
		}
		path = working + separator + path
	}
	folder, name := filepath.Split(path)
	folder, err := filepath.EvalSymlinks(folder)
	if err != nil {
		return "", err
	}
	return filepath.Join(folder, name), nil
}

// followLinks returns the file that a symbolic link leads to, even if that file
// is missing. Any other path is returned as it is.
func followLinks(path string) string {
	const maxLinks = 40 // as in Linux; this ends a loop of links
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, err := filepath.EvalSymlinks(folderOf(path))
			if err != nil {
				break
			}
			next = folder + separator + next
		}
		path = next
	}
	return path
}

// temporaryName returns the hidden name beside path that [NewTarget] describes.
func temporaryName(path, tag string) string {
	const maxName = 240 // leaves room for the rest, within the 255 bytes of most file systems
	if tag != "" {
		tag = "." + tag
	}
	folder, name := filepath.Split(path)
	name = name[:min(len(name), maxName-len(tag))]
	name = strings.ToValidUTF8(name, "") // the cut may have split a character
	return folder + "." + name + tag + temporarySuffix
}
