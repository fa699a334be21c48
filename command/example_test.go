package command_test

import (
	"github.com/strobe/strobe"
	"github.com/strobe/strobe/command"
	"github.com/strobe/strobe/parts/part"
)

// latchType stands for a type that another package declares, as in the example of [strobe.WithParts].
var latchType *part.Type

func ExampleMain() {
	command.Main(strobe.WithParts(latchType))
}
