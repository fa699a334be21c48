package run

import (
	"github.com/strobe/strobe/engine"
)

// cableFaults is what each of [bench.CableActions] does to a cable's wires.
var cableFaults = map[string]func(*engine.Cable, uint64){
	"break": (*engine.Cable).Break, "mend": (*engine.Cable).Mend,
	"stick-low": (*engine.Cable).StickLow, "stick-high": (*engine.Cable).StickHigh,
}
