package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"time"

	"cbtcdata/internal/output"
)

// member is one file in an archive.
type member struct {
	name string
	mode fs.FileMode
	data []byte
}

// stamp is the time of every member, so that archives are reproducible.
var stamp = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// pack puts the members in one folder, in the archive that the platform opens
// without further programs.
func pack(p platform, release string, members []member) (output.File, error) {
	folder := "cbtcdata-" + release + "-" + p.os + "-" + p.arch
	extension, write := ".tar.gz", writeTarGz
	if p.os == "windows" {
		extension, write = ".zip", writeZip
	}
	var archive bytes.Buffer
	err := write(&archive, folder, members)
	return output.File{Name: folder + extension, Data: archive.Bytes()}, err
}

func writeTarGz(w io.Writer, folder string, members []member) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		header := &tar.Header{Name: folder + "/" + m.name, Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: stamp}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(m.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, folder string, members []member) error {
	archive := zip.NewWriter(w)
	for _, m := range members {
		header := &zip.FileHeader{Name: folder + "/" + m.name, Method: zip.Deflate, Modified: stamp}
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
