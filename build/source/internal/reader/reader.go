// Package reader defines what the reader of a format is given, and how it
// reports entries, warnings and bad rows.
package reader

import (
	"errors"
	"iter"

	"github.com/lcadb/lcadb/build/source/internal/text"
	"github.com/lcadb/lcadb/index"
)

// ErrEmpty is what a reader returns for an input with no vertices.
var ErrEmpty = errors.New("the input is empty: it has no vertices or edges")

// An Entry is source.Entry, field for field.
type Entry struct {
	index.Record
	Line      int
	Defines   bool
	Unfetched []string
}

// SetParents fills e from a child's name followed by those of its parents. It
// skips a parent that is empty.
func (e *Entry) SetParents(names []string) {
	e.Name = names[0]
	e.Parents = e.Parents[:0]
	for _, name := range names[1:] {
		if name != "" {
			e.Parents = append(e.Parents, index.Link{Parent: name})
		}
	}
}

// A Clue is a kind of evidence for a format. Detection tries them in this order,
// and the first that applies settles the format.
type Clue uint8

// The clues.
const (
	BySignature    Clue = iota + 1 // how the text opens
	ByHeader                       // the titles of a table
	ByExtension                    // the name of the file
	ByObjectIDs                    // every name is a commit's hash
	ByShortIDs                     // the names are abbreviated hashes, and form a history
	ByModules                      // most rows end in module@version
	ByTwoColumns                   // no row has more than two names
	ByThirdNames                   // a third column holds names from the first
	ByThirdWeights                 // a third column holds numbers or dates
)

// A Reading is one pass over a source.
type Reading struct {
	// Name is the path of the source, or the name of a stream.
	Name string
	// Size is the length of a regular file in bytes, and otherwise 0.
	Size int64
	// Lines is the text. It is nil for a folder.
	Lines *text.Lines
	// GuessedBy is the clue that settled the format, or 0 if it was given.
	GuessedBy Clue

	// DirectionGuessed says that the input does not settle which end of an edge is
	// the parent. It starts as the format's trait, and a reader may change it.
	DirectionGuessed bool

	// These are the fields of source.Options.
	Encoding  string
	Links     []string
	Child     string
	Parent    []string
	Label     string
	Keep      []string
	Where     []string
	Missing   []string
	NoFamily  bool
	RefPrefix string
	Reversed  bool

	// Have yields the commits whose history the caller holds. It may be nil.
	Have iter.Seq[string]

	// Emit takes each entry, and does not keep it.
	Emit func(*Entry) error
	// Warn takes a warning. Warnf suits most readers better.
	Warn func(*text.LineError)
	// Faults holds the bad rows that were read past.
	Faults []*text.LineError

	warned map[string]bool
}

// Warnf reports a doubt. Each wording is reported once, at its first line.
func (r *Reading) Warnf(line int, format string, args ...any) {
	if r.warned[format] {
		return
	}
	if r.warned == nil {
		r.warned = map[string]bool{}
	}
	r.warned[format] = true
	r.Warn(text.Errorf(line, format, args...))
}

// maxFaults is how many faults it takes to conclude that the format is wrong.
const maxFaults = 1000

// Fault notes the error of one row, so that reading can go on. It returns an
// error only if reading must stop: err has no line or is a limit that was passed,
// or there have been too many faults.
func (r *Reading) Fault(err error) error {
	var fault *text.LineError
	if errors.Is(err, index.ErrLimit) || !errors.As(err, &fault) {
		return err
	}
	return r.addFault(fault)
}

// Faultf notes a bad row that reading can go past. It returns an error only when
// there have been too many.
func (r *Reading) Faultf(line int, format string, args ...any) error {
	return r.addFault(text.Errorf(line, format, args...))
}

func (r *Reading) addFault(fault *text.LineError) error {
	if len(r.Faults) == maxFaults {
		return text.Errorf(fault.Line, "stopped after %d faults", maxFaults)
	}
	r.Faults = append(r.Faults, fault)
	return nil
}
