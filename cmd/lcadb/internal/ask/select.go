package ask

import (
	"errors"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Select declares "lcadb select".
func Select() frame.Declaration {
	return frame.Question{
		Help:   frame.Help{Args: "DB", Example: "lcadb select DB"},
		Answer: func(*frame.Call, []query.ID) error { return errors.ErrUnsupported },
	}
}
