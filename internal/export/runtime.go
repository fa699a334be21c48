// Package export writes static folders that play benches from any file server, under any path, with no Strobe server.
//
// A plain server neither compresses nor knows WebAssembly's type. So every file is written uncompressed, except the
// module, which stays gzipped and is unpacked by the page.
package export

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strobe/strobe/internal/atomicfile"
)

const (
	module = "strobe.wasm.gz"
	// staticTag tells the page that it has no server behind it.
	staticTag = `<meta name="strobe-static" />`
	// manifest lists a runtime's files, so that a later export can delete those that it no longer needs.
	manifest = "files.txt"
)

// writeRuntime writes the built page into a folder of its own, from which embed.js, embed.html and index.html all work.
// It replaces an earlier runtime there, and leaves the files that have not changed as they are.
func writeRuntime(page fs.FS, dir string) error {
	files, err := unpack(page)
	if err != nil {
		return err
	}
	if files[module] == nil || files["embed.js"] == nil {
		return errors.New("the page has not been built; run `make build`")
	}
	files["index.html"] = bytes.Replace(files["index.html"], []byte("<title>"), []byte(staticTag+"<title>"), 1)

	earlier, err := os.ReadFile(filepath.Join(dir, manifest))
	present, _ := os.ReadDir(dir) // A new folder has nothing.
	if err != nil && len(present) > 0 {
		return fmt.Errorf("%s holds files that Strobe did not write", dir)
	}
	names := slices.Sorted(maps.Keys(files))
	for name := range strings.FieldsSeq(string(earlier)) {
		if files[name] == nil && filepath.IsLocal(name) {
			_ = os.Remove(filepath.Join(dir, name)) // The file may be gone already.
		}
	}
	// The list goes first, so that a folder left half written is still recognized as Strobe's.
	if err := writeFiles(dir, map[string][]byte{manifest: []byte(strings.Join(names, "\n") + "\n")}); err != nil {
		return err
	}
	return writeFiles(dir, files)
}

// unpack reads the built page, in which what compresses is stored as NAME.gz and NAME.br.
func unpack(page fs.FS) (map[string][]byte, error) {
	files := map[string][]byte{}
	return files, fs.WalkDir(page, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if strings.HasPrefix(entry.Name(), ".") || path.Ext(name) == ".br" {
			return nil
		}
		data, err := fs.ReadFile(page, name)
		plain, packed := strings.CutSuffix(name, ".gz")
		if err != nil || !packed || name == module {
			files[name] = data
			return err
		}
		r, err := gzip.NewReader(bytes.NewReader(data))
		if err == nil {
			files[plain], err = io.ReadAll(r)
		}
		return err
	})
}

// writeFiles writes files, by their paths within dir, but for those that are there already and the same.
func writeFiles(dir string, files map[string][]byte) error {
	for name, data := range files {
		file := filepath.Join(dir, filepath.FromSlash(name))
		if before, err := os.ReadFile(file); err == nil && bytes.Equal(before, data) {
			continue
		}
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			return err
		}
		if err := atomicfile.Write(file, data); err != nil {
			return err
		}
	}
	return nil
}
