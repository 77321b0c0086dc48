package ask

import (
	"errors"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/query"
)

// Relatives declares "lcadb relatives".
func Relatives() frame.Declaration {
	return frame.Question{
		Help:   frame.Help{Args: "DB", Example: "lcadb relatives DB"},
		Answer: func(*frame.Call, []query.ID) error { return errors.ErrUnsupported },
	}
}
