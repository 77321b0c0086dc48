package frame

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// ChoiceVar defines a flag that takes one of words, which its help lists and
// the shell completes. The default is what p holds.
func ChoiceVar[S ~string](f *pflag.FlagSet, p *S, name, usage string, words ...S) {
	c := &choice{
		get: func() string { return string(*p) },
		set: func(word string) { *p = S(word) },
	}
	for _, word := range words {
		c.words = append(c.words, string(word))
	}
	f.Var(c, name, usage+": "+strings.Join(c.words, ", "))
}

// A choice is the value of a flag that takes one of a few words.
type choice struct {
	words []string
	get   func() string
	set   func(string)
}

func (c *choice) Type() string   { return "NAME" }
func (c *choice) String() string { return c.get() }

func (c *choice) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose from %s", strings.Join(c.words, ", "))
	}
	c.set(word)
	return nil
}

// completeChoices has the shell complete the words of every choice of cmd.
func completeChoices(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if c, ok := flag.Value.(*choice); ok {
			// This fails only for a flag that is missing or was registered before.
			_ = cmd.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(c.words, cobra.ShellCompDirectiveNoFileComp))
		}
	})
}
