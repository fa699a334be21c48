package part

import "github.com/strobe/strobe/engine"

// LookColumn has an entry for each time that a script reads wires of its part's connector. It shows which bytes a
// receiver made of software has got.
const LookColumn = "looks"

const lookShift = 32

// Look packs an entry of [LookColumn]: some of a connector's first 32 wires, and their levels.
func Look(wires uint64, l engine.Levels) uint64 { return wires<<lookShift | (l.Ones|l.Unknown)&wires }

// LookOf unpacks an entry of [LookColumn].
func LookOf(entry uint64) (wires, ones uint64) { return entry >> lookShift, entry & (1<<lookShift - 1) }
