package depfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/internal/support/lazy"
)

// A rule says that each target is made from all the prerequisites.
type rule struct {
	targets, prerequisites []string
	line                   int
}

// A parser joins lines into rules.
type parser struct {
	rule
	pastColon bool
	continued bool // the last line ended in a backslash
	ignored   bool // the lines of this statement say nothing of files
}

var (
	assignment = lazy.Regexp(`^\s*(?:export\s+)?[\w.-]+\s*(?:[:+?!]|::)?=(?:\s|$)|^\s*\w+:?=`)
	// specialTarget matches .PHONY and its like, which are no files.
	specialTarget = lazy.Regexp(`^\.[A-Z_]{5,}$`)
)

// inMakefile describes something that a Makefile has, and a compiler never writes.
func inMakefile(what string) error {
	return fmt.Errorf("this is %s, as in a Makefile; only plain rules can be read, such as cc -MD writes to a .d file", what)
}

// readLine takes the next line, and reports whether it completes p.rule.
func (p *parser) readLine(line string, number int) (complete bool, err error) {
	line = strings.TrimRight(line, " \t")
	if !p.continued {
		*p = parser{rule: rule{targets: p.targets[:0], prerequisites: p.prerequisites[:0], line: number}}
		err = p.begin(line)
	}
	line, p.continued = strings.CutSuffix(line, `\`)
	if err == nil && !p.ignored {
		err = p.readWords(line)
	}
	switch {
	case err != nil:
		return false, &text.LineError{Line: number, Err: err}
	case p.continued || len(p.targets) == 0:
		return false, nil
	case !p.pastColon:
		return false, text.Errorf(p.line, `%.60q is not a rule of the form "target: prerequisites"`, strings.Join(p.targets, " "))
	}
	return !specialTarget().MatchString(p.targets[0]), nil
}

// begin looks at the first line of a statement.
func (p *parser) begin(line string) error {
	switch {
	case strings.HasPrefix(line, "CXX_IMPORTS +="): // GCC repeats the C++ modules of a rule there
		p.ignored = true
	case strings.HasPrefix(line, "\t") && !strings.HasPrefix(strings.TrimSpace(line), "#"):
		return inMakefile("a recipe")
	case strings.Contains(line, "=") && assignment().MatchString(line):
		return inMakefile("an assignment")
	}
	return nil
}

func (p *parser) readWords(line string) error {
	for {
		line = strings.TrimLeft(line, " \t")
		if line == "" {
			return nil
		}
		if line[0] == '#' {
			p.ignored = true // a comment goes on in a continued line
			return nil
		}
		if rest, ok := cutColon(line); ok {
			if p.pastColon || len(p.targets) == 0 {
				return errors.New("a rule has one colon, after its targets")
			}
			p.pastColon = true
			line = rest
			continue
		}
		word, rest, err := p.cutWord(line)
		if err == nil {
			err = p.add(word)
		}
		if err != nil {
			return err
		}
		line = rest
	}
}

func (p *parser) add(word string) error {
	switch {
	case word == "" || word == "|": // what follows the bar is needed first, like the rest
	case strings.HasPrefix(word, ";") || strings.HasSuffix(word, ";"):
		return inMakefile("a statement with a semicolon")
	case strings.HasPrefix(word, "%") || strings.Contains(word, "/%."):
		return inMakefile("a pattern")
	case p.pastColon:
		p.prerequisites = append(p.prerequisites, word)
	default:
		p.targets = append(p.targets, word)
	}
	return nil
}

// cutColon removes the mark that ends the targets, in any of make's forms.
func cutColon(s string) (rest string, found bool) {
	for _, mark := range [...]string{"::", "&:", ":|", ":"} {
		if rest, found := strings.CutPrefix(s, mark); found {
			return rest, true
		}
	}
	return s, false
}

// cutWord returns the name of a file that s begins with, without its escapes.
func (p *parser) cutWord(s string) (word, rest string, err error) {
	if s[0] == '"' { // as clang -MV writes a name with spaces
		word, rest, closed := strings.Cut(s[1:], `"`)
		if !closed {
			return "", "", errors.New("a quote is never closed")
		}
		return word, rest, nil
	}
	var b strings.Builder
	for s != "" && !p.endsWord(b.String(), s) {
		taken := s[:1]
		switch {
		case s[0] == '\\':
			taken, s = cutBackslashes(s)
		case strings.HasPrefix(s, "$$"):
			s = s[2:]
		case strings.HasPrefix(s, "$(") || strings.HasPrefix(s, "${"):
			return "", "", inMakefile("a variable")
		default:
			s = s[1:]
		}
		b.WriteString(taken)
	}
	return b.String(), s, nil
}

// endsWord reports whether rest is no part of the word before it. Compilers do not
// escape a colon in a name, as in C:\a.h, so only some colons end one.
func (p *parser) endsWord(word, rest string) bool {
	if rest[0] == ' ' || rest[0] == '\t' {
		return true
	}
	if rest[0] != ':' && rest[0] != '&' {
		return false
	}
	after, isColon := cutColon(rest)
	switch {
	case !isColon:
		return false
	case after == "" || after[0] == ' ' || after[0] == '\t':
		return true
	case p.pastColon || len(word) == 1 && (after[0] == '\\' || after[0] == '/'):
		return false
	default: // "a.o:a.c" is a rule, unless the word ends in another colon
		word, _, _ := strings.Cut(after[:min(len(after), index.MaxName)], " ")
		return !strings.HasSuffix(word, ":")
	}
}

// cutBackslashes reads a run of them. Before a blank, each pair is one backslash,
// and an odd one makes the blank part of the name. The last also escapes # or a
// colon. Anywhere else they stand for themselves, as in a Windows path.
func cutBackslashes(s string) (taken, rest string) {
	rest = strings.TrimLeft(s, `\`)
	run := s[:len(s)-len(rest)]
	switch {
	case rest == "":
		return run, rest
	case rest[0] == '#' || rest[0] == ':':
		return run[1:] + rest[:1], rest[1:]
	case rest[0] != ' ' && rest[0] != '\t':
		return run, rest
	case len(run)%2 == 1:
		return run[:len(run)/2] + rest[:1], rest[1:]
	default:
		return run[:len(run)/2], rest
	}
}
