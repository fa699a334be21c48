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
	"os/exec"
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
	"github.com/strobe/strobe/web/build/postlink"
)

var release = flag.Bool("release", false, "compress as well as can be, which takes minutes, and fail without the code editor")

var quick = flag.Bool("quick", false, "compress in seconds, for a page that is only served on this machine")

var names = flag.Bool("names", false, "keep the names of the module's functions, for a profiler")

var flags = flag.Bool("flags", false, "print the flags that the module is compiled with, so that a linter can reuse that work")

// files is contents by name, with slashes between folders.
type files = map[string][]byte

func main() {
	log.SetFlags(0)
	flag.Parse()
	if *flags {
		fmt.Println(strings.Join(moduleFlags(), " "))
		return
	}
	if err := build(cmp.Or(flag.Arg(0), "web/dist")); err != nil {
		log.Fatal("building the page: ", err)
	}
}

func build(out string) error {
	steps := []func() (files, error){module, bundle, editor, declarations, notices, poster.Examples, site, course.Site}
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
	id := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if !strings.HasPrefix(name, export.ManualDir+"/") { // A change of wording is no reason for tabs to reload.
			id.Write(all[name])
		}
	}
	all["build.txt"] = fmt.Appendf(nil, "%.8x", id.Sum(nil))
	for name, data := range all {
		if filepath.Ext(name) == ".html" && !strings.Contains(name, "/") {
			all[name] = bytes.ReplaceAll(data, []byte("BUILD-ID"), all["build.txt"])
		}
	}
	return write(out, all)
}

// cold is the packages of the module that neither simulate nor paint. Without inlining they pack a tenth smaller.
var cold = []string{
	"go/...", "text/...", "regexp/...", "log/...", "os/...", "net/...", "archive/...", "encoding/gob", "encoding/xml", "encoding/json",
	"encoding/csv", "image/png", "math/big", "time", "fmt", "reflect", "go.yaml.in/...", "go.starlark.net/syntax", "go.starlark.net/resolve",
	"debug/...", "internal/zstd", "golang.org/x/...", "crypto/internal/fips140/aes/...",
	"go.starlark.net/internal/...", ebiten + "ui", ebiten + "legacyshader", ebiten + "png", ebiten + "vm...",
	own + "internal/analysis/follow", own + "internal/analysis/narration", own + "internal/avr/program", own + "internal/figure",
	own + "internal/merge", own + "parts/plotter", own + "parts/multimeter", own + "parts/custom", own + "render/inside", own + "render/svg",
	ebiten + "shader", ebiten + "shaderir/...", ebiten + "gamepad/...",
	own + "bench/...", own + "run", own + "internal/analysis/diagnose", own + "internal/explain", own + "server/session", own + "internal/spell", own + "internal/workbench/...", own + "wasm/...",
}

const ebiten, own = "github.com/hajimehoshi/ebiten/v2/internal/", "github.com/strobe/strobe/"

func moduleFlags() []string {
	flags := []string{"-trimpath"}
	for _, pattern := range cold {
		flags = append(flags, "-gcflags="+pattern+"=-l")
	}
	return flags
}

func module() (files, error) {
	scratch, err := os.MkdirTemp("", "strobe-wasm")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	wasm := filepath.Join(scratch, "strobe.wasm")
	// Without the commit stamped in it, the module stays the same until its code changes, and so do the caches.
	compile := exec.Command("go", slices.Concat([]string{"build"}, moduleFlags(), []string{"-buildvcs=false", "-ldflags=-w", "-o", wasm, licences.WASM.Package})...)
	compile.Env, compile.Stderr = licences.WASM.Env(), os.Stderr
	if err := compile.Run(); err != nil {
		return nil, err
	}
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, err
	}
	made, err := read(wasm, filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return nil, err
	}
	made["strobe.wasm"], err = postlink.Rewrite(made["strobe.wasm"], *names)
	return made, err
}

// declarations is what the page takes from the Go code before the module runs.
func declarations() (files, error) {
	modules, err := json.Marshal(parts.Builtin.Modules())
	return files{"icon.svg": []byte(assets.Icon), bench.SchemaFile: bench.Schema(), "modules.json": modules}, err
}

// notices goes with the module, which an export hands on.
func notices() (files, error) {
	text, err := licences.Of(licences.WASM)
	return files{"licences.txt": text}, err
}

func read(paths ...string) (all files, err error) {
	all = files{}
	for _, path := range paths {
		if all[filepath.Base(path)], err = os.ReadFile(path); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// cached is a folder that outlasts the build, for what is slow to make.
func cached(name string) (string, error) {
	dir, err := os.UserCacheDir()
	if err != nil {
		dir, _ = filepath.Abs(".tools")
	}
	dir = filepath.Join(dir, "strobe", name)
	return dir, os.MkdirAll(dir, 0o777)
}
