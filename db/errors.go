package db

import (
	"errors"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/db/internal/snapshot"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query"
)

// The classes of error, for errors.Is. Those of packages query, build and index
// are here too, under the same names.
var (
	// ErrUnknownVertex means that a name fits no vertex, or several. The error
	// is a *query.UnknownError, *query.AmbiguousError or *query.ReplacedError.
	ErrUnknownVertex = query.ErrUnknownVertex
	// ErrCycle means that a change would make a vertex its own proper
	// ancestor. The error is a *build.CycleError, which carries the cycles.
	ErrCycle = build.ErrCycle
	// ErrInvalid means that a record, an edit or an option makes no sense.
	ErrInvalid = index.ErrInvalid
	// ErrLimit means that something is past a documented limit.
	ErrLimit = index.ErrLimit

	// ErrInvalidID means that an id is query.None, or came from another view.
	ErrInvalidID = query.ErrInvalidID
	// ErrNoWeights means that a weighted path was asked of a graph in which no
	// edge has a weight.
	ErrNoWeights = query.ErrNoWeights
	// ErrNotPedigree means that a coefficient was asked of a vertex with an
	// ancestor that has more than two parents or lies on a cycle. The error is
	// ErrInvalid too.
	ErrNotPedigree = query.ErrNotPedigree

	// ErrLocked means that another handle holds the file.
	ErrLocked = index.ErrLocked
	// ErrReadOnly means that a read-only handle was asked to write.
	ErrReadOnly = index.ErrReadOnly
	// ErrCorrupt means that a database or a snapshot is damaged.
	ErrCorrupt = index.ErrCorrupt
	// ErrNotDatabase means that a file is empty or is something else.
	ErrNotDatabase = index.ErrNotDatabase
	// ErrNewerFormat means that a later release wrote the file.
	ErrNewerFormat = index.ErrNewerFormat

	// ErrCorruptSnapshot is ErrCorrupt where the damage lies in a snapshot, not
	// in the database.
	ErrCorruptSnapshot = snapshot.ErrDamaged
	// ErrNotSnapshot means that a stream does not begin as a snapshot does.
	// Damage can look the same, so the error is ErrCorruptSnapshot too.
	ErrNotSnapshot = snapshot.ErrNotSnapshot
	// ErrNeedsFull means that the change log no longer reaches back far enough
	// for a delta.
	ErrNeedsFull = snapshot.ErrNeedsFull
	// ErrWrongBase means that a delta was made from another state than that of
	// the database.
	ErrWrongBase = errors.New("the delta does not apply")

	// ErrClosed means that a handle, a view or a batch was used after its end.
	ErrClosed = query.ErrClosed
	// ErrNested means that a handle was asked to change or close from inside
	// one of its own views or updates.
	ErrNested = errors.New("a database cannot be changed or closed from inside its own View or Update")
)
