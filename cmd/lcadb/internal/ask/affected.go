package ask

import (
	"errors"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Affected declares "lcadb affected".
func Affected() frame.Declaration {
	return frame.Question{
		Help:   frame.Help{Args: "DB", Example: "lcadb affected DB"},
		Answer: func(*frame.Call, []query.ID) error { return errors.ErrUnsupported },
	}
}
