package dot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// A tool is known by how its output opens, up to and including its first node.
// The name of the graph alone proves nothing: people write G and mygraph too.
const (
	dotSettings = `(?:(?:(?:graph|node|edge) \[[^\]]*\]|\w+ = (?:"[^"]*"|[\w.]+)) ;? )*`
	dotDigraph  = `^ digraph (?:"(?:[^"\\]|\\.)*"|\w+)? \{ `
	cmakeNode   = `"[^"]*\d" \[ label = "(?:[^"\\]|\\.)*" ,? shape = "?\w+"? \] ; `
)

var (
	bazelOpening = dotRegexp(`^ digraph mygraph \{ ` + dotSettings + `"(?:@[^"/]*)?//[^":]*:`)
	ninjaOpening = dotRegexp(`^ digraph ninja \{ ` + dotSettings + `"(?:0x)?[[:xdigit:]]{6,}" \[ label =`)
	// The files for single targets have no legend, nor have those of old
	// versions. They have CMake's font, or else its comment after each edge.
	cmakeOpening = dotRegexp(dotDigraph + `(?:` +
		dotSettings + `subgraph clusterLegend \{ ` + dotSettings + `legendNode0 \[ label = "Executable"|` +
		`node \[ fontsize = "12" \] ; "node\d+" \[ label =|` +
		dotSettings + `(?:` + cmakeNode + `)+"[^"]*\d" -> "[^"]*\d"` +
		`(?:\x20+\[[^\]]*\])?\x20+//\x20\S+\x20->\x20\S)`)
	// Turborepo opens as the older versions of Terraform do.
	oldTerraformOpening = dotRegexp(dotDigraph + dotSettings + `subgraph "?root"? \{ "\[root\]\x20`)
	// Newer versions open with exactly these settings. Any font will do.
	newTerraformOpening = dotRegexp(`^ digraph G \{ rankdir = "RL" ; node \[ shape = rect , fontname = "[^"]*" \] ; ` +
		`(?:subgraph "cluster_module\.|"[\w-]+\.(?:[^"\\]|\\.)+" \[ label =)`)
	exportOpening = dotRegexp(`^ digraph lcadb \{`)

	bazelOmission      = lazy.Regexp(`^\.\.\.and \d+ more items$`)
	bazelConfiguration = lazy.Regexp(` \((?:[[:xdigit:]]{6,}|null|HOST)\)$`)
)

// readDialect reads the file as the output of the tool that wrote it, if any.
func (d *dotReader) readDialect(head string) error {
	d.DirectionGuessed = false
	switch {
	case mavenOpening().MatchString(head):
		return d.readMaven()
	case aptOpening().MatchString(head):
		return d.readApt()
	case bazelOpening().MatchString(head):
		return d.readBazel()
	case cmakeOpening().MatchString(head):
		return d.readRenamed(d.cmakeRecords)
	case ninjaOpening().MatchString(head):
		return d.readNinja()
	case oldTerraformOpening().MatchString(head):
		return d.readRenamed(d.terraformRecords)
	case newTerraformOpening().MatchString(head):
		return d.readPlain(true)
	}
	d.DirectionGuessed = !exportOpening().MatchString(head)
	return d.readPlain(false)
}

// readBazel reads a graph in which a node is all the targets that have the same
// dependencies and dependents, a line each.
func (d *dotReader) readBazel() error {
	var targets [][]string // by node
	splitNew := func() {
		for _, n := range d.Nodes[len(targets):] {
			targets = append(targets, d.bazelTargets(n))
		}
	}
	err := d.Parse(d.Lines, func(e Edge) error {
		splitNew()
		return d.allPairs(targets[e.Head], targets[e.Tail], e.Line)
	})
	if err != nil {
		return err
	}
	splitNew()
	return d.describeTargets(targets)
}

func (d *dotReader) bazelTargets(n *Node) []string {
	targets := strings.Split(n.ID, `\n`)
	last := len(targets) - 1
	if last == 0 || !bazelOmission().MatchString(targets[last]) {
		return targets
	}
	d.Warnf(n.Line, "Bazel left targets out of this graph (%q), so answers may lack them; "+
		"run it again with --nograph:factored or --graph:node_limit=-1", targets[last])
	return targets[:last]
}

// describeTargets gives the targets that have no edge, and lets those of cquery
// be named without their configuration: by an alias if there is only one, and
// else by a label, so that asking for it lists the candidates.
func (d *dotReader) describeTargets(targets [][]string) error {
	unconfigured := func(target string) string {
		if !strings.HasSuffix(target, ")") {
			return target
		}
		return bazelConfiguration().ReplaceAllString(target, "")
	}
	uses := map[string]int{}
	for _, group := range targets {
		for _, target := range group {
			uses[unconfigured(target)]++
		}
	}
	for i, group := range targets {
		for _, target := range group {
			r := index.Record{Name: target}
			switch short := unconfigured(target); {
			case short == target && d.Nodes[i].Linked:
				continue
			case short == target:
			case uses[short] == 1:
				r.Aliases = []string{short}
			default:
				r.Label = short
			}
			if err := d.vertex(r, d.Nodes[i].Line); err != nil {
				return err
			}
		}
	}
	return nil
}

