package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/strobe/strobe/internal/atomicfile"
)

// Backup copies a data folder, which a server may be using, into a new one. The copy is checked before it gets its name.
func Backup(ctx context.Context, dir, out string) error {
	const attempts = 10
	return intoNewFolder(dir, out, func(scratch string) (err error) {
		for range attempts {
			if err := errors.Join(ctx.Err(), os.RemoveAll(scratch)); err != nil {
				return err
			}
			// The server may remove a block or a session while they are copied. The check shows it.
			if err = copyStore(dir, scratch); err == nil {
				err = inspect(scratch)
			}
			if err == nil {
				return nil
			}
		}
		if damage := inspect(dir); damage != nil {
			return damage
		}
		return err
	})
}

// intoNewFolder calls fill with a scratch folder, and renames that to out if fill succeeds. dir is the data folder.
func intoNewFolder(dir, out string, fill func(scratch string) error) error {
	if _, err := os.Stat(filepath.Join(dir, "jetstream")); err != nil {
		return fmt.Errorf("%s is not a data folder: %w", dir, err)
	}
	out = filepath.Clean(out)
	if isWithin(out, dir) {
		return fmt.Errorf("%s is inside the data folder, and would be lost with it; name a folder outside %s", out, dir)
	}
	entries, err := os.ReadDir(out)
	emptyOrAbsent := len(entries) == 0 && (err == nil || errors.Is(err, fs.ErrNotExist))
	if !emptyOrAbsent {
		return fmt.Errorf("%s exists already; name a new folder", out)
	}
	if err := os.MkdirAll(filepath.Dir(out), 0o700); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(out), ".strobe-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // It is gone if all went well.
	if err := fill(scratch); err != nil {
		return err
	}
	_ = os.Remove(out) // It is empty, or not there.
	return os.Rename(scratch, out)
}

// isWithin reports whether a path, which need not exist yet, is the folder or lies below it. It follows symbolic links.
func isWithin(path, folder string) bool {
	wanted, err := os.Stat(folder)
	if err != nil {
		return false
	}
	path, _ = filepath.Abs(path) // Without a working directory, the write that follows fails too.
	for {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			path = resolved
		}
		if info, err := os.Stat(path); err == nil && os.SameFile(info, wanted) {
			return true
		}
		if path == filepath.Dir(path) {
			return false
		}
		path = filepath.Dir(path)
	}
}

// copyStore copies what describes the blocks before the blocks, so that the copy is as a crash would have left the folder.
func copyStore(dir, out string) error {
	var first, blocks []string
	for _, root := range []string{"ledger", "jetstream"} {
		err := fs.WalkDir(os.DirFS(dir), root, func(name string, entry fs.DirEntry, err error) error {
			switch {
			case errors.Is(err, fs.ErrNotExist):
				return nil
			case err != nil:
				return err
			case entry.IsDir():
				return os.MkdirAll(filepath.Join(out, name), 0o700)
			case filepath.Ext(name) == ".blk":
				blocks = append(blocks, name)
			case entry.Name()[0] != '.':
				first = append(first, name)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	for _, name := range append(first, blocks...) {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err == nil {
			err = atomicfile.Write(filepath.Join(out, name), data)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}
