package run

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// buildSideWires makes a net for each plain wire that a part names. A bench that names none gets no net, which keeps
// its hash.
func (r *Run) buildSideWires() {
	nets, pins := map[string]*engine.Net{}, map[string][]string{}
	for _, inst := range r.parts {
		wires, _ := inst.Type.SideWires(inst.Settings) // The bench has checked them.
		inst.env.SideWires = map[string]*engine.Net{}
		for _, pin := range slices.Sorted(maps.Keys(wires)) {
			name := wires[pin]
			if nets[name] == nil {
				nets[name] = r.Sim.Net("", "wire "+name, engine.WireNames{name}, part.PlainWire)
			}
			inst.env.SideWires[pin] = nets[name]
			pins[name] = append(pins[name], inst.Name+"."+pin)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(pins)) {
		if len(pins[name]) == 1 {
			r.Sim.Report(engine.Finding{
				Severity: engine.Warning, Rule: "loose-wire", Topic: name,
				Text: fmt.Sprintf("the wire %q is on %s alone; give another pin the same name", name, pins[name][0]),
			})
		}
	}
}

// PlainWire is the net of the plain wire that has a name, or nil.
func (r *Run) PlainWire(name string) *engine.Net {
	for _, net := range r.plainWires() {
		if net.Wires[0] == name {
			return net
		}
	}
	return nil
}

// plainWires is the net of each plain wire, in order of name.
func (r *Run) plainWires() (nets []*engine.Net) {
	for _, inst := range r.parts {
		nets = slices.AppendSeq(nets, maps.Values(inst.env.SideWires))
	}
	slices.SortFunc(nets, func(a, b *engine.Net) int { return strings.Compare(a.Wires[0], b.Wires[0]) })
	return slices.Compact(nets)
}

// serveSidePins runs the side pins that are alike on every part. They are the board's, so a power cut leaves them.
func (r *Run) serveSidePins(inst *instance) {
	declared := inst.Type.SidePins
	for _, pin := range slices.Sorted(maps.Keys(inst.env.SideWires)) {
		board, wire := r.Sim.Scope(inst.Name+"."+pin), inst.env.SideWires[pin]
		switch {
		case pin == declared.Reset:
			inst.followReset(board.Tap(wire))
		case pin == declared.DMARequest.Name:
			request := cpu.DRQ(inst.Settings.Int(part.ParamDMA))
			repeatRequest(board.Tap(inst.env.Bus.Requests), request, board.Tap(wire), declared.DMARequest.Inverted)
		case inst.Type.Slots != nil && strings.HasPrefix(pin, part.InterruptPin):
			line, _ := strconv.Atoi(strings.TrimPrefix(pin, part.InterruptPin))
			interruptFrom(board.Tap(wire), board.Tap(inst.env.Bus.Requests), cpu.IRQ(line))
		}
	}
}

// followReset keeps the part off while its reset pin is low. The pin has a pull-up.
func (inst *instance) followReset(pin *engine.Tap) {
	held := false
	pin.PullUp(part.PlainWire)
	pin.Listen(part.PlainWire, func(l engine.Levels, _ uint64) {
		switch low := l.Low(part.PlainWire); {
		case low && inst.powered:
			held = true
			inst.act(part.PowerOff)
		case !low && held:
			held = false
			inst.act(part.PowerOn)
		}
	})
}

func repeatRequest(requests *engine.Tap, request uint64, pin *engine.Tap, inverted bool) {
	pin.Put(part.PlainWire, inverted)
	requests.Listen(request, func(l engine.Levels, _ uint64) { pin.Put(part.PlainWire, l.High(request) != inverted) })
}

// interruptFrom requests as a chip does, by driving the line high or letting it go, so that the two can share it.
func interruptFrom(pin, requests *engine.Tap, line uint64) {
	pin.Listen(part.PlainWire, func(l engine.Levels, _ uint64) {
		if l.High(part.PlainWire) {
			requests.Put(line, true)
		} else {
			requests.Release(line)
		}
	})
}
