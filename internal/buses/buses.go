// Package buses lists the buses that are built in, for code that has no part to reach them through.
package buses

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
)

// Captured lists the buses that every capture is searched for.
var Captured = []*bus.Family{gpib.Family, ieee1284.Family}
