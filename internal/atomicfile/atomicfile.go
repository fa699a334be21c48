// Package atomicfile replaces a file all at once, so that a failure or an interruption leaves what it held.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// File is the new contents of a file, kept beside it until [File.Commit].
type File struct {
	*os.File
	target string // Empty for a device or a pipe, which is written in place.
}

// Create starts a file. It fails at once wherever [os.Create] would.
func Create(name string) (*File, error) {
	info, err := os.Stat(name)
	exists := err == nil
	// /dev/stdout may stand for a plain file, which the shell holds open.
	isDescriptor := strings.HasPrefix(name, "/dev/std") || strings.HasPrefix(name, "/dev/fd/")
	if exists && (!info.Mode().IsRegular() || isDescriptor) {
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_TRUNC, 0)
		return &File{File: file}, err
	}
	target, mode := name, fs.FileMode(0o666)
	if exists {
		old, err := os.OpenFile(name, os.O_WRONLY, 0) // A file that is read-only stays so.
		if err != nil {
			return nil, err
		}
		_ = old.Close() // Nothing was written.
		mode = info.Mode().Perm()
		if target, err = filepath.EvalSymlinks(name); err != nil {
			return nil, err
		}
	}
	file, err := os.OpenFile(filepath.Join(filepath.Dir(target), ".strobe-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: errors.Unwrap(err)}
	}
	if exists {
		_ = file.Chmod(mode) // This undoes the umask, where the file system has modes at all.
	}
	return &File{file, target}, nil
}

// Commit closes the file and puts it in its place.
func (f *File) Commit() error {
	err := f.Close()
	if f.target == "" {
		return err
	}
	if err == nil {
		err = os.Rename(f.Name(), f.target)
	}
	if err != nil {
		f.Discard()
	}
	return err
}

// Discard drops the new contents. After [File.Commit] it does nothing.
func (f *File) Discard() {
	_ = f.Close() // The contents are not wanted.
	if f.target != "" {
		_ = os.Remove(f.Name())
	}
}

// Finish writes the last of the contents, and commits them.
func (f *File) Finish(data []byte) error {
	if _, err := f.Write(data); err != nil {
		f.Discard()
		return err
	}
	return f.Commit()
}

// Write is [os.WriteFile], all at once.
func Write(name string, data []byte) error {
	f, err := Create(name)
	if err != nil {
		return err
	}
	return f.Finish(data)
}
