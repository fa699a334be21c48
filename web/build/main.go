// Build bundles the page: the WebAssembly module, the TypeScript and the styles. It needs no Node.
//
//	go run ./web/build [folder]
package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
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

	"github.com/evanw/esbuild/pkg/api"

	"github.com/strobe/strobe/assets"
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := build(cmp.Or(flag.Arg(0), "web/dist")); err != nil {
		log.Fatal("building the page: ", err)
	}
}

func build(out string) error {
	files := map[string][]byte{"icon.svg": []byte(assets.Icon)}
	if err := errors.Join(module(files), bundle(files)); err != nil {
		return err
	}
	id := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		id.Write(files[name])
	}
	files["build.txt"] = fmt.Appendf(nil, "%.8x", id.Sum(nil))
	files["index.html"] = bytes.ReplaceAll(files["index.html"], []byte("BUILD-ID"), files["build.txt"])
	return write(out, files)
}

func module(files map[string][]byte) error {
	scratch, err := os.MkdirTemp("", "strobe-wasm")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	wasm := filepath.Join(scratch, "strobe.wasm")
	compile := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", wasm, "./wasm")
	compile.Env, compile.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), os.Stderr
	if err := compile.Run(); err != nil {
		return err
	}
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return err
	}
	return read(files, wasm, filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm", "wasm_exec.js"))
}

func read(files map[string][]byte, paths ...string) (err error) {
	for _, path := range paths {
		if files[filepath.Base(path)], err = os.ReadFile(path); err != nil {
			return err
		}
	}
	return nil
}

func bundle(files map[string][]byte) error {
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{"web/src/main.ts", "web/src/frame.ts", "web/src/styles/page.css", "web/src/styles/fonts.css"},
		EntryNames:  "[name]", AssetNames: "[name]", Outdir: "out",
		Bundle: true, Format: api.FormatESModule, Target: api.ES2022, LogLevel: api.LogLevelWarning,
		MinifyWhitespace: true, MinifySyntax: true,
		Loader: map[string]api.Loader{".woff2": api.LoaderFile},
	})
	if len(result.Errors) > 0 {
		return errors.New("the TypeScript or CSS has errors")
	}
	for _, f := range result.OutputFiles {
		files[filepath.Base(f.Path)] = f.Contents
	}
	return read(files, "web/src/index.html", "web/src/canvas.html", "web/src/fonts/OFL.txt")
}

// write replaces the folder's files. What compresses is stored as NAME.gz, which the server sends as it is.
func write(out string, files map[string][]byte) error {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	old, err := filepath.Glob(filepath.Join(out, "[^.]*"))
	for _, path := range old {
		err = errors.Join(err, os.Remove(path))
	}
	for name, data := range files {
		if len(data) > 1024 && filepath.Ext(name) != ".woff2" {
			var packed bytes.Buffer
			w := gzip.NewWriter(&packed)
			_, writeErr := w.Write(data)
			err = errors.Join(err, writeErr, w.Close())
			name, data = name+".gz", packed.Bytes()
		}
		err = errors.Join(err, os.WriteFile(filepath.Join(out, name), data, 0o666))
	}
	return err
}
