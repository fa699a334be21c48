// Package assets holds the example benches and the icon.
package assets

import (
	"embed"
	"strings"
)

//go:embed examples/*.yaml
var examples embed.FS

// Icon is Strobe's mark, as SVG.
//
//go:embed icon.svg
var Icon string

// FirstExample is the one that the page opens on.
const FirstExample = "ecp-rle-dma"

// Examples lists the examples' names.
func Examples() (names []string) {
	entries, _ := examples.ReadDir("examples") // Embedded, so it is there.
	for _, e := range entries {
		names = append(names, strings.TrimSuffix(e.Name(), ".yaml"))
	}
	return names
}

// Example is the text of an example.
func Example(name string) (source string, ok bool) {
	data, err := examples.ReadFile("examples/" + name + ".yaml")
	return string(data), err == nil
}
