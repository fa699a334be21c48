package export

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// ManualDir is the folder of the built page that holds the manual.
const ManualDir = "manual"

// WithoutManual hides the manual in the built page, since an export of benches does not need it.
func WithoutManual(page fs.FS) fs.FS { return withoutManual{page} }

type withoutManual struct{ fs.FS }

func (page withoutManual) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(page.FS, name)
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return path.Join(name, e.Name()) == ManualDir }), err
}

// Manual writes the manual as a site of its own, with the runtime that plays its benches. The folder must be empty,
// or hold an earlier manual.
func Manual(page fs.FS, dir string) error {
	if _, err := fs.Stat(page, ManualDir); err != nil {
		return errors.New("the page has not been built; run `make build`")
	}
	site, _ := fs.Sub(page, ManualDir) // The name is valid.
	files, err := unpack(site)
	if err != nil {
		return err
	}
	for name, data := range files {
		if path.Ext(name) == ".html" {
			// On a server the runtime is in the manual's parent folder; in an export it is in a subfolder. Quotes in
			// text are escaped, so only attributes match.
			top := `="` + strings.Repeat("../", strings.Count(name, "/"))
			files[name] = bytes.ReplaceAll(data, []byte(top+"../"), []byte(top+runtimeDir+"/"))
		}
	}

	present, _ := os.ReadDir(dir) // A new folder has nothing.
	index, _ := os.ReadFile(filepath.Join(dir, "index.html"))
	// A name that starts with a dot belongs to the web host, such as .git or .nojekyll.
	visible := slices.ContainsFunc(present, func(e fs.DirEntry) bool { return !strings.HasPrefix(e.Name(), ".") })
	if visible && !bytes.Contains(index, []byte(`content="strobe manual"`)) {
		return fmt.Errorf("%s holds files that strobe manual did not write; give it a folder of its own", dir)
	}
	// The index goes first, so that a folder left half written is still recognized as Strobe's.
	if err := writeFiles(dir, map[string][]byte{"index.html": files["index.html"]}); err != nil {
		return err
	}
	if err := writeRuntime(WithoutManual(page), filepath.Join(dir, runtimeDir)); err != nil {
		return err
	}
	return writeFiles(dir, files)
}