// allEdges reads a file whose names are not known before its end.
func (d *dotReader) allEdges() (edges []Edge, err error) {
	err = d.Parse(d.Lines, func(e Edge) error {
		edges = append(edges, e)
		return nil
	})
	return edges, err
}

// readRenamed reads a graph whose arrows point at dependencies. Of the records
// that describe gives for the nodes, one with no name is no vertex.
func (d *dotReader) readRenamed(describe func() []index.Record) error {
	edges, err := d.allEdges()
	if err != nil {
		return err
	}
	records := describe()
	if err := d.vertices(records); err != nil {
		return err
	}
	for _, e := range edges {
		if parent, child := records[e.Head].Name, records[e.Tail].Name; parent != "" && child != "" {
			if err := d.edge(parent, child, "", e.Line); err != nil {
				return err
			}
		}
	}
	return nil
}

// vertices gives the records of the nodes, and first makes their names distinct.
func (d *dotReader) vertices(records []index.Record) error {
	taken := map[string]bool{}
	for i := range records {
		r, line := &records[i], d.Nodes[i].Line
		if r.Name == "" {
			continue
		}
		for shared := r.Name; taken[r.Name]; {
			r.Name, r.Label = fmt.Sprintf("%s#%d", r.Name, line), shared
			d.Warnf(line, "several nodes are called %.60q; each after the first has # and its line added, as in %.70q", shared, r.Name)
			if err := checkDOTName(r.Name, line); err != nil {
				return err
			}
		}
		taken[r.Name] = true
	}
	for i, r := range records {
		if r.Name == "" {
			continue
		}
		r.Aliases = slices.DeleteFunc(r.Aliases, func(alias string) bool { return taken[alias] })
		if err := d.vertex(r, d.Nodes[i].Line); err != nil {
			return err
		}
	}
	return nil
}

// cmakeRecords reads labels of the form "target\n(alias)\n(alias)". CMake does
// not escape backslashes, so any other is part of a path.
func (d *dotReader) cmakeRecords() []index.Record {
	records := make([]index.Record, len(d.Nodes))
	for i, n := range d.Nodes {
		if strings.HasPrefix(n.ID, "legendNode") {
			continue
		}
		parts := strings.Split(n.Label, `\n(`)
		records[i].Name = cmp.Or(parts[0], n.ID)
		for _, alias := range parts[1:] {
			records[i].Aliases = append(records[i].Aliases, strings.TrimSuffix(alias, ")"))
		}
	}
	return records
}

const turboRoot = "[root] ___ROOT___"

// terraformRecords shortens "[root] x (expand)" to x, as far as the result
// belongs to no other node. It leaves out the stand-in that Turborepo draws as the
// dependency of a task that has none.
func (d *dotReader) terraformRecords() []index.Record {
	records := make([]index.Record, len(d.Nodes))
	taken := map[string]bool{}
	for i, n := range d.Nodes {
		if n.ID == turboRoot || strings.HasPrefix(n.ID, turboRoot+"#") {
			continue
		}
		records[i].Name = Unescape(n.ID)
		taken[records[i].Name] = true
	}
	shorten := func(cut func(s, affix string) string, affix string) {
		for i, r := range records {
			if short := cut(r.Name, affix); short != "" && !taken[short] {
				records[i].Name, taken[short] = short, true
			}
		}
	}
	shorten(strings.TrimPrefix, "[root] ")
	shorten(strings.TrimSuffix, " (expand)")
	return records
}

// readNinja reads a graph whose arrows run from inputs to outputs, through a
// node for the rule unless there is one of each.
func (d *dotReader) readNinja() error {
	edges, err := d.allEdges()
	if err != nil {
		return err
	}
	files := d.ninjaFiles(edges)
	if err := d.vertices(files); err != nil {
		return err
	}
	inputs, outputs := make([][]string, len(files)), make([][]string, len(files)) // by rule
	for _, e := range edges {
		switch input, output := files[e.Tail].Name, files[e.Head].Name; {
		case input != "" && output != "":
			err = d.edge(input, output, "", e.Line)
		case input != "":
			inputs[e.Head] = append(inputs[e.Head], input)
		case output != "":
			outputs[e.Tail] = append(outputs[e.Tail], output)
		case isNinjaRule(d.Nodes[e.Head]):
			err = text.Errorf(e.Line, "this looks like the output of Ninja, but the arrow joins two rules")
		}
		if err != nil {
			return err
		}
	}
	for rule, n := range d.Nodes {
		if err := d.allPairs(inputs[rule], outputs[rule], n.Line); err != nil {
			return err
		}
	}
	return nil
}

func isNinjaRule(n *Node) bool { return n.Shape == "ellipse" }

// ninjaFiles names the nodes that are files. Ninja draws every output of a rule,
// but labels only those that the chosen targets need.
func (d *dotReader) ninjaFiles(edges []Edge) []index.Record {
	used := make([]bool, len(d.Nodes))
	for _, e := range edges {
		used[e.Tail] = true
	}
	files := make([]index.Record, len(d.Nodes))
	for i, n := range d.Nodes {
		switch {
		case isNinjaRule(n):
		case n.Label != "":
			files[i].Name = n.Label
		case used[i]:
			files[i].Name = n.ID
		default:
			d.Warnf(n.Line, "outputs that Ninja gave no name, because no chosen target needs them, are left out")
		}
	}
	return files
}
