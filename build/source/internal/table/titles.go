package table

import (
	"slices"
	"strings"
)

// edgeTitles are the pairs of titles that make a header, the parent's first.
var edgeTitles = [][2]string{
	{"parent", "child"}, {"source", "target"}, {"from", "to"}, {"src", "dst"},
	{"source", "destination"}, {"src", "dest"}, {"parents", "children"},
	{"parent", "id"}, {"parent", "name"}, {"parent", "node"},
}

// everydayTitles are more pairs, of words that are likelier to be names too.
var everydayTitles = [][2]string{
	{"boss", "staff"}, {"boss", "employee"}, {"manager", "employee"}, {"supervisor", "employee"}, {"reportsto", "employee"},
	{"manager", "report"}, {"manager", "id"}, {"manager", "name"}, {"advisor", "student"}, {"teacher", "student"},
	{"ancestor", "descendant"}, {"predecessor", "successor"}, {"predecessor", "task"}, {"upstream", "downstream"},
	{"superclass", "subclass"}, {"superclass", "class"}, {"base", "derived"}, {"broader", "narrower"}, {"hypernym", "hyponym"},
	{"category", "subcategory"}, {"parent", "category"}, {"parent", "term"}, {"parent", "commit"}, {"parent", "item"},
	{"parent", "offspring"}, {"parent", "taxon"}, {"parent", "tax"}, {"father", "son"}, {"mother", "daughter"},
	{"dependency", "dependent"}, {"dependency", "package"}, {"dependency", "module"}, {"dependency", "target"}, {"dependency", "task"},
	{"dependson", "package"}, {"dependson", "module"}, {"dependson", "target"}, {"dependson", "task"},
	{"prerequisite", "course"}, {"prerequisite", "target"}, {"prerequisite", "task"}, {"cause", "effect"},
	{"origin", "destination"}, {"source", "dest"}, {"source", "sink"}, {"sender", "receiver"}, {"sender", "recipient"},
	{"ppid", "pid"}, {"node1", "node2"}, {"vertex1", "vertex2"},
}

// layoutOf returns what a pair of titles says of the rows.
func layoutOf(pair [2]string, childFirst bool) Layout {
	switch pair[0] {
	case "source", "from", "src", "origin", "sender", "node1", "vertex1":
		return Arrows
	case "boss", "manager", "supervisor", "reportsto", "ppid":
		return VertexRows
	case "parent":
		if childFirst || pair[1] != "child" && pair[1] != "offspring" {
			return VertexRows
		}
	}
	return EdgeRows
}

// titleSuffixes may follow a title, as in parent_id and FromNodeId.
var titleSuffixes = []string{"", "id", "node", "nodeid", "name"}

var weightTitles = []string{"weight", "time", "timestamp", "date", "datetime", "cost", "capacity", "value"}

// The titles of a pedigree's columns, as titleKey writes them, the surest first.
var (
	// IDTitles are those of the individual.
	IDTitles = strings.Fields("iid id individual indiv ind animal anim progeny offspring child person subject sample self " +
		"studbook genotype line variety cultivar clone accession horse dog calf tag eartag registration reg tier individu")
	sireTitles   = strings.Fields("sire father dad pat paternal fat fa vater père pere padre vader")
	damTitles    = strings.Fields("dam mother mom mum mat maternal mo mutter mère mere madre moeder")
	sexTitles    = strings.Fields("sex gender sexe sexo geschlecht")
	labelTitles  = strings.Fields("label name fullname animalname individualname housename localname nom nombre naam")
	familyTitles = strings.Fields("fid famid familyid family fam pedid ped pedigree kindred")
	// IDSuffixes may follow the title of an individual or a parent.
	IDSuffixes = []string{"id", "iid", "no", "nr", "num", "number", "code", "reg", "regno", "tag", "", "name"}
	// parentPairs are titles that mean the parents only together, beside an id.
	parentPairs = [][2]string{
		{"parent1", "parent2"}, {"par1", "par2"}, {"p1", "p2"}, {"parenta", "parentb"}, {"maleparent", "femaleparent"},
		{"male", "female"}, {"pollenparent", "seedparent"}, {"pid", "mid"}, {"fid", "mid"}, {"sid", "did"}, {"s", "d"},
	}
)

var dropPunctuation = strings.NewReplacer(" ", "", "_", "", "-", "", ".", "", ":", "", "#", "", "*", "", "'s", "", "’s", "", "'", "")

// titleKey writes a title in lower case, without punctuation or a remark in brackets.
func titleKey(title string) string {
	title, _, _ = strings.Cut(title, "(")
	return dropPunctuation.Replace(strings.ToLower(title))
}

// Column returns the place of the first of the titles that is among the keys
// with one of the suffixes, or -1. An "id" may also stand before a title.
func Column(keys, titles, suffixes []string) int {
	for _, title := range titles {
		found, rank := -1, len(suffixes)
		for i, key := range keys {
			suffix, ok := strings.CutPrefix(key, title)
			if !ok && strings.TrimPrefix(key, "id") == title {
				suffix, ok = "id", true
			}
			if !ok {
				continue
			}
			if n := slices.Index(suffixes, suffix); n >= 0 && n < rank {
				found, rank = i, n
			}
		}
		if found >= 0 {
			return found
		}
	}
	return -1
}

// PLINKColumns are family, id, father, mother and sex. What follows is not read.
const PLINKColumns = 5

// PedigreeColumns says where a pedigree has each thing, with -1 for nowhere.
type PedigreeColumns struct {
	Family, ID, Sire, Dam, Sex, Label int
	Width                             int
	PLINK                             bool // ids count within a family
	Roles                             bool // the sire is known to be the male
}

// otherPedigreeColumns finds the columns other than the id and the parents.
func otherPedigreeColumns(keys []string) PedigreeColumns {
	exact := []string{""}
	return PedigreeColumns{
		Family: Column(keys, familyTitles, exact),
		Sex:    Column(keys, sexTitles, IDSuffixes),
		Label:  Column(keys, labelTitles, exact),
		Width:  len(keys),
	}
}

// titledPedigree returns the columns that a header's keys name, or nil if they
// are not a pedigree's. The id may be left to find.
func titledPedigree(keys []string) *PedigreeColumns {
	find := func(titles []string) int { return Column(keys, titles, IDSuffixes) }
	exact := func(titles ...string) int { return Column(keys, titles, []string{""}) }
	c := otherPedigreeColumns(keys)
	c.ID = find(IDTitles)
	c.Sire, c.Dam = find(sireTitles), find(damTitles)
	c.Roles = true
	if c.ID < 0 {
		c.ID = c.Label
	}
	for _, pair := range parentPairs {
		if (c.Sire < 0 || c.Dam < 0) && c.ID >= 0 && find(pair[:1]) >= 0 && find(pair[1:]) >= 0 {
			c.Sire, c.Dam = find(pair[:1]), find(pair[1:])
			c.Roles = false
		}
	}
	oneParent := len(keys) == 2 && c.ID >= 0 && max(c.Sire, c.Dam) >= 0
	if !oneParent && (c.Sire < 0 || c.Dam < 0 || len(keys) < 3) {
		return nil
	}
	if c.Family == c.Sire {
		c.Family = exact(familyTitles[1:]...)
	}
	c.PLINK = c.Family >= 0 && exact("iid") >= 0
	return &c
}
