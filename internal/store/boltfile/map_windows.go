package boltfile

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

// MapOutlivesTx is false because Windows cannot put other pages in the place of
// a view of a file.
const MapOutlivesTx = false

// mapFile maps size bytes. A read-only map cannot reach past the end of the file.
func mapFile(f *os.File, size int) (*mapping, error) {
	section, err := windows.CreateFileMapping(windows.Handle(f.Fd()), nil, windows.PAGE_READONLY, 0, 0, nil)
	if err != nil {
		return nil, os.NewSyscallError("CreateFileMapping", err)
	}
	address, err := windows.MapViewOfFile(section, windows.FILE_MAP_READ, 0, 0, uintptr(size))
	_ = windows.CloseHandle(section) // the view keeps the section
	if err != nil {
		return nil, os.NewSyscallError("MapViewOfFile", err)
	}
	start := *(**byte)(unsafe.Pointer(&address)) // it lies outside the Go heap
	return &mapping{data: unsafe.Slice(start, size)}, nil
}

func (m *mapping) unmap() {
	_ = windows.UnmapViewOfFile(uintptr(unsafe.Pointer(&m.data[0]))) // it was only read
}
