package atomicfile

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

const renamesOpenFiles = false

func ownerOf(fs.FileInfo) (user, group int) { return 0, 0 }

// markInUse has nothing to do here: a file that is open cannot be deleted.
func markInUse(*os.File) error { return nil }

// removeAbandoned deletes a temporary file, or returns [ErrBusy] if it is in use.
func removeAbandoned(name string) error {
	err := os.Remove(name)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return ErrBusy
	}
	return err
}
