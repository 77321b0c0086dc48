package manage

import (
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/query"
)

// Info declares "lcadb info".
func Info() frame.Declaration {
	return frame.Question{
		Help: frame.Help{
			Args:  "DB",
			Short: "Describe a database",
			Long: `Prints a key and a value a line: the counts, the depth, the format version, the
generation, the digest of the graph, the bytes in each section, and which index
serves which query. If automatic compaction is failing, it says why. Given a
source, it describes what build would make of it.`,
			Example: `lcadb info history.lcadb
lcadb info --json history.lcadb | jq .vertices`,
		},
		FullIndex: true,
		Answer: func(c *frame.Call, _ []query.ID) error {
			info, err := c.DB.Info()
			if err != nil {
				return err
			}
			printInfo(c.Out, &info)
			return nil
		},
	}
}

func printInfo(p *output.Printer, info *db.Info) {
	p.Keyed = true
	p.Integer("vertices", int64(info.Vertices))
	p.Integer("edges", int64(info.Edges))
	p.Integer("depth", int64(info.Depth))
	p.Integer("core", int64(info.Core))
	p.Integer("format", int64(info.Format))
	p.Integer("generation", int64(info.Generation))
	p.Text("digest", info.Digest)
	p.Boolean("closure", info.Closure)
	p.Boolean("lca_table", info.LCATable)
	p.Boolean("junction_table", info.JunctionTable)
	p.Integer("bytes", info.Bytes)
	p.Group("sections", func() {
		for _, section := range info.Sections {
			p.Integer(section.Name, section.Bytes)
		}
	})
	p.Group("served_by", func() {
		p.Text("lca", servedBy(info.LCATable, info.Closure))
		p.Text("all_lcas", servedBy(false, info.Closure))
		p.Text("is_ancestor", servedBy(info.LCATable && !info.Closure, info.Closure))
		p.Text("junction", servedBy(info.JunctionTable, false))
	})
	if info.CompactionError != "" {
		p.Text("compaction_error", info.CompactionError)
	} else if p.JSON {
		p.Null("compaction_error")
	}
}

// servedBy names the fastest way to an answer, given which indexes can serve it.
func servedBy(table, closure bool) string {
	switch {
	case table:
		return "table"
	case closure:
		return "closure"
	default:
		return "walk"
	}
}
