package pipeline

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// preferHugePages asks for a large table to be backed by huge pages. Faulting it
// in 4 KiB at a time takes longer than computing it.
func preferHugePages(t triangle) {
	if 2*len(t) < 2*hugePage {
		return
	}
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&t[0])), 2*len(t))     //nolint:gosec // The same memory, never read as bytes.
	skip := -uintptr(unsafe.Pointer(&t[0])) % uintptr(os.Getpagesize()) //nolint:gosec // Only the alignment is taken.
	_ = unix.Madvise(bytes[skip:], unix.MADV_HUGEPAGE)                  // A refusal costs only time.
}
