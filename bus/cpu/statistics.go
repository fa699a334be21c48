package cpu

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/tracequery"
)

// bytesByKind counts the bytes that each kind of cycle had moved by a time.
func (v *view) bytesByKind(at engine.Time) tracequery.Sums {
	cycles := v.link.Decoder.Cycles
	tally := tracequery.Tally{Column: cycles, Topic: "bytes", Add: func(to *tracequery.Sums, _, e engine.Entry) {
		c := Cycle(e.Value)
		to[c.Kind()] += int64(c.Size())
	}}
	return tally.UpTo(cycles.Count(at))
}

func (v *view) totals(at engine.Time) bus.Totals {
	bytes := v.bytesByKind(at)
	byDMA := int(bytes[DMAIn] + bytes[DMAOut])
	return bus.Totals{Payload: byDMA, Wire: byDMA}
}

func (v *view) overhead(from, to engine.Time) int {
	before, after := v.bytesByKind(from), v.bytesByKind(to)
	return int(after[Read] + after[Write] - before[Read] - before[Write])
}

var kindClasses = []bus.Class{
	Begun:       {Label: "Between strobes", Tone: bus.TonePlain},
	Read:        {Label: "Reads", Tone: bus.TonePeripheral},
	Write:       {Label: "Writes", Tone: bus.ToneHost},
	DMAIn:       {Label: "DMA in", Tone: bus.ToneDMA},
	DMAOut:      {Label: "DMA out", Tone: bus.ToneDMA},
	Acknowledge: {Label: "Acknowledges", Tone: bus.ToneInterrupt},
}

func (v *view) timeByKind() bus.Division {
	classify := func(_, next engine.Entry) int { return int(Cycle(next.Value).Kind()) }
	return bus.Division{Column: v.link.Decoder.Cycles, Classes: kindClasses, Classify: classify}
}
