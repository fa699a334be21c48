// Build bundles the page: the WebAssembly module, the TypeScript, the styles and the manual. Only the code editor
// needs npm.
//
//	go run ./web/build [-quick | -release] [-names] [folder]
package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/course"
	"github.com/strobe/strobe/internal/export"
	"github.com/strobe/strobe/internal/poster"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/tools/packaging/licences"
)

var release = flag.Bool("release", false, "compress as well as can be, which takes minutes, and fail without the code editor")

var quick = flag.Bool("quick", false, "compress in seconds, for a page that is only served on this machine")

var keepNames = flag.Bool("names", false, "keep the names of the module's functions, for a profiler")

var printFlags = flag.Bool("flags", false, "print the flags that the module is compiled with, so that a linter can reuse that work")

// files is contents by name, with slashes between folders.
type files = map[string][]byte

func main() {
	log.SetFlags(0)
	flag.Parse()
	if *printFlags {
		fmt.Println(strings.Join(moduleFlags(), " "))
		return
	}
	if err := build(cmp.Or(flag.Arg(0), "web/dist")); err != nil {
		log.Fatal("building the page: ", err)
	}
}

func build(out string) error {
	steps := []func() (files, error){module, bundle, editor, declarations, notices, poster.Examples, manualSite, course.Site}
	made, errs := make([]files, len(steps)), make([]error, len(steps))
	var running sync.WaitGroup
	for i, step := range steps {
		running.Go(func() { made[i], errs[i] = step() })
	}
	running.Wait()
	if err := errors.Join(errs...); err != nil {
		return err
	}
	all := files{}
	for _, some := range made {
		maps.Copy(all, some)
	}
	stampBuildID(all)
	return write(out, all)
}

// buildIDFile holds the hash that tells one build of the page from another.
const buildIDFile = "build.txt"

// stampBuildID adds buildIDFile, and puts the same hash into the page's HTML.
func stampBuildID(all files) {
	id := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if !strings.HasPrefix(name, export.ManualDir+"/") { // A change of wording is no reason for tabs to reload.
			id.Write(all[name])
		}
	}
	all[buildIDFile] = fmt.Appendf(nil, "%.8x", id.Sum(nil))
	for name, data := range all {
		if filepath.Ext(name) == ".html" && !strings.Contains(name, "/") {
			all[name] = bytes.ReplaceAll(data, []byte("BUILD-ID"), all[buildIDFile])
		}
	}
}

// declarations is what the page takes from the Go code before the module runs.
func declarations() (files, error) {
	modules, err := json.Marshal(parts.Builtin.Modules())
	return files{"icon.svg": []byte(assets.Icon), bench.SchemaFile: bench.Schema(), "modules.json": modules}, err
}

// notices is the licences of the module's dependencies, which must go wherever the module does.
func notices() (files, error) {
	text, err := licences.Of(licences.WASM)
	return files{"licences.txt": text}, err
}

func read(paths ...string) (all files, err error) {
	all = files{}
	for _, path := range paths {
		all[filepath.Base(path)], err = os.ReadFile(path)
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

// cacheFolder is a folder that outlasts the build, for what is slow to make.
func cacheFolder(name string) (string, error) {
	dir, err := os.UserCacheDir()
	if err != nil {
		dir, _ = filepath.Abs(".tools")
	}
	dir = filepath.Join(dir, "strobe", name)
	return dir, os.MkdirAll(dir, 0o777)
}
