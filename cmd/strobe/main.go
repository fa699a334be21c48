// Strobe simulates parallel buses, wire by wire. This is its one binary: it serves the page, and runs benches
// without a browser.
package main

import (
	"github.com/strobe/strobe/command"
	release "github.com/strobe/strobe/internal/version"
)

// version is set by the Makefile.
var version string

func main() {
	release.Stamped = version
	command.Main()
}
