package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/andybalholm/brotli"
)

const (
	// Brotli's quickQuality packs the module in a few seconds. Its usualQuality takes under a minute, and is the lowest
	// that models the context of each byte, which saves a tenth. The best takes minutes.
	quickQuality, usualQuality = 5, 10
	// windowBits gives the widest window that browsers take.
	windowBits = 24
	// Packing a file of minCachedBytes or more is cached. The cache keeps the maxCachedFiles that were used last.
	minCachedBytes = 1 << 20
	maxCachedFiles = 12
)

// write replaces the folder's files. What compresses is stored as NAME.gz and NAME.br, which the server sends as they are.
func write(out string, all files) error {
	err := removeOldPage(out)
	if err != nil {
		return err
	}
	quality := usualQuality
	switch {
	case *release:
		quality = brotli.BestCompression
	case *quick:
		quality = quickQuality
	}
	packers := map[string]func(io.Writer) io.WriteCloser{
		".gz": func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) },
		".br": func(w io.Writer) io.WriteCloser {
			return brotli.NewWriterOptions(w, brotli.WriterOptions{Quality: quality, LGWin: windowBits})
		},
	}
	for name, data := range all {
		if !compresses(name, data) {
			err = errors.Join(err, store(filepath.Join(out, name), data))
		}
	}
	var running sync.WaitGroup
	errs := make(chan error, 2*len(all))
	for suffix, packer := range packers {
		running.Go(func() {
			for name, data := range all {
				if compresses(name, data) {
					errs <- store(filepath.Join(out, name+suffix), packOnce(data, fmt.Sprint(quality, suffix), packer))
				}
			}
		})
	}
	running.Wait()
	close(errs)
	for e := range errs {
		err = errors.Join(err, e)
	}
	return err
}

// removeOldPage empties the folder, unless it holds something other than a built page.
func removeOldPage(out string) error {
	old, err := filepath.Glob(filepath.Join(out, "[^.]*"))
	_, noBuildID := os.Stat(filepath.Join(out, buildIDFile))
	if len(old) > 0 && noBuildID != nil {
		return fmt.Errorf("%s holds files, and they are not a built page", out)
	}
	for _, name := range old {
		err = errors.Join(err, os.RemoveAll(name))
	}
	return err
}

func compresses(name string, data []byte) bool {
	return len(data) > 1024 && !slices.Contains([]string{".woff2", ".png"}, path.Ext(name))
}

func store(name string, data []byte) error {
	return errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, data, 0o666))
}

func pack(data []byte, packer func(io.Writer) io.WriteCloser) []byte {
	var packed bytes.Buffer
	w := packer(&packed)
	_, _ = w.Write(data) // A buffer takes all.
	_ = w.Close()
	return packed.Bytes()
}

// packOnce is pack through the cache. A cache that fails costs only time.
func packOnce(data []byte, method string, packer func(io.Writer) io.WriteCloser) []byte {
	if len(data) < minCachedBytes {
		return pack(data, packer)
	}
	dir, _ := cacheFolder("packed")
	name := filepath.Join(dir, fmt.Sprintf("%.16x-%s", sha256.Sum256(data), method))
	if packed, err := os.ReadFile(name); err == nil {
		_ = os.Chtimes(name, time.Now(), time.Now())
		return packed
	}
	packed := pack(data, packer)
	partial := fmt.Sprint(name, ".", os.Getpid())
	if err := os.WriteFile(partial, packed, 0o666); err == nil {
		_ = os.Rename(partial, name)
	}
	prune(dir)
	return packed
}

func prune(dir string) {
	entries, _ := os.ReadDir(dir)
	var infos []os.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			infos = append(infos, info)
		}
	}
	slices.SortFunc(infos, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, info := range infos[min(maxCachedFiles, len(infos)):] {
		_ = os.Remove(filepath.Join(dir, info.Name()))
	}
}
