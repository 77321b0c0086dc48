package ask

import (
	"errors"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Lint declares "lcadb lint".
func Lint() frame.Declaration {
	return frame.Question{
		Help:   frame.Help{Args: "DB", Example: "lcadb lint DB"},
		Answer: func(*frame.Call, []query.ID) error { return errors.ErrUnsupported },
	}
}
