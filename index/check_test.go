package index_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/lcadb/lcadb/index"
)

func TestCheckTextAtItsBounds(t *testing.T) {
	wants := map[int]error{0: index.ErrInvalid, 1: nil, index.MaxName: nil, index.MaxName + 1: index.ErrLimit}
	for length, want := range wants {
		if err := index.CheckText("name", strings.Repeat("x", length)); !errors.Is(err, want) {
			t.Errorf("%d bytes: got %v, want %v", length, err, want)
		}
	}
}
