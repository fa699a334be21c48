package peripheral

import (
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
)

// StateColumn is what a link publishes.
const StateColumn = "link"

// published is the states under their names in nibble mode, and then under their names in byte mode.
var published = func() []engine.State {
	inByteMode := annexb.Resting
	for i := range inByteMode {
		inByteMode[i].Name = strings.Replace(inByteMode[i].Name, "nibble", "byte", 1)
	}
	return slices.Concat(annexb.Resting[:], inByteMode[:])
}()
