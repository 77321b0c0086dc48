package depgraph

import (
	"path"
	"strings"
)

// Relative returns a file or folder of a workspace as it is stored: relative to the
// root, with slashes, cleaned, and "." for the root itself. It returns "" for an
// empty name, and for one that lies outside.
//
// The name may be absolute, or relative to the root, and may have been written on
// any system. The root may be empty if it is not known.
func Relative(root, name string) string {
	if name == "" {
		return ""
	}
	name = clean(name)
	if isAbsolute(name) {
		if root == "" {
			return ""
		}
		inside, found := strings.CutPrefix(name+"/", strings.TrimSuffix(clean(root), "/")+"/")
		if !found {
			return ""
		}
		name = path.Clean(inside)
	}
	if name == ".." || strings.HasPrefix(name, "../") || isAbsolute(name) {
		return ""
	}
	return name
}

// SetRoot passes every path so far through [Relative]. It is for a format that
// gives absolute paths, and the root only after them.
func (g *Graph) SetRoot(root string) {
	for i := range g.nodes {
		g.nodes[i].Path = Relative(root, g.nodes[i].Path)
	}
}

// Folder returns the folder of a file, whichever system wrote its path.
func Folder(file string) string {
	if file == "" {
		return ""
	}
	return path.Dir(clean(file))
}

// CommonFolder returns the deepest folder that holds two absolute ones, or "".
func CommonFolder(a, b string) string {
	for a = clean(a); isAbsolute(a); a = path.Dir(a) {
		if Relative(a, b) != "" {
			return a
		}
		if a == "/" {
			break
		}
	}
	return ""
}

// clean gives a path slashes, and an upper-case drive letter if it has one.
func clean(name string) string {
	name = strings.TrimPrefix(name, `\\?\`) // Windows' mark for a long path
	name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
	if hasDrive(name) {
		return strings.ToUpper(name[:1]) + name[1:]
	}
	return name
}

func isAbsolute(name string) bool { return path.IsAbs(name) || hasDrive(name) }

func hasDrive(name string) bool {
	first, _, _ := strings.Cut(name, "/")
	return len(first) == len("C:") && first[1] == ':'
}
