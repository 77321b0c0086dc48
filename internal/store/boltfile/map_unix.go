//go:build unix

package boltfile

import (
	"errors"
	"math"
	"os"
	"runtime"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// MapOutlivesTx says that the bytes of a transaction can be read without a fault
// after it has ended, for as long as the [Tx] is reachable. They then mean nothing.
const MapOutlivesTx = true

// mapFile maps at least size bytes, with room for the file to grow.
func mapFile(f *os.File, size int) (*mapping, error) {
	const leastRoom = 4 << 20
	length := uintptr(size + min(max(size/4, leastRoom), math.MaxInt-size))
	mmap := func() (unsafe.Pointer, error) {
		return unix.MmapPtr(int(f.Fd()), 0, nil, length, unix.PROT_READ, unix.MAP_SHARED)
	}
	start, err := mmap()
	if errors.Is(err, unix.ENOMEM) {
		// Released maps may be waiting for the collector, and then for their cleanups.
		runtime.GC()
		time.Sleep(10 * time.Millisecond)
		start, err = mmap()
	}
	if err != nil {
		return nil, err
	}

	m := &mapping{data: unsafe.Slice((*byte)(start), length)}
	_ = unix.Madvise(m.data, unix.MADV_RANDOM) // it is only advice
	runtime.AddCleanup(m, func(start unsafe.Pointer) { _ = unix.MunmapPtr(start, length) }, start)
	return m, nil
}

// unmap lets go of the file at once, but keeps the addresses, which now read as
// zeros. A query that has outlived its view may still be reading them. They are
// freed when m can no longer be reached.
func (m *mapping) unmap() {
	// After a failure the file stays mapped until then, which is harmless.
	_, _ = unix.MmapPtr(-1, 0, unsafe.Pointer(&m.data[0]), uintptr(len(m.data)),
		unix.PROT_READ, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_FIXED)
	runtime.KeepAlive(m)
}
