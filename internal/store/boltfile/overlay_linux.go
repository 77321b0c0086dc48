package boltfile

import "golang.org/x/sys/unix"

// A container's files lie on an overlay file system. The first open for writing
// copies a file of the image up into the container's own layer. The copy keeps the
// inode number, but a descriptor from before goes on mapping the original, where
// no commit will ever show. The time of birth tells the two apart.

// overlayBirth returns when the file at path was made, in nanoseconds. It returns 0
// if that is not known, or the file is not on an overlay.
func overlayBirth(path string) int64 {
	var fs unix.Statfs_t
	if unix.Statfs(path, &fs) != nil || uint32(fs.Type) != unix.OVERLAYFS_SUPER_MAGIC {
		return 0
	}
	var stat unix.Statx_t
	if unix.Statx(unix.AT_FDCWD, path, 0, unix.STATX_BTIME, &stat) != nil || stat.Mask&unix.STATX_BTIME == 0 {
		return 0
	}
	return stat.Btime.Sec*1e9 + int64(stat.Btime.Nsec)
}
