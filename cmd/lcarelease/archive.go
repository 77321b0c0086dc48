package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"path"
	"strings"
	"time"
)

// A member is a file in an archive.
type member struct {
	name string // with slashes
	mode fs.FileMode
	data []byte
}

// modified is the date of every member, so that an archive can be reproduced.
var modified = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// manual returns the README, the documents and the samples, less hidden files.
// The folders under testdata serve only the tests.
func manual(tree fs.FS) ([]member, error) {
	var members []member
	add := func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path.Dir(name) == "testdata":
			return fs.SkipDir
		case entry.IsDir() || strings.HasPrefix(entry.Name(), "."):
			return nil
		}
		data, err := fs.ReadFile(tree, name)
		members = append(members, member{name, 0o644, data})
		return err
	}
	for _, top := range []string{"README.md", "docs", "testdata"} {
		if err := fs.WalkDir(tree, top, add); err != nil {
			return nil, err
		}
	}
	return members, nil
}

// writeTar writes a gzipped tar archive with the members inside folder.
func writeTar(w io.Writer, folder string, members []member) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		header := &tar.Header{Name: path.Join(folder, m.name), Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: modified}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(m.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

// writeZip writes a zip archive with the members inside folder.
func writeZip(w io.Writer, folder string, members []member) error {
	archive := zip.NewWriter(w)
	for _, m := range members {
		header := &zip.FileHeader{Name: path.Join(folder, m.name), Method: zip.Deflate, Modified: modified}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := file.Write(m.data); err != nil {
			return err
		}
	}
	return archive.Close()
}
