package boltfile

import (
	"os"
	"reflect"
	"testing"
	"unsafe"

	bolt "go.etcd.io/bbolt"

	"github.com/lcadb/lcadb/internal/store/atomicfile"
)

func set[T any](t *testing.T, variable *T, value T) {
	old := *variable
	*variable = value
	t.Cleanup(func() { *variable = old })
}

// UseMap gives writable files the smallest map of at least this size.
func UseMap(t *testing.T, size int64) {
	set(t, &largeMap, size)
	set(t, &smallMap, size)
}

// CloseToRename takes the path of systems that cannot replace an open file.
func CloseToRename(t *testing.T) {
	WithoutPins(t)
	set(t, &closeToRename, true)
}

// WithoutPins takes the path of systems that have only the file lock.
func WithoutPins(t *testing.T) { set(t, &withoutByteLocks, true) }

// RefuseRenames makes every failed rename look like one of a file that is open.
func RefuseRenames(t *testing.T) { set(t, &refusedAsOpen, func(error) bool { return true }) }

// A Write is a call by which bbolt is about to change a file.
type Write struct {
	Data   []byte
	Offset int64
	// FailSync makes the sync fail, if one comes before the next write.
	FailSync func()
}

// IsMeta reports whether this is the write that commits.
func (w Write) IsMeta() bool { return w.Offset < 2*pageSize }

func field[T any](v reflect.Value) *T { return (*T)(unsafe.Pointer(v.UnsafeAddr())) }

// BeforeWrite has files opened from now on call hook, whose error fails the
// write. The function returned undoes FailSync.
func BeforeWrite(t *testing.T, hook func(Write) error) (restoreSync func()) {
	closed, err := os.Open(t.TempDir())
	if err != nil || closed.Close() != nil {
		t.Fatal("no closed file to fail a sync with:", err)
	}
	undo := func() {}
	restoreSync = func() { undo(); undo = func() {} }
	set(t, &onOpen, func(b *bolt.DB) {
		fields := reflect.ValueOf(b).Elem()
		writeAt := field[func([]byte, int64) (int, error)](fields.FieldByName("ops").FieldByName("writeAt"))
		file := field[*os.File](fields.FieldByName("file"))
		write, sound := *writeAt, *file
		failSync := func() { *file, undo = closed, func() { *file = sound } }
		*writeAt = func(data []byte, offset int64) (int, error) {
			restoreSync()
			if err := hook(Write{data, offset, failSync}); err != nil {
				return 0, err
			}
			return write(data, offset)
		}
	})
	return restoreSync
}

// BeforeSwap calls hook before each sync and rename that puts a replacement in
// place. Its error fails that step.
func BeforeSwap(t *testing.T, hook func(step string) error) {
	set(t, &atomicfile.SyncFile, func(f *os.File) error {
		step := "sync file"
		if info, err := f.Stat(); err == nil && info.IsDir() {
			step = "sync folder"
		}
		if err := hook(step); err != nil {
			return err
		}
		return f.Sync()
	})
	set(t, &atomicfile.RenameFile, func(from, to string) error {
		if err := hook("rename"); err != nil {
			return err
		}
		return os.Rename(from, to)
	})
}
