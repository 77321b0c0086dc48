package manage

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
)

// Compact declares "lcadb compact".
func Compact() frame.Declaration {
	var opts db.CompactOptions
	return frame.Command{
		Help: frame.Help{
			Args:  "DB",
			Short: "Rewrite a database without the waste that changes leave",
			Long: `No answer changes. Other processes may go on reading. Appends and edits compact
by themselves when waste has piled up, so this is seldom needed.`,
			Example: `lcadb compact history.lcadb
lcadb remove family.lcadb Felix && lcadb compact --forget family.lcadb`,
		},
		Args:   frame.Exactly(1),
		Writes: true,
		Flags: func(f *pflag.FlagSet) {
			f.BoolVar(&opts.Forget, "forget", false, "also drop the change log, which names what was removed")
		},
		Run: func(a *frame.App, args []string) error { return compact(a, args[0], &opts) },
	}
}

func compact(a *frame.App, path string, opts *db.CompactOptions) error {
	var before fs.FileInfo
	var info db.Info
	// Each try measures the file afresh, since others change it during the wait.
	try := func(wait time.Duration) (err error) {
		before, err = os.Stat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return frame.MissingDatabase(path)
		}
		if err != nil {
			return err
		}
		opts.Wait = wait
		info, err = db.Compact(a.Ctx, path, opts)
		return err
	}
	err := notingUpgrade(a, path, func() error { return a.Queue(try) })
	if err != nil {
		return err
	}
	a.Log.ClearProgress()
	if a.Out.JSON {
		printInfo(a.Out, &info)
		return nil
	}
	a.Out.Text("done", fmt.Sprintf("compacted %s from %s to %s", path, output.Size(before.Size()), output.Size(info.Bytes)))
	return nil
}
