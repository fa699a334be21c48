package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strobe/strobe/tools/packaging/licences"
	"github.com/strobe/strobe/web/build/postlink"
)

// coldPackages is the packages of the module that neither simulate nor paint. Without inlining they pack a tenth smaller.
var coldPackages = []string{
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
	for _, pattern := range coldPackages {
		flags = append(flags, "-gcflags="+pattern+"=-l")
	}
	return flags
}

// module compiles the WebAssembly module, and gives it with Go's script that starts it.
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
	made["strobe.wasm"], err = postlink.Rewrite(made["strobe.wasm"], *keepNames)
	return made, err
}
