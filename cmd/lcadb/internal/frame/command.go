package frame

import (
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
)

// A Declaration is a [Command] or a [Question].
type Declaration interface {
	// bind returns a cobra command that runs the declaration in a.
	bind(a *App, name string) *cobra.Command
}

// A Command declares anything but a query. It opens its own files, and a signal
// cancels the App's context, so that it can clean up.
type Command struct {
	Help Help
	Args Arity
	// Writes says that the command takes the write lock. It adds --wait; see
	// [App.Wait].
	Writes bool
	// Flags adds the command's flags. It may be nil.
	Flags func(*pflag.FlagSet)
	Run   func(a *App, args []string) error
}

func (c Command) bind(a *App, name string) *cobra.Command {
	cmd := c.Help.newCommand(name)
	if c.Flags != nil {
		c.Flags(cmd.Flags())
	}
	if c.Writes {
		a.wait.add(cmd.Flags())
	}
	completeChoices(cmd)
	cmd.Args = func(_ *cobra.Command, args []string) error {
		return withUsage(cmd, c.Args.Check(len(args), "argument"))
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		a.running = cmd
		a.BeginLongWork()
		return a.endAnswer(c.Run(a, args))
	}
	return cmd
}

// withUsage adds the form of the command to an error about its arguments.
func withUsage(cmd *cobra.Command, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w (usage: lcadb %s)", err, cmd.Use)
}

// Help is what --help says of a command.
type Help struct {
	Args    string // the arguments, such as "DB A B..."
	Short   string // one line, without a full stop
	Long    string // follows Short, in lines of at most 80 columns
	Example string // command lines, not indented
}

func (h Help) newCommand(name string) *cobra.Command {
	return &cobra.Command{
		Use:     name + " " + h.Args,
		Short:   h.Short,
		Long:    strings.TrimSpace(h.Short + ".\n\n" + h.Long),
		Example: "  " + strings.ReplaceAll(h.Example, "\n", "\n  "),
	}
}

// An Arity is how many arguments are allowed. The zero value allows none.
type Arity struct{ Min, Max int }

// Exactly allows n arguments.
func Exactly(n int) Arity { return Arity{n, n} }

// AtLeast allows n arguments or more.
func AtLeast(n int) Arity { return Arity{n, math.MaxInt} }

// Check returns a usage error unless n things, each called noun, are allowed.
func (r Arity) Check(n int, noun string) error {
	if r.Min <= n && n <= r.Max {
		return nil
	}
	var expected string
	switch {
	case r.Min == r.Max:
		expected = output.Count(r.Min, noun, noun+"s")
	case n < r.Min:
		expected = "at least " + output.Count(r.Min, noun, noun+"s")
	default:
		expected = "at most " + output.Count(r.Max, noun, noun+"s")
	}
	return Usagef("expected %s, got %d", expected, n)
}
