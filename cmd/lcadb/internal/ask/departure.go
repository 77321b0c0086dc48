package ask

import (
	"errors"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Departure declares "lcadb departure".
func Departure() frame.Declaration {
	return frame.Question{
		Help:   frame.Help{Args: "DB", Example: "lcadb departure DB"},
		Answer: func(*frame.Call, []query.ID) error { return errors.ErrUnsupported },
	}
}
