package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// Permission bits.
const (
	// Private is the mode to create a file with, before [ShareLike]. Whoever opens
	// a file keeps it through any later change of its mode.
	Private   fs.FileMode = 0o600
	readWrite fs.FileMode = 0o666
	ownerBits fs.FileMode = 0o700
	otherBits fs.FileMode = 0o007

	groupShift = 3
)

// An access says who may use a file. Windows has neither ids nor, apart from the
// owner's right to write, permission bits.
type access struct {
	user, group int
	mode        fs.FileMode
}

func accessOf(info fs.FileInfo) access {
	user, group := ownerOf(info)
	return access{user: user, group: group, mode: info.Mode().Perm()}
}

// accessForCopy returns the access for a new file that holds what original does.
func accessForCopy(original fs.FileInfo) access {
	a := accessOf(original)
	a.mode = a.mode&readWrite | Private
	return a
}

// modeFor returns the most that a file of some group may allow without admitting
// anyone whom a keeps out. The members of another group may or may not be in a's,
// so they get only what both its group and everyone else have.
func (a access) modeFor(group int) fs.FileMode {
	if group == a.group {
		return a.mode
	}
	common := a.mode & (a.mode >> groupShift) & otherBits
	return a.mode&ownerBits | common<<groupShift | common
}

// limitedBy returns a without the rights that limit denies to all but the owner.
func (a access) limitedBy(limit access) access {
	a.mode &= limit.modeFor(a.group) | ownerBits
	return a
}

// grant gives a private file as much of an access as the system allows, and
// returns what the file then has. Its owner can always read and write it.
//
// The group goes first, so that the mode never applies to the wrong one. The owner
// goes last, since a file that has been given away may be beyond changing.
func grant(file *os.File, want access) (access, error) {
	got, err := currentAccess(file)
	if err != nil {
		return access{}, err
	}
	if got.group != want.group && file.Chown(-1, want.group) == nil {
		got.group = want.group
	}
	if err := setMode(file, want.modeFor(got.group)|Private); err != nil {
		return access{}, err
	}
	if got.user != want.user {
		_ = file.Chown(want.user, -1) // the result shows a refusal
	}
	return currentAccess(file)
}

func currentAccess(file *os.File) (access, error) {
	info, err := file.Stat()
	if err != nil {
		return access{}, err
	}
	return accessOf(info), nil
}

// setMode is Chmod, but accepts a file system whose modes are fixed, such as FAT.
func setMode(file *os.File, mode fs.FileMode) error {
	err := file.Chmod(mode)
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, fs.ErrPermission) {
		return nil
	}
	return err
}

// ShareLike gives a [Private] file the owner, group and permissions of the one
// that it will be a copy of, as far as the system allows.
func ShareLike(file *os.File, original fs.FileInfo) error {
	_, err := grant(file, accessForCopy(original))
	return err
}

// String returns the owner, the group and the mode, as in "33:33 -rw-r-----".
func (a access) String() string { return fmt.Sprintf("%d:%d %v", a.user, a.group, a.mode) }
