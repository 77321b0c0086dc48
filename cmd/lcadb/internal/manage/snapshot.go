package manage

import (
	"io"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/db"
)

// Snapshot declares "lcadb snapshot".
func Snapshot() frame.Declaration {
	var since uint64
	return frame.Command{
		Help: frame.Help{
			Args:  "DB FILE",
			Short: "Write a snapshot or a delta, to restore elsewhere",
			Long: `A snapshot holds the graph and the settings, compressed and under a SHA-256, and
nothing that was removed. A delta holds only what changed after a generation,
which info prints. FILE appears only when it is complete; - is standard output.`,
			Example: `lcadb snapshot history.lcadb history.snap
lcadb snapshot --since 41 history.lcadb - | lcadb restore - replica.lcadb`,
		},
		Args: frame.Exactly(2),
		Flags: func(f *pflag.FlagSet) {
			f.Uint64Var(&since, "since", 0, "write a delta of the changes after this `GENERATION`")
		},
		Run: func(a *frame.App, args []string) error { return snapshot(a, args[0], args[1], since) },
	}
}

func snapshot(a *frame.App, path, file string, since uint64) error {
	if file == "-" && a.Out.JSON {
		return frame.Usagef("--json and the snapshot cannot share standard output; name a file")
	}
	if namesDatabase(file) {
		return frame.Usagef("%s names a database; the database comes first, then a file such as graph.snap", file)
	}
	return frame.WithReadOnly(path, func(d *db.DB) error {
		info, err := d.Info()
		if err != nil {
			return err
		}
		delta := a.Given("since")
		err = deliver(a, path, file, func(w io.Writer) error {
			if delta {
				return d.Delta(a.Ctx, w, since)
			}
			return d.Snapshot(a.Ctx, w)
		})
		if err != nil {
			return err
		}
		a.Log.ClearProgress()
		if delta && since == info.Generation {
			a.Log.Printf("nothing has changed since generation %d, so the delta is empty", since)
		}
		if a.Out.JSON {
			printInfo(a.Out, &info)
		}
		return nil
	})
}

// namesDatabase reports whether the FILE argument of snapshot or restore is a
// database. It does not look into a pipe, which would use up its first bytes.
func namesDatabase(file string) bool {
	return file != "-" && !frame.IsStream(file) && db.IsDatabase(file)
}
