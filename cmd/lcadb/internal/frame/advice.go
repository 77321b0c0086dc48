package frame

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
)

// The library's errors give facts, and never name a flag or a command. This
// file adds what to do about them. Advice is "" or begins with "; ".

// A DamageError is damage that a command has examined, so that it has better
// advice than the frame would give. It exits with ExitDatabase.
type DamageError struct {
	Err    error
	Advice string
}

// Error returns the message of Err, without the advice.
func (e *DamageError) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *DamageError) Unwrap() error { return e.Err }

// advice says what to do about one fault.
func (a *App) advice(fault error) string {
	return classAdvice(fault) + a.lockAdvice(fault) + a.hintAdvice(fault)
}

// classAdvice returns the advice for every error of a class.
func classAdvice(err error) string {
	var damage *DamageError
	switch {
	case errors.As(err, &damage):
		return "; " + damage.Advice
	case errors.Is(err, db.ErrCycle):
		return "; remove one edge of each cycle, or index the graph with --cycles condense"
	case errors.Is(err, db.ErrNotSnapshot):
		return "; give first a file that 'lcadb snapshot' wrote, then the database"
	case errors.Is(err, db.ErrCorruptSnapshot):
		return "; nothing was changed, so copy or take the snapshot again"
	case errors.Is(err, db.ErrCorrupt):
		return "; 'lcadb check' names the damage, and 'lcadb repair' mends what it can"
	case errors.Is(err, db.ErrNotDatabase):
		return "; check the path, or make a database with 'lcadb build'"
	default:
		return ""
	}
}

// hintAdvice words the hints in err as flags to try.
func (a *App) hintAdvice(err error) string {
	var choices []string
	var previous source.Hint
	more := ""
	for _, hint := range hintsIn(err) {
		choice := wordHint(hint, a.running.Flags())
		if hint.Option == "Parent" && previous.Option == "Child" && previous.When == "" { // the two go together
			first := wordHint(previous, a.running.Flags())
			choices = slices.DeleteFunc(choices, func(c string) bool { return c == first })
			choice = first + " and " + choice
			more = " ('lcadb help sources' also has --label, --where and --missing)"
		}
		previous = hint
		if !slices.Contains(choices, choice) {
			choices = append(choices, choice)
		}
	}
	if len(choices) == 0 {
		return ""
	}
	return "; use " + strings.Join(choices, ", or ") + more
}

// hintsIn returns the hints of every source.HintError in err, innermost first.
func hintsIn(err error) []source.Hint {
	switch err := err.(type) { //nolint:errorlint // errors.As would find only the first
	case nil:
		return nil
	case *source.HintError:
		return append(hintsIn(err.Err), err.Hints...)
	case multiError:
		var hints []source.Hint
		for _, inner := range err.Unwrap() {
			hints = append(hints, hintsIn(inner)...)
		}
		return hints
	default:
		return hintsIn(errors.Unwrap(err))
	}
}

// wordHint words a hint for a command that has these flags.
func wordHint(hint source.Hint, flags *pflag.FlagSet) string {
	name := flagName(hint.Option)
	if name == formatFlag && flags.Lookup(fromFlag) != nil {
		name = fromFlag
	}
	text := "--" + name
	switch {
	case hint.Value != "":
		text += " " + shellWord(hint.Value)
	case name == "child" || name == "parent":
		text += " COLUMN"
	}
	if flags.Lookup(name) == nil { // an option of db.AppendOptions, in another command
		text = "'lcadb append " + text + "'"
	}
	if hint.When != "" {
		text += " " + hint.When
	}
	return text
}

// flagName returns the flag of an option: NoFamily is no-family.
func flagName(option string) string {
	var name strings.Builder
	for i, c := range option {
		if i > 0 && unicode.IsUpper(c) {
			name.WriteByte('-')
		}
		name.WriteRune(unicode.ToLower(c))
	}
	return name.String()
}

// shellWord quotes a value if a shell would not take it as it stands.
func shellWord(value string) string {
	if !strings.ContainsAny(value, " \t'\"\\`$&|;<>()[]{}*?!#~") {
		return value
	}
	return "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}

// adviseOnFlag adds to the error for an unknown flag that it may be a name.
func adviseOnFlag(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) || !cmd.HasParent() {
		return err
	}
	text := "--" + unknown.GetSpecifiedName()
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		text = "-" + short
	}
	return fmt.Errorf("unknown flag %s; if it is a name, put -- before the names, as in 'lcadb %s DB -- %s ...'", text, cmd.Name(), text)
}
