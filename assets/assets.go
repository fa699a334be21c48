// Package assets holds the example benches, the icon, and the C client of a bridge.
package assets

import (
	"embed"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
)

//go:embed examples
var examples embed.FS

// Icon is Strobe's mark, as SVG.
//
//go:embed icon.svg
var Icon string

// FirstExample is the example that the page opens on.
const FirstExample = "ecp-rle-dma"

// The folders of examples.
const (
	working = "examples"
	faults  = "examples/faults"
)

// Examples lists the examples' names, with the field faults last.
func Examples() []string { return slices.Concat(names(working), names(faults)) }

func names(folder string) []string {
	files, _ := fs.Glob(examples, folder+"/*.yaml") // The pattern is well formed.
	for i, file := range files {
		files[i] = strings.TrimSuffix(path.Base(file), ".yaml")
	}
	return files
}

// IsFault reports whether an example is a field fault: a bench that goes wrong as it is written.
func IsFault(name string) bool { return slices.Contains(names(faults), name) }

// Example returns the text of an example.
func Example(name string) (source string, ok bool) {
	for _, folder := range []string{working, faults} {
		if slices.Contains(names(folder), name) {
			data, err := examples.ReadFile(folder + "/" + name + ".yaml")
			return withFirmware(string(data)), err == nil
		}
	}
	return "", false
}

var firmwarePath = regexp.MustCompile(` \{path: (firmware/[\w-]+\.hex)\}`)

// withFirmware puts the compiled programs that an example names into its text, so that the text stands alone.
func withFirmware(source string) string {
	return firmwarePath.ReplaceAllStringFunc(source, func(entry string) string {
		hex, _ := examples.ReadFile(working + "/" + firmwarePath.FindStringSubmatch(entry)[1]) // A missing file fails the example's test.
		return "\n    text: |\n      " + strings.Join(strings.Fields(string(hex)), "\n      ")
	})
}
