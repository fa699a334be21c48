// Package analog computes the voltages on one wire of a cable from what its two ends drive, and judges them.
//
//	 supply                                              supply
//	  |    |                                             |    |
//	high  pull-up                                   pull-up  high
//	  +----+----+---( lossless line: Z, delay )---+------+----+
//	low         C                                 C          low
//	  |         |                                 |           |
//	 ground   ground                            ground     ground
//
// Each end is one node. Its driver is two conductances, which ramp between zero and full over the edge time. The line
// is solved by the method of characteristics, and the capacitance by the trapezoidal rule. All arithmetic is on
// integers, so a finding is the same on every machine. Loss in the cable and clamp diodes are left out.
package analog

import "github.com/strobe/strobe/engine"

// Step is the solver's time step. A line's delay is at least one step.
const Step = 250 * engine.Picosecond

// Voltages are in microvolts.
const (
	Millivolt = 1000
	Volt      = 1000 * Millivolt
)

// End is the circuit at one end of a wire. Resistances are in ohms, and zero means that there is no such path.
type End struct {
	Supply int64
	// High is the voltage that the driver pulls toward through HighOhms. With SourceOnly it cannot pull the wire down
	// to that voltage, as a TTL totem pole cannot.
	High             int64
	SourceOnly       bool
	HighOhms         int64
	LowOhms          int64
	Edge             engine.Time
	PullUp, PullDown int64
	Picofarads       int64
	Receives         bool // The end reads the wire whenever it does not drive it.
}

// Circuit is one wire with its two ends.
type Circuit struct {
	Ends      [2]End
	Impedance int64
	Delay     engine.Time
}

// Drive is what an end does to a wire.
type Drive uint8

// The drives. An end that is Off has no power, so its pull-up leads to 0 V.
const (
	Released Drive = iota
	Low
	High
	Off
)

// Damage is a fault half way along a wire.
type Damage uint8

// The kinds of damage.
const (
	Whole Damage = iota
	Broken
	ShortedLow
	ShortedHigh
)

// Input is all that acts on one wire.
type Input struct {
	Drives [2]Drive
	Damage Damage
}

// Inputs is the input of a wire, and then those of its neighbours.
type Inputs [3]Input

// Model is a wire, and up to two neighbours that couple into it.
type Model struct {
	Circuit
	Neighbours []Circuit
	// Crosstalk is the share of a neighbour's wave that appears at the near end, in thousandths.
	Crosstalk int64
}

// maxMemory bounds the work for a wire that nothing damps.
const maxMemory = engine.Millisecond

// Memory returns how long after its last input a wire is taken to be at rest: twelve of its slowest time constants,
// and some round trips.
func (m *Model) Memory() engine.Time {
	picofarads := int64(m.Delay)/m.Impedance + m.Ends[0].Picofarads + m.Ends[1].Picofarads
	ohms := m.Impedance
	for _, e := range m.Ends {
		driver := max(e.HighOhms, e.LowOhms)
		if e.Receives {
			ohms = max(ohms, e.PullUp)
		}
		ohms = max(ohms, driver)
	}
	edge := max(m.Ends[0].Edge, m.Ends[1].Edge)
	return min(engine.Time(12*ohms*picofarads)+60*m.Delay+edge, maxMemory)
}

// Steps returns the whole number of steps that is nearest to a time.
func Steps(t engine.Time) int64 { return int64((t + Step/2) / Step) }

// nanosiemens returns the conductance of a resistance.
func nanosiemens(ohms int64) int64 {
	if ohms == 0 {
		return 0
	}
	return 1_000_000_000 / ohms
}
