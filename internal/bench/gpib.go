package bench

import (
	"slices"
	"strconv"

	"github.com/strobe/strobe/internal/bus/gpib"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
)

// GPIB is an IEEE 488 bus in a run.
type GPIB struct {
	Net     *engine.Net
	Decoder *gpib.Decoder
	stub    *engine.Cable // It leads nowhere, and carries the faults of a bus that is given any.
}

func (r *Run) buildGPIB(l *Link) {
	g := &GPIB{Net: gpib.NewNet(r.Sim, l.Name), Decoder: gpib.NewDecoder(r.decoderScope(l))}
	g.Decoder.Check(gpib.Link{Name: l.Name, Net: g.Net}, r.Sim.Report)
	r.cableNets = append(r.cableNets, g.Net)
	g.Net.Watch(g.Decoder.See)
	if slices.ContainsFunc(r.actions, func(a Action) bool { return a.Link == l.Name }) {
		g.stub = r.Sim.Cable(g.Net, r.Sim.Net(l.Name, "stub", gpib.Wires, 0), 0)
	}
	for _, e := range l.Ends {
		r.instance(e.Part.Name).env.Cables[e.Port.Name] = g.Net
	}
	r.GPIBs[l.Name] = g
}

// fault does something to a wire. A broken one carries nobody's low, so its terminators hold it high.
func (g *GPIB) fault(a Action) {
	do := cableFaults[a.Do]
	if a.Do == "break" {
		do = (*engine.Cable).StickHigh
	}
	do(g.stub, gpib.Wires.Mask(a.Wire))
}

// pickAddress gives a device that joins a GPIB the first address, from its own upward, that no other has.
func pickAddress(device *Part, others []*Part) []Op {
	own, has := device.Settings[part.ParamAddress]
	taken := func(address int64) bool {
		return slices.ContainsFunc(others, func(o *Part) bool {
			theirs, has := o.Settings[part.ParamAddress]
			return has && theirs.Int == address
		})
	}
	if !has || !taken(own.Int) {
		return nil
	}
	address := own.Int
	for taken(address) {
		address = address%gpib.MaxAddress + 1 // Zero is left for a controller.
	}
	return []Op{{Kind: OpSet, Part: device.Name, Key: part.ParamAddress, Text: strconv.FormatInt(address, 10)}}
}
