package web

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/strobe/strobe/internal/version"
)

// maxUnusedAge is how long the page of a binary that is no longer used stays in the cache.
const maxUnusedAge = 30 * 24 * time.Hour

// cachedPage finds this binary's page in the user's cache, or builds it there.
func cachedPage(ctx context.Context, announce func(string)) (fs.FS, error) {
	if strings.HasSuffix(strings.TrimSuffix(os.Args[0], ".exe"), ".test") { // Every test run would be a new binary, and minutes more.
		return nil, errors.New("this binary has no page in it; build it with `make build`")
	}
	dir, err := cacheDir()
	if err == nil && !isBuilt(dir) {
		announce("This binary has no page in it, so it is building one into " + dir + ". That takes a few minutes, once.")
		warnWithoutNPM(announce, dir)
		err = build(ctx, version.Module(), dir)
	}
	if err != nil {
		return nil, fmt.Errorf("this binary has no page in it, as one from `make build` would, and cannot build one: %w", err)
	}
	_ = os.Chtimes(dir, time.Now(), time.Now()) // At worst it is built again.
	return os.DirFS(dir), nil
}

// warnWithoutNPM says what the build's own output would, which is shown only if the build fails.
func warnWithoutNPM(announce func(string), dir string) {
	_, err := exec.LookPath("npm")
	if err != nil {
		announce("npm is not on the PATH, so the page will edit scripts in a plain text area. For the code editor, install npm and delete " + dir + ".")
	}
}

func isBuilt(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, stamp))
	return err == nil
}

// cacheDir is named after the binary's contents, since one built in a clone has no version to go by.
func cacheDir() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	binary, err := os.ReadFile(self)
	return filepath.Join(cache, "strobe", "page", fmt.Sprintf("%.8x", sha256.Sum256(binary))), err
}

func build(ctx context.Context, module debug.Module, dir string) error {
	source, err := sourceOf(ctx, module)
	if err != nil {
		return err
	}
	parent := filepath.Dir(dir)
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(parent, "partial")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	if _, err := runGo(ctx, source, "run", "./web/build", scratch); err != nil {
		return err
	}
	prune(parent)
	if err := os.Rename(scratch, dir); err != nil && !isBuilt(dir) { // Another process may have been first.
		return err
	}
	return nil
}

// sourceOf finds the module's folder: where it was compiled, or if -trimpath hid that, in Go's module cache.
func sourceOf(ctx context.Context, module debug.Module) (string, error) {
	_, file, _, _ := runtime.Caller(0)
	source := filepath.Dir(filepath.Dir(file))
	if !filepath.IsAbs(source) {
		cache, err := runGo(ctx, os.TempDir(), "env", "GOMODCACHE")
		if err != nil {
			return "", err
		}
		source = filepath.Join(strings.TrimSpace(string(cache)), module.Path+"@"+module.Version)
	}
	if _, err := os.Stat(source); err != nil {
		return "", fmt.Errorf("its source is not at %s; install it again", source)
	}
	return source, nil
}

func runGo(ctx context.Context, dir string, args ...string) ([]byte, error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, "go", args...)
	// What it builds runs here, whatever the user's shell is set up to build for.
	cmd.Env = append(os.Environ(), "GOWORK=off", "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = dir, &stderr, time.Second
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("go %s: %w\n%s", args[0], err, &stderr)
	}
	return out, err
}

// prune removes the pages that have gone unused for maxUnusedAge.
func prune(parent string) {
	entries, _ := os.ReadDir(parent) // A cache that stays too large does no harm.
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > maxUnusedAge {
			_ = os.RemoveAll(filepath.Join(parent, entry.Name()))
		}
	}
}
