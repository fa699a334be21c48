package parts_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

var noiseSeeds = flag.Uint64("noise", 1, "how many seeds FuzzNoise starts with for each device; a chip gets twice as many")

// noise writes the bench of one seed.
type noise struct {
	*rand.Rand
	parts, links strings.Builder
	scripts      []string
}

func anyOf[T any](n *noise, items ...T) T { return items[n.IntN(len(items))] }

// script loops over some random statements, each followed by a random pause.
func (n *noise) script(name string, statement func() string) {
	script, pace := "while True:\n", anyOf(n, 100, 1500, 8000)
	for range 150 {
		script += fmt.Sprintf("  %s; delay(%d)\n", statement(), 1+n.IntN(pace))
	}
	n.scripts = append(n.scripts, name, script)
}

// settings picks a value for some of the parameters that are a choice.
func (n *noise) settings(t *part.Type) (text string) {
	for _, p := range t.Params {
		switch {
		case n.IntN(3) > 0 || p.Name == part.ParamBackground:
		case p.Kind == part.Bool:
			text += fmt.Sprintf(", %s: %v", p.Name, n.IntN(2) == 0)
		case p.Kind == part.Choice:
			text += fmt.Sprintf(", %s: %q", p.Name, anyOf(n, p.Choices...))
		}
	}
	return text
}

// processor reads and writes a chip's registers, and its own, and arms DMA.
func (n *noise) processor(kind string, chip *bench.Part) {
	var own []uint16
	for _, w := range chip.Type.Windows(chip.Settings) {
		own = append(own, w.First, w.Last)
	}
	for _, r := range chip.Type.Registers {
		own = append(own, uint16(chip.Settings.Int(part.ParamBase))+r.Offset)
	}
	n.script("cpu", func() string {
		address, size := anyOf(n, own...), anyOf(n, 0, 0, 0, 0, 1, 2)
		if kind == "pc" && n.IntN(8) == 0 { // The 8237s and the 8259s.
			address = uint16(anyOf(n, n.IntN(0x10), 0x20+n.IntN(2), 0x80+n.IntN(0x10), 0xA0+n.IntN(2), 0xC0+n.IntN(0x20)))
		}
		switch roll := n.IntN(20); {
		case roll == 0:
			return fmt.Sprintf("dma(%d, %q, 0, %d)", chip.Settings.Int(part.ParamDMA), anyOf(n, "in", "out"), 2*n.IntN(40))
		case roll == 1 && kind == "mcu":
			return "ack_irq()"
		case roll == 1:
			return "wait_irq(0)"
		case roll < 7:
			return fmt.Sprintf("in%c(%d)", "bwl"[size], address)
		}
		return fmt.Sprintf("out%c(%d, %d)", "bwl"[size], address, anyOf(n, n.Uint32(), n.Uint32()&n.Uint32())>>(32-8<<size))
	})
}

// Pure noise seldom gets a device out of its idle state, so these openings are mixed in.
const (
	negotiation = `drive("nInit", 1); drive("nStrobe", 1); drive("D", %d); drive("nSelectIn", 1); drive("nAutoFd", 0); delay(3000); ` +
		`drive("nStrobe", 0); delay(1000); drive("nStrobe", 1); drive("nAutoFd", 1); delay(3000)`
	gpibByte = `drive("IFC", 1); drive("NRFD", 1); drive("NDAC", 1); drive("ATN", %d); drive("DIO", 255 - %d); delay(2000); drive("DAV", 0); delay(2000); drive("DAV", 1)`
)

