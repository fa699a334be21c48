// Command clocked is strobe with a toy bus and a part for it. The test of package command builds it as a module of its
// own, and docs/adding-a-bus.md walks through it.
package main

import (
	"github.com/strobe/strobe"
	"github.com/strobe/strobe/command"
)

func main() { command.Main(strobe.WithParts(terminalType)) }
