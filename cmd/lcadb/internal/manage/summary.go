package manage

import (
	"fmt"
	"strings"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

// summarize tells what was read and made, so that a wrong format or direction
// shows at once.
func summarize(a *frame.App, path string, info *db.Info, sources []*source.Source, flags *frame.SourceFlags) {
	for _, s := range sources {
		a.Log.Printf("read %s as %s", s.Name(), s.Format())
	}
	a.Log.Printf("built %s: %s, depth %d, %s", path, counts(info), info.Depth, output.Size(info.Bytes))
	err := frame.WithReadOnly(path, func(d *db.DB) error {
		now, err := d.Info()
		if err != nil || now.Digest != info.Digest { // another process has changed it already
			return err
		}
		if anyIsFamily(sources) {
			defer warnOfFaults(a, d, path, nil)
		}
		return d.View(func(v *query.View) error {
			if err := a.ShowEdge(v, flags.DirectionAdvice(sources, "build with")); err != nil {
				return err
			}
			if !info.Index.Condense {
				return nil
			}
			return showComponents(a.Log, v)
		})
	})
	if err != nil {
		a.Warn(err) // the build stands, even if a writer has taken the file since
	}
	showTables(a.Log, info)
}

// showTables says how much space the tables take, or why there are none.
func showTables(log *output.Logger, info *db.Info) {
	var tables int64
	for _, section := range info.Sections {
		if section.Name == "lca_table" || section.Name == "junction_table" {
			tables += section.Bytes
		}
	}
	switch {
	case info.LCATable || info.JunctionTable:
		log.Printf("tables take %s; --tables off leaves them out", output.Size(tables))
	case info.Index.Tables == build.Off:
		log.Printf("no tables (--tables off); the %s serves LCAs", servedBy(false, info.Closure))
	default:
		log.Printf("no tables: they are too large for the --tables budget; the %s serves LCAs", servedBy(false, info.Closure))
	}
}

// counts returns the size of a graph, as in "3 vertices, 2 edges".
func counts(info *db.Info) string {
	return vertices(info.Vertices) + ", " + edges(info.Edges)
}

// showComponents counts the components that were condensed, and names members
// of the largest.
func showComponents(log *output.Logger, v *query.View) error {
	const componentsShown = 5
	var lines []string
	var components, vertices int
	for members, err := range v.Components() {
		if err != nil {
			return err
		}
		components++
		vertices += len(members)
		if components > componentsShown {
			continue
		}
		line, err := describeComponent(v, members)
		if err != nil {
			return err
		}
		lines = append(lines, line)
	}
	if components == 0 {
		log.Printf("no cycle joins two vertices, so nothing was condensed")
		return nil
	}
	log.Printf("condensed %d vertices into %s:", vertices, output.Count(components, "component", "components"))
	for _, line := range lines {
		log.Printf("  %s", line)
	}
	if more := components - len(lines); more > 0 {
		log.Printf("  and %d more", more)
	}
	return nil
}

func describeComponent(v *query.View, members []query.ID) (string, error) {
	const membersShown = 8
	names := make([]string, min(len(members), membersShown))
	for i := range names {
		name, err := v.Name(members[i])
		if err != nil {
			return "", err
		}
		names[i] = name
	}
	if len(members) > len(names) {
		names = append(names, "...")
	}
	return fmt.Sprintf("%d vertices: %s", len(members), strings.Join(names, ", ")), nil
}
