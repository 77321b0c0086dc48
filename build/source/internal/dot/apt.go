package dot

import "github.com/lcadb/lcadb/index"

var aptOpening = dotRegexp(`^ digraph packages \{ concentrate = true ; size = "30,40" ;`)

// aptConflict is the colour of an arrow to a package that must not be installed.
const aptConflict = "springgreen"

// readApt reads the output of apt-cache dotty. Its other arrows point at
// dependencies.
func (d *dotReader) readApt() error {
	conflicts := 0
	firstConflict := 0
	err := d.Parse(d.Lines, func(e Edge) error {
		if e.Color != aptConflict {
			return d.edge(d.Nodes[e.Head].ID, d.Nodes[e.Tail].ID, "", e.Line)
		}
		if conflicts == 0 {
			firstConflict = e.Line
		}
		conflicts++
		return nil
	})
	if err != nil {
		return err
	}
	if conflicts > 0 {
		d.Warnf(firstConflict, "the green arrows of apt-cache dotty are conflicts, and give no edge (%d in all)", conflicts)
	}
	for _, n := range d.Nodes {
		if err := d.vertex(index.Record{Name: n.ID}, n.Line); err != nil {
			return err
		}
	}
	return nil
}
