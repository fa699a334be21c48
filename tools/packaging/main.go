// Packaging writes a release into dist: a binary for each target, and what goes with them. The page must have been
// built. `make dist` does both.
//
//	go run ./tools/packaging [-version V] [-out folder] [OS/ARCH...]
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/strobe/strobe/internal/manual"
	"github.com/strobe/strobe/tools/packaging/licences"
)

const (
	checksumsFile = "SHA256SUMS"
	serviceUnit   = "strobe.service"
	nativeTarget  = runtime.GOOS + "/" + runtime.GOARCH
)

var (
	version = flag.String("version", "dev", "what the binaries call themselves")
	out     = flag.String("out", "dist", "the `folder` to write")

	defaultTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}
	completions    = map[string]string{"bash": "strobe.bash", "zsh": "_strobe", "fish": "strobe.fish", "powershell": "strobe.ps1"}
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = defaultTargets
	}
	if err := release(targets); err != nil {
		log.Fatal("making the release: ", err)
	}
}

func release(targets []string) error {
	known, err := output(exec.Command("go", "tool", "dist", "list"))
	if err != nil {
		return err
	}
	var programs []licences.Program
	for _, target := range targets {
		if !slices.Contains(strings.Fields(string(known)), target) {
			return fmt.Errorf("%q is not a target, such as %s", target, strings.Join(defaultTargets, " "))
		}
		programs = append(programs, programFor(target))
	}
	if err := clearRelease(); err != nil {
		return err
	}
	for _, p := range programs {
		if _, err := compile(p, *out); err != nil {
			return err
		}
	}
	if err := errors.Join(writeExtras(programs), writeServiceUnit()); err != nil {
		return err
	}
	return writeChecksums()
}

func programFor(target string) licences.Program {
	system, arch, _ := strings.Cut(target, "/")
	return licences.Program{Package: "./cmd/strobe", OS: system, Arch: arch}
}

// clearRelease deletes an earlier release, and refuses a folder that holds anything else.
func clearRelease() error {
	dir := *out
	present, _ := os.ReadDir(dir) // A new folder has nothing.
	if _, err := os.Stat(filepath.Join(dir, checksumsFile)); err != nil && len(present) > 0 {
		return fmt.Errorf("%s holds files, and they are not a release", dir)
	}
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	return write(checksumsFile, nil) // A release that is left half written is still recognised as one.
}

// compile writes a binary that needs no C library, and has no path of this machine in it.
func compile(p licences.Program, dir string) (binary string, err error) {
	binary = filepath.Join(dir, "strobe-"+p.OS+"-"+p.Arch)
	if p.OS == "windows" {
		binary += ".exe"
	}
	log.Print("compiling ", filepath.Base(binary))
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w -X main.version="+*version, "-o", binary, p.Package)
	build.Env = p.Env()
	_, err = output(build)
	return binary, err
}

// writeExtras writes the site and the completions, with a binary that runs here, and then the licences.
func writeExtras(programs []licences.Program) error {
	scratch, err := os.MkdirTemp("", "strobe-native")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	strobe, err := compile(programFor(nativeTarget), scratch)
	if err != nil {
		return err
	}
	if _, err := output(exec.Command(strobe, "manual", "--out", filepath.Join(*out, "site"))); err != nil {
		return err
	}
	for shell, name := range completions {
		script, err := output(exec.Command(strobe, "completion", shell))
		if err := errors.Join(err, write("completions/"+name, script)); err != nil {
			return err
		}
	}
	return writeLicences(programs)
}

// writeLicences writes the licences of the binaries and of the page inside them: its module, its code editor and its
// fonts.
func writeLicences(programs []licences.Program) error {
	text, err := licences.Of(append(programs, licences.WASM)...)
	editor, editorErr := os.ReadFile(filepath.Join(*out, "site", "strobe", "code-licences.txt"))
	fonts, fontsErr := os.ReadFile("web/src/fonts/OFL.txt")
	own, ownErr := os.ReadFile("LICENSE")
	text = slices.Concat(text, editor, []byte("== Inter and JetBrains Mono (fonts) ==\n\n"), fonts)
	return errors.Join(err, editorErr, fontsErr, ownErr, write("THIRD-PARTY-LICENCES.txt", text), write("LICENSE", own))
}

// writeServiceUnit takes the unit from the manual, so that there is only one.
func writeServiceUnit() error {
	page, err := os.ReadFile("docs/hosting.md")
	if err != nil {
		return err
	}
	for _, l := range manual.Listings(page) {
		if l.Title() == serviceUnit {
			return write(serviceUnit, []byte(l.Text))
		}
	}
	return errors.New("docs/hosting.md does not list " + serviceUnit)
}

// writeChecksums lists every file but the site's, as sha256sum does.
func writeChecksums() error {
	var list []byte
	release := os.DirFS(*out)
	err := fs.WalkDir(release, ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "site" {
			return fs.SkipDir
		}
		if err != nil || entry.IsDir() || name == checksumsFile {
			return err
		}
		data, err := fs.ReadFile(release, name)
		list = fmt.Appendf(list, "%x  %s\n", sha256.Sum256(data), name)
		return err
	})
	return errors.Join(err, write(checksumsFile, list))
}

func write(name string, data []byte) error {
	name = filepath.Join(*out, name)
	return errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, data, 0o666))
}

func output(cmd *exec.Cmd) ([]byte, error) {
	cmd.Stderr = os.Stderr
	printed, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w", cmd, err)
	}
	return printed, err
}
