//go:build !linux

package boltfile

import (
	"errors"
	"os"
)

// On macOS and the BSDs, byte locks and flock interfere with each other. On
// Windows a file cannot be replaced under its readers, which a writer needs in
// order to escape a pin. So these systems use the file lock alone.

func hasByteLocks(*os.File) bool { return false }

func lockByte(*os.File, int64, bool) error { return errors.ErrUnsupported }

func unlockByte(*os.File, int64) error { return errors.ErrUnsupported }

func anyLocked(*os.File, int64, int64) bool { return false }
