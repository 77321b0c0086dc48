package text

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
)

var errArchive = errors.New("this is an archive; unpack it and name one file")

// An Archive is the files of a tar or zip archive, or of a folder.
type Archive struct {
	// Each visits the regular files in the archive's order, and can be called once.
	// A name has slashes. A file can be opened only during its visit.
	Each func(visit func(name string, open func() (io.ReadCloser, error)) error) error
}

// A tar header has this magic word, which ends at tarMagicEnd.
const (
	tarMagic    = "ustar"
	tarMagicEnd = 262
)

func isTar(head string) bool {
	return len(head) == tarMagicEnd && strings.HasSuffix(head, tarMagic) && strings.Contains(head, "\x00")
}

func tarArchive(r io.Reader) *Archive {
	return &Archive{Each: func(visit func(string, func() (io.ReadCloser, error)) error) error {
		files := tar.NewReader(r)
		open := func() (io.ReadCloser, error) { return io.NopCloser(&unpacker{files, "tar"}), nil }
		for {
			header, err := files.Next()
			if errors.Is(err, io.EOF) {
				_, err = io.Copy(io.Discard, r) // a checksum of the compression may follow
				return err
			}
			if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
				return damaged("tar", err)
			}
			if header.Typeflag != tar.TypeReg {
				continue
			}
			if err := visit(header.Name, open); err != nil {
				return err
			}
		}
	}}
}

func zipArchive(z *zip.Reader, size int64) *Archive {
	return &Archive{Each: func(visit func(string, func() (io.ReadCloser, error)) error) error {
		for _, f := range z.File {
			if !f.Mode().IsRegular() {
				continue
			}
			if err := visit(f.Name, func() (io.ReadCloser, error) { return openMember(f, size) }); err != nil {
				return err
			}
		}
		return nil
	}}
}

// Folder returns the files that lie directly in a folder.
func Folder(path string) *Archive {
	return &Archive{Each: func(visit func(string, func() (io.ReadCloser, error)) error) error {
		entries, err := os.ReadDir(path)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if entry.IsDir() {
				continue
			}
			open := func() (io.ReadCloser, error) { return os.Open(filepath.Join(path, entry.Name())) }
			if err := visit(entry.Name(), open); err != nil {
				return err
			}
		}
		return nil
	}}
}
