// Lcadb builds ancestry databases and answers questions from them.
//
// Run "lcadb help" for the commands; docs/commands.md is their reference.
//
// The program holds only flags and printing, in four internal packages:
//
//	ask     the commands that answer a question about a graph
//	manage  the commands that make, change, copy and examine a database
//	frame   what every command shares: flags, opening, batches, exit codes, advice
//	output  answers as text, JSON or CSV, and messages and progress
//
// To add a query, copy internal/ask/is_ancestor.go and add a line to [commands].
package main

import (
	"io"
	"os"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/ask"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/manage"
)

// version is set with -ldflags "-X main.version=v1.2.3".
var version string

// commands lists every command, in the order of "lcadb --help".
var commands = []frame.Group{
	{Title: "Everyday", Commands: []frame.Entry{
		{Name: "build", Declare: manage.Build},
		{Name: "append", Declare: manage.Append},
		{Name: "lca", Declare: ask.LCA},
		{Name: "is-ancestor", Declare: ask.IsAncestor},
		{Name: "select", Declare: ask.Select},
		{Name: "affected", Declare: ask.Affected},
		{Name: "relate", Declare: ask.Relate},
		{Name: "find", Declare: ask.Find},
		{Name: "draw", Declare: ask.Draw},
		{Name: "info", Declare: manage.Info},
	}},
	{Title: "More about ancestry", Commands: []frame.Entry{
		{Name: "ancestors", Declare: ask.Ancestors},
		{Name: "descendants", Declare: ask.Descendants},
		{Name: "independent", Declare: ask.Independent},
		{Name: "ahead-behind", Declare: ask.AheadBehind},
		{Name: "junction", Declare: ask.Junction},
		{Name: "distance", Declare: ask.Distance},
		{Name: "path", Declare: ask.Path},
		{Name: "all-pairs", Declare: ask.AllPairs},
		{Name: "decompose", Declare: ask.Decompose},
	}},
	{Title: "Pedigrees and weighted paths", Commands: []frame.Entry{
		{Name: "kinship", Declare: ask.Kinship},
		{Name: "relatives", Declare: ask.Relatives},
		{Name: "inbreeding", Declare: ask.Inbreeding},
		{Name: "lint", Declare: ask.Lint},
		{Name: "arrival", Declare: ask.Arrival},
		{Name: "departure", Declare: ask.Departure},
		{Name: "bottleneck", Declare: ask.Bottleneck},
	}},
	{Title: "Editing and copying", Commands: []frame.Entry{
		{Name: "unlink", Declare: manage.Unlink},
		{Name: "remove", Declare: manage.Remove},
		{Name: "export", Declare: manage.Export},
		{Name: "backup", Declare: manage.Backup},
		{Name: "snapshot", Declare: manage.Snapshot},
		{Name: "restore", Declare: manage.Restore},
	}},
	{Title: "Maintenance", Commands: []frame.Entry{
		{Name: "check", Declare: manage.Check},
		{Name: "repair", Declare: manage.Repair},
		{Name: "compact", Declare: manage.Compact},
		{Name: "migrate", Declare: manage.Migrate},
	}},
}

func main() {
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run carries out one command line and returns its exit code.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	program := frame.Program{Version: version, Groups: commands}
	return program.Run(args, stdin, stdout, stderr)
}
