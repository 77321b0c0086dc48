// Package frame holds what every command of lcadb shares.
//
// A command is declared as a [Question] if it answers from one graph, and
// otherwise as a [Command]. A [Program] lists the declarations and runs one.
// The frame parses the command line, opens the database, ends the last row of
// output, and turns the command's error into a message, advice and an exit code.
package frame

import (
	"context"
	"errors"
	"io"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/db"
)

const rootHelp = `lcadb stores a directed acyclic graph in one file and answers questions about
ancestry from it. An edge runs from parent to child, and every vertex is its
own ancestor. A query also takes a source file or a git repository as its DB.

Exit codes: 0 answered or done; 1 the answer is none or false; 2 usage, bad
input or unknown name; 3 the database is missing, damaged, locked, too new or
cannot be written.`

const rootExample = `  lcadb build history.lcadb path/to/repository
  lcadb lca --all history.lcadb main topic
  lcadb lca family.csv Ada Ben`

// A Program is a version and a list of commands.
type Program struct {
	// Version may be empty, for the one that the go command recorded.
	Version string
	Groups  []Group
}

// A Group is a heading of the help, and the commands under it.
type Group struct {
	Title    string
	Commands []Entry
}

// An Entry gives a command its name.
type Entry struct {
	Name string
	// Declare is called only when the command is needed. The variables of the
	// command's flags are its locals.
	Declare func() Declaration
}

// Run carries out one command line and returns its exit code.
func (p Program) Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	a := &App{
		Out:        output.NewPrinter(ctx, stdout),
		Log:        output.NewLogger(stderr),
		stdin:      stdin,
		cancel:     cancel,
		onTerminal: output.IsTerminal(stderr),
	}
	defer a.cleanUp()
	a.Ctx = db.WithWarnings(ctx, a.Warn)
	if a.onTerminal {
		a.Ctx = db.WithProgress(a.Ctx, a.showProgress)
		a.Out.ShareTerminal(a.Log)
	}

	root := newRoot(a)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	p.addCommands(root, a, args)
	cmd, err := root.ExecuteC()
	if err != nil && a.running == nil {
		err = Usagef("%w; see '%s --help'", err, cmd.CommandPath())
	}
	flushErr := a.Out.Flush()
	if flushErr != nil && !isFailure(err) {
		err = flushErr
	}
	return a.exit(err)
}

func newRoot(a *App) *cobra.Command {
	root := &cobra.Command{
		Use:                        "lcadb",
		Long:                       rootHelp,
		Example:                    rootExample,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		Args:                       cobra.ArbitraryArgs,
		RunE:                       needCommand,
	}
	root.PersistentFlags().BoolVar(&a.Out.JSON, "json", false, "print one JSON object a line")
	root.SetFlagErrorFunc(adviseOnFlag)
	return root
}

// addCommands puts the commands under root. If args begin with one, only that
// is built, so that start-up does not grow with the number of commands.
func (p Program) addCommands(root *cobra.Command, a *App, args []string) {
	if entry, ok := p.named(args); ok {
		root.CompletionOptions.DisableDefaultCmd = true
		root.AddCommand(entry.bind(a))
		return
	}

	root.Version = p.version()
	cobra.EnableCommandSorting = false // keep the order of the list
	for _, group := range p.Groups {
		root.AddGroup(&cobra.Group{ID: group.Title, Title: group.Title + ":"})
		for _, entry := range group.Commands {
			cmd := entry.bind(a)
			cmd.GroupID = group.Title
			root.AddCommand(cmd)
		}
	}
	root.AddCommand(sourcesTopic())
	if len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		showSourceFlags(root)
	}
	addBuiltins(root)
}

func (e Entry) bind(a *App) *cobra.Command {
	cmd := e.Declare().bind(a, e.Name)
	referToSources(cmd)
	return cmd
}

// named returns the command that args begin with.
func (p Program) named(args []string) (Entry, bool) {
	if len(args) == 0 {
		return Entry{}, false
	}
	for _, group := range p.Groups {
		for _, entry := range group.Commands {
			if entry.Name == args[0] {
				return entry, true
			}
		}
	}
	return Entry{}, false
}

func (p Program) version() string {
	if p.Version != "" {
		return p.Version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// addBuiltins adds cobra's help and completion, with examples, and makes them
// refuse what they do not know.
func addBuiltins(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Example = "  lcadb help lca\n  lcadb help sources"
			cmd.Args = checkHelpTopic
		case "completion":
			cmd.Example = "  source <(lcadb completion bash)"
			cmd.Args = cobra.ArbitraryArgs
			cmd.RunE = needCommand
		}
	}
}

// checkHelpTopic refuses "lcadb help NAME" if NAME is not a command.
func checkHelpTopic(help *cobra.Command, args []string) error {
	root := help.Root()
	found, rest, _ := root.Find(args)
	if found == root && len(rest) > 0 {
		return needCommand(root, rest)
	}
	return nil
}

// needCommand is the action of a command that only groups others.
func needCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		cmd.PrintErrln(cmd.UsageString())
		return errors.New("no command given")
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return Usagef("unknown command %q (did you mean %s?)", args[0], strings.Join(near, " or "))
	}
	return Usagef("unknown command %q", args[0])
}
