package paths

import (
	"bytes"
	"path"
	"strings"

	"github.com/lcadb/lcadb/internal/support/lazy"
)

// configuration is what bazel cquery prints after a label.
var configuration = lazy.Regexp(`^ \((?:[[:xdigit:]]{6,}|null|HOST)\)$`)

// bazelTarget splits the label of a target in the main repository. It returns the
// folder of its package, and the path that the target has if it is a file:
//
//	//src/core:ext/a.cc         src/core   src/core/ext/a.cc
//	@@//:a.cc (null)            .          a.cc
func bazelTarget(name []byte) (folder, file string, ok bool) {
	rest, ok := bytes.CutPrefix(bytes.TrimLeft(name, "@"), []byte("//"))
	if !ok {
		return "", "", false
	}
	folder, target, ok := strings.Cut(string(rest), ":")
	if at := strings.LastIndex(target, " ("); at >= 0 && configuration().MatchString(target[at:]) {
		target = target[:at]
	}
	return path.Clean(folder), path.Join(folder, target), ok
}

func isBuildFile(file string) bool {
	name := path.Base(file)
	return name == "BUILD" || name == "BUILD.bazel"
}
