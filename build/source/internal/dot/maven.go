package dot

import (
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// mavenID is group:artifact:type[:classifier]:version[:scope].
const mavenID = `[\w.-]+:[\w.-]+:[\w.-]+(?::[^:"@\s()]+){1,3}`

var (
	mavenOpening = dotRegexp(`^ digraph "` + mavenID + `" \{ (?:\}|"` + mavenID + `" ->)`)
	// A node may have remarks after its id, and is in brackets if Maven left it out.
	mavenNode     = lazy.Regexp(`^\(?(` + mavenID + `)(?:[ )].*)?$`)
	mavenConflict = lazy.Regexp(`omitted for conflict(?: with|:) ([^\s;)]+)`)
	mavenScope    = lazy.Regexp(`^(?:compile|provided|runtime|test|system|import|compile-only|test-only|test-runtime|none)$`)
)

// A module is one version of a Maven project. Its files of each type and
// classifier are all one vertex, in any scope.
type module struct{ group, artifact, version string }

// parseMavenNode returns the module that a node stands for, and the ids that Maven
// has for it there.
func parseMavenNode(n *Node) (m module, ids []string, err error) {
	match := mavenNode().FindStringSubmatch(n.ID)
	if match == nil {
		return m, nil, text.Errorf(n.Line, "this looks like the output of Maven, but %.80q is not group:artifact:type:version", n.ID)
	}
	ids = []string{match[1]}
	parts := strings.Split(match[1], ":")
	const withScope, withClassifierToo = 5, 6
	if len(parts) == withClassifierToo || len(parts) == withScope && mavenScope().MatchString(parts[withScope-1]) {
		parts = parts[:len(parts)-1]
		ids = append(ids, strings.Join(parts, ":"))
	}
	m = module{group: parts[0], artifact: parts[1], version: parts[len(parts)-1]}
	if winner := mavenConflict().FindStringSubmatch(n.ID); winner != nil {
		m.version = winner[1] // the one that is used instead
		return m, nil, nil
	}
	return m, ids, nil
}

// readMaven reads the output of dependency:tree, which is a graph for each module
// of the build. The name of a graph is its module, which may be in no edge.
func (d *dotReader) readMaven() error {
	d.Forest = true
	edges, err := d.allEdges()
	if err != nil {
		return err
	}
	var modules []module
	var lines []int
	ids := map[module][]string{}
	byNode := make([]module, len(d.Nodes))
	for i, n := range d.Nodes {
		m, more, err := parseMavenNode(n)
		if err != nil {
			return err
		}
		if _, seen := ids[m]; !seen {
			modules = append(modules, m)
			lines = append(lines, n.Line)
		}
		ids[m] = append(ids[m], more...)
		byNode[i] = m
	}

	names := map[module]string{}
	for i, r := range mavenRecords(modules, ids) {
		names[modules[i]] = r.Name
		if err := d.vertex(r, lines[i]); err != nil {
			return err
		}
	}
	for _, e := range edges {
		parent := names[byNode[e.Head]]
		child := names[byNode[e.Tail]]
		if parent == child { // a module may need its own file of another classifier
			continue
		}
		if err := d.edge(parent, child, "", e.Line); err != nil {
			return err
		}
	}
	verbose := slices.ContainsFunc(d.Nodes, func(n *Node) bool { return strings.Contains(n.ID, "omitted for") })
	if !verbose && len(edges) > 1 {
		d.Warnf(0, "unless it is run with -Dverbose, Maven draws only one arrow to each dependency of a module, so edges may be missing")
	}
	return nil
}

// mavenRecords names each module artifact@version, or by its coordinates if another
// group has the same. Its other spellings are aliases.
func mavenRecords(modules []module, ids map[module][]string) []index.Record {
	uses := map[string]int{}
	for _, m := range modules {
		uses[m.artifact+"@"+m.version]++
		uses[m.group+":"+m.artifact]++
	}
	records := make([]index.Record, len(modules))
	for i, m := range modules {
		project := m.group + ":" + m.artifact
		coordinates := project + ":" + m.version
		r := index.Record{Name: m.artifact + "@" + m.version, Label: m.artifact, Aliases: append(ids[m], project+"@"+m.version)}
		if uses[r.Name] > 1 {
			r.Name = coordinates
		} else {
			r.Aliases = append(r.Aliases, coordinates)
		}
		if uses[project] == 1 {
			r.Aliases = append(r.Aliases, project)
		}
		slices.Sort(r.Aliases)
		r.Aliases = slices.DeleteFunc(slices.Compact(r.Aliases), func(alias string) bool { return len(alias) > index.MaxName })
		records[i] = r
	}
	return records
}
