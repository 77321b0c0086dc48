package newick

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/nameindex"
	"github.com/lcadb/lcadb/build/source/internal/reader"
	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

var (
	// supportPattern is a number, or several between slashes as IQ-TREE writes them.
	supportPattern = lazy.Regexp(`^/?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?%?/*)+$`)
	// hybridTag marks the nodes of extended Newick that are one and the same.
	hybridTag = lazy.Regexp(`#(?:H|LGT|R)\d+$`)
)

func isSupport(s string) bool {
	mayBe := s != "" && (text.IsDigit(s[0]) || s[0] == '.' || s[0] == '/')
	return mayBe && (isDigits(s) || supportPattern().MatchString(s))
}

// takeSupport moves support values out of the names of inner nodes. GTDB writes
// both, as '100.0:g__Roda'.
func takeSupport(nodes []node) {
	areIDs := numbersAreIDs(nodes)
	for i := range nodes {
		n := &nodes[i]
		support, name, both := strings.Cut(n.name, ":")
		if n.children > 0 && (both || !areIDs) && isSupport(support) {
			n.support = support
			n.name = strings.TrimSpace(name)
		}
	}
}

// numbersAreIDs reports whether the numbers on inner nodes name them. They must be
// whole, and either one is past any usual count of replicates, or they all differ
// and the leaves are numbered too.
func numbersAreIDs(nodes []node) bool {
	const mostReplicates = 1000
	var seen [mostReplicates + 1]bool
	large, allNumbered := false, true
	for i := range nodes {
		n := &nodes[i]
		if !isDigits(n.name) {
			if n.children > 0 && isSupport(n.name) {
				return false
			}
			allNumbered = allNumbered && n.children > 0
			continue
		}
		number, err := strconv.Atoi(n.name)
		if err != nil || number > mostReplicates {
			large = large || n.children > 0
			continue
		}
		allNumbered = allNumbered && !seen[number]
		seen[number] = true
	}
	return large || allNumbered
}

// A use says which nodes have one name.
type use struct {
	name           string
	leaves, inners int32
	tree           nodeID // the root above its leaves
	copies         int32  // how many names have been made from it
}

// A namer gives every node a name of its own.
type namer struct {
	nodes []node
	uses  []use
	index nameindex.Index
}

// find returns the place of a name among the uses, and reports whether it is new.
func (m *namer) find(name string) (place int, isNew bool) {
	place, found := m.index.Find(name, func(i int) string { return m.uses[i].name })
	if found {
		return place, false
	}
	m.index.Add(name, len(m.uses))
	m.uses = append(m.uses, use{name: name})
	return len(m.uses) - 1, true
}

// fresh returns base if nothing has that name, and otherwise base#1, base#2 and so on.
func (m *namer) fresh(base string) string {
	place, isNew := m.find(base)
	name := base
	for !isNew {
		m.uses[place].copies++
		name = base + "#" + strconv.Itoa(int(m.uses[place].copies))
		_, isNew = m.find(name)
	}
	return name
}

func giveNames(r *reader.Reading, nodes []node) error {
	m := &namer{nodes: nodes, uses: make([]use, 0, len(nodes))}
	places, err := m.countUses()
	if err != nil {
		return err
	}
	m.numberRepeats(r, places)
	m.nameTheRest()
	return nil
}

// countUses returns the use of each node that has a name.
func (m *namer) countUses() ([]int32, error) {
	places := make([]int32, len(m.nodes))
	tags := map[string]bool{}
	var tree nodeID
	for i := range m.nodes {
		n := &m.nodes[i]
		if n.parent == noNode {
			tree = nodeID(i)
		}
		if n.name == "" {
			continue
		}
		if strings.Contains(n.name, "#") {
			tag := hybridTag().FindString(n.name)
			if tags[tag] {
				return nil, text.Errorf(n.line, "this is a network in extended Newick, where %s joins two branches; write it as a list of edges", tag)
			}
			tags[tag] = tag != ""
		}

		place, _ := m.find(n.name)
		places[i] = int32(place)
		u := &m.uses[place]
		if n.children > 0 {
			u.inners++
			continue
		}
		if u.leaves > 0 && u.tree != tree {
			return nil, text.Errorf(n.line, "the leaf %.60q is also in the tree of line %d, and two trees of the same leaves do not make one graph; "+
				"give one tree, or their consensus", n.name, m.nodes[u.tree].line)
		}
		u.leaves++
		u.tree = tree
	}
	return places, nil
}

// numberRepeats parts the nodes that share a name, and leaves it to them as a label.
// A leaf keeps a name that it shares only with inner nodes.
func (m *namer) numberRepeats(r *reader.Reading, places []int32) {
	var first node
	count := 0
	for i := range m.nodes {
		n := &m.nodes[i]
		if n.name == "" {
			continue
		}
		if u := m.uses[places[i]]; u.leaves+u.inners == 1 || u.leaves == 1 && n.children == 0 {
			continue
		}
		n.label = cmp.Or(n.label, n.name)
		n.name = m.fresh(n.name)
		if count == 0 {
			first = *n
		}
		count++
	}
	if count > 0 {
		r.Warnf(first.line, "nodes that share a name with another, and are numbered to keep them apart: %d, such as %.60q", count, first.name)
	}
}

// nameTheRest names an inner node after two leaves that meet there, as in A+C. Unlike
// a serial number, that keeps it apart from the nodes of other files.
func (m *namer) nameTheRest() {
	for i := range m.nodes {
		if n := &m.nodes[i]; n.name == "" && n.children == 0 {
			m.find("leaf") // so that the first is numbered too
			n.name = m.fresh("leaf")
		}
	}
	firstLeaf := make([]nodeID, len(m.nodes))
	for i := len(m.nodes) - 1; i >= 0; i-- {
		n := &m.nodes[i]
		if n.children == 0 {
			firstLeaf[i] = nodeID(i)
			continue
		}
		firstLeaf[i] = firstLeaf[i+1]
		if n.name != "" {
			continue
		}
		second := ""
		if n.children > 1 {
			second = m.nodes[firstLeaf[n.secondChild]].name
		}
		n.name = m.fresh(clip(m.nodes[firstLeaf[i]].name) + "+" + clip(second))
	}
}

// clip shortens a name that is to be part of another.
func clip(name string) string {
	const longest = 100
	if len(name) <= longest {
		return name
	}
	return strings.ToValidUTF8(name[:longest], "")
}
