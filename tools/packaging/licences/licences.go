// Package licences gathers the notices of the Go code that goes into a program, which must go wherever it does.
package licences

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Program is a package and what it is built for.
type Program struct{ Package, OS, Arch string }

// WASM is the program that runs in the browser.
var WASM = Program{Package: "./wasm", OS: "js", Arch: "wasm"}

// Env is the environment in which the go command builds it.
func (p Program) Env() []string {
	return append(os.Environ(), "GOOS="+p.OS, "GOARCH="+p.Arch, "CGO_ENABLED=0")
}

var notice = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([-_.](md|txt|[a-z]+\.txt))?$`)

// Of returns the notices of Go and of every module that any of the programs links, Strobe included. A module without one
// is an error.
func Of(programs ...Program) (text []byte, err error) {
	folders := map[string][]string{} // By module: its own, and then those of its packages, which may have notices too.
	for _, p := range programs {
		list := exec.Command("go", "list", "-deps", "-f",
			"{{with .Module}}{{.Path}} {{.Version}}\t{{.Dir}}{{else}}Go\t{{.Root}}{{end}}\t{{.Dir}}", p.Package)
		list.Env, list.Stderr = p.Env(), os.Stderr
		out, err := list.Output()
		if err != nil {
			return nil, fmt.Errorf("listing what %s links: %w", p.Package, err)
		}
		for line := range strings.Lines(string(out)) {
			fields := strings.Split(strings.TrimSpace(line), "\t")
			module, top := strings.TrimSpace(fields[0]), fields[1]
			if folders[module] == nil {
				folders[module] = []string{top}
			}
			for dir := fields[2]; module != "Go" && len(dir) > len(top); dir = filepath.Dir(dir) {
				folders[module] = append(folders[module], dir)
			}
		}
	}
	for _, module := range slices.Sorted(maps.Keys(folders)) {
		notices, err := noticesIn(folders[module])
		if err != nil {
			return nil, err
		}
		if notices == "" && module == "Go" { // Some distributions move the file away.
			notices = "Copyright The Go Authors, under the BSD licence at https://go.dev/LICENSE\n"
		}
		if notices == "" {
			return nil, fmt.Errorf("%s has no licence file", module)
		}
		text = fmt.Appendf(text, "== %s ==\n\n%s\n", module, notices)
	}
	return text, nil
}

// noticesIn joins the distinct notices that lie directly in some folders.
func noticesIn(folders []string) (string, error) {
	var texts []string
	for _, dir := range slices.Compact(slices.Sorted(slices.Values(folders))) {
		entries, err := os.ReadDir(dir)
		if err != nil {
			return "", err
		}
		for _, entry := range entries {
			if entry.IsDir() || !notice.MatchString(entry.Name()) {
				continue
			}
			data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return "", err
			}
			if !slices.Contains(texts, string(data)) {
				texts = append(texts, string(data))
			}
		}
	}
	return strings.Join(texts, "\n"), nil
}
