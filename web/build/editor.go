package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

const editorChunk = "code.js"

var errNoNPM = errors.New("npm is not on the PATH")

// editor bundles CodeMirror. On a machine without npm it gives an empty chunk, and the page falls back to a text area.
// An npm that fails stops any build, so that a passing network fault is never installed or cached as a lesser page.
func editor() (files, error) {
	dir, err := installPackages()
	if errors.Is(err, errNoNPM) && !*release {
		log.Printf("The page will edit scripts in a plain text area, since %v.", err)
		return files{editorChunk: []byte("export {};\n")}, nil
	}
	if err != nil {
		return nil, fmt.Errorf("the code editor could not be installed: %w", err)
	}
	made, err := esbuild([]string{"web/src/editor/codemirror.ts"}, api.Plugin{Name: "installed packages", Setup: func(b api.PluginBuild) {
		b.OnResolve(api.OnResolveOptions{Filter: `^[^.]`}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if !strings.HasSuffix(args.Importer, ".ts") {
				return api.OnResolveResult{}, nil
			}
			found := b.Resolve(args.Path, api.ResolveOptions{ResolveDir: dir, Kind: args.Kind})
			result := api.OnResolveResult{Path: found.Path, Errors: found.Errors}
			if !found.SideEffects {
				result.SideEffects = api.SideEffectsFalse
			}
			return result, nil
		})
	}})
	if err != nil {
		return nil, err
	}
	licences, err := packageLicences(dir)
	return files{editorChunk: made["codemirror.js"], "code-licences.txt": licences}, err
}

// installPackages returns a folder with the locked packages. The folder is outside the source, which `go install` leaves read-only.
func installPackages() (string, error) {
	manifests, err := read("web/package.json", "web/package-lock.json")
	if err != nil {
		return "", err
	}
	parent, err := cacheFolder("npm")
	if err != nil {
		return "", err
	}
	dir := filepath.Join(parent, fmt.Sprintf("%.8x", sha256.Sum256(manifests["package-lock.json"])))
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	if _, err := exec.LookPath("npm"); err != nil {
		return "", errNoNPM
	}
	scratch, err := os.MkdirTemp(parent, "partial")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	for name, data := range manifests {
		if err := os.WriteFile(filepath.Join(scratch, name), data, 0o666); err != nil {
			return "", err
		}
	}
	npm := exec.Command("npm", "ci", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--fetch-retries=1")
	npm.Dir = scratch
	if out, err := npm.CombinedOutput(); err != nil {
		return "", fmt.Errorf("npm ci: %w\n%s", err, out)
	}
	_ = os.Rename(scratch, dir) // Another build may have been first.
	_, err = os.Stat(dir)
	return dir, err
}

// packageLicences joins the packages' licences, which require a copy to ship with the chunk.
func packageLicences(dir string) (text []byte, err error) {
	modules := filepath.Join(dir, "node_modules")
	for _, pattern := range []string{"@*/*", "[^@.]*"} {
		folders, _ := filepath.Glob(filepath.Join(modules, pattern)) // The pattern is valid.
		for _, folder := range folders {
			licence, err := os.ReadFile(filepath.Join(folder, "LICENSE"))
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "== %s (npm) ==\n\n%s\n", filepath.ToSlash(folder[len(modules)+1:]), licence)
		}
	}
	return text, nil
}