// pins puts a script on the far end of a port. It mostly drives its own wires, and sometimes the other side's.
func (n *noise) pins(port part.Port) {
	connector, data, all, own := "gpib", "DIO", gpib.Wires, gpib.Wires.Of(gpib.DAV|gpib.NRFD|gpib.NDAC|gpib.ATN|gpib.EOI)
	switch port.End {
	case ieee1284.HostEnd:
		connector, data, all, own = "peripheral", "D", ieee1284.Wires, ieee1284.Wires.Of(ieee1284.Status)
	case ieee1284.PeripheralEnd:
		connector, data, all, own = "host", "D", ieee1284.Wires, []string{"nStrobe", "nAutoFd", "nStrobe", "nAutoFd", "nInit"}
	}
	fmt.Fprintf(&n.parts, "  %s: {type: pins, connector: %s}\n", port.Name, connector)
	fmt.Fprintf(&n.links, "  %[1]s: {ends: [it.%[1]s, %[1]s.port]}\n", port.Name)
	n.script(port.Name, func() string {
		switch roll := n.IntN(24); {
		case roll == 0 && connector == "host":
			return fmt.Sprintf(negotiation, anyOf(n, 0, 1, 4, 0x10, 0x14, 0x30, 0x40, 0x80))
		case roll < 4 && connector == "gpib":
			return fmt.Sprintf(gpibByte, n.IntN(2), anyOf(n, n.IntN(0x20), 0x20, 0x40, 0x25, 0x45, 0x36, 0x56, n.IntN(256)))
		case roll < 7:
			return fmt.Sprintf("drive(%q, %s)", data, anyOf(n, "None", fmt.Sprint(n.IntN(256))))
		case roll < 9:
			return fmt.Sprintf("drive(%q, %s)", anyOf(n, all...), anyOf(n, "0", "1", "None", "None"))
		}
		return fmt.Sprintf("drive(%q, %d)", anyOf(n, own...), n.IntN(2))
	})
}

// noisyBench has random levels on every port of a part, random cycles on its bus, and random presses of its buttons.
func noisyBench(t *testing.T, it *part.Type, seed uint64) *bench.Bench {
	n := &noise{Rand: rand.New(rand.NewPCG(seed, 1284))}
	kind, actions := anyOf(n, "pc", "mcu"), ""
	fmt.Fprintf(&n.parts, "  it: {type: %s%s}\n", it.Name, n.settings(it))
	for _, port := range it.Ports {
		if port.Name == "bus" {
			fmt.Fprintf(&n.parts, "  cpu: {type: %s}\n", kind)
			n.links.WriteString("  bus: {ends: [cpu.bus, it.bus]}\n")
		} else {
			n.pins(port)
		}
	}
	for _, a := range it.AllActions() {
		at := n.IntN(4000)
		if a.Name != part.PowerOn {
			value := ""
			if a.Value != "" {
				value = strconv.Quote(a.Value)
			}
			actions += fmt.Sprintf("  - {at: %dus, part: it, do: %s, value: %s}\n", at, a.Name, value)
			actions += fmt.Sprintf("  - {at: %dus, part: it, do: power-on}\n", at+n.IntN(20))
		}
	}
	source := fmt.Sprintf("version: 1\nuntil: 4ms\nparts:\n%slinks:\n%sactions:\n%s", &n.parts, &n.links, actions)
	b, err := bench.Parse(source)
	if err != nil && strings.Contains(err.Error(), ": it.") {
		return noisyBench(t, it, seed+1<<32) // These settings do not go together, so draw others.
	}
	if err != nil {
		t.Fatal(err)
	}
	if b.Part("cpu") != nil {
		n.processor(kind, b.Part("it"))
	}
	if it.Name == "gpib-controller" {
		n.script("it", func() string {
			return anyOf(n, "ifc()", "ppoll()", "spoll(5, 9000)", "read(5, 9000)", "write(5, 'ab', True, 0)", "command([0x45, 9], 0)", "wait_srq(500)")
		})
	}
	return benchtest.Parse(t, source, n.scripts...)
}

// FuzzNoise may draw any finding. But nothing may panic or oscillate, and how a run is cut up must not show in it.
func FuzzNoise(f *testing.F) {
	types := slices.DeleteFunc(slices.Clone(parts.Builtin), func(t *part.Type) bool { return t.Group == part.Processors || t.Group == part.Probes })
	for i, it := range types {
		seeds := *noiseSeeds
		if len(it.Registers) > 0 {
			seeds *= 2
		}
		for seed := range seeds {
			f.Add(uint8(i), seed)
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, seed uint64) {
		b := noisyBench(t, types[int(which)%len(types)], seed)
		var results []run.Result
		for _, stride := range []engine.Time{engine.Hour, 777 * engine.Nanosecond} {
			r, err := run.Start(b, run.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for r.Status == run.Running {
				r.Step(r.Sim.Now() + stride)
			}
			r.Close()
			if r.Status != run.Until {
				t.Fatalf("%s ended %s: %+v", b.Part("it").Type.Name, r.Status, r.Sim.Journal.Findings[len(r.Sim.Journal.Findings)-1])
			}
			results = append(results, r.Result())
		}
		if results[0] != results[1] {
			t.Errorf("%s gave %v", b.Part("it").Type.Name, results)
		}
	})
}
