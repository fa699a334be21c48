package panels

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/inquiry"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/run"
)

// Readings is the selected part at the playhead. Registers are in the order of its type's.
type Readings struct {
	Of        string     `json:"of"`
	Registers []Reading  `json:"registers"`
	Pins      []PinLevel `json:"pins"`
}

// Reading is a register's value.
type Reading struct {
	Value   uint16        `json:"value"`
	Meaning string        `json:"meaning,omitempty"`
	Flipped uint16        `json:"flipped,omitempty"` // The bits that have changed since the event before.
	Written *inquiry.Step `json:"written,omitempty"` // The last write to it.
}

// PinLevel is a pin's level.
type PinLevel struct {
	Name  string `json:"name"`
	Level string `json:"level"`
	Wire  string `json:"wire"`
	// Connectors is its pin on IEEE 1284's connectors A, B and C.
	Connectors string `json:"connectors,omitempty"`
}

// onCable names a pin's wire as the link's present mode does, and gives its pins.
func (p *PinLevel) onCable(c *run.Cable, wire uint64, at engine.Time) {
	if c != nil && wire&ieee1284.Data == 0 {
		p.Wire = ieee1284.Phase(c.Decoder.Phases.At(at)).WireName(wire)
	}
	pins := ieee1284.ConnectorPins(wire)
	p.Connectors = strings.Join(spell.Names(pins[:], func(pin int) string {
		if pin == 0 {
			return "–"
		}
		return strconv.Itoa(pin)
	}), " · ")
}

// wires reads a cable or a GPIB, as its first end sees it.
func (pn *Panels) wires(l *bench.Link) (pins []PinLevel) {
	net := pn.Doc.Run.Nets(l.Name)[0]
	levels := net.At(pn.Player.Shown())
	for i, name := range net.Wires {
		pin := PinLevel{Name: name, Level: string(levels.Symbol(1 << i))}
		if l.Family() == ieee1284.Family {
			pin.onCable(pn.Doc.Run.Cables[l.Name], 1<<i, pn.Player.Shown())
		}
		pins = append(pins, pin)
	}
	return pins
}

// Readings reads the selected part from the trace. Finding a register's last write takes a search of its bus, so that
// is done only for those that are named as open.
func (pn *Panels) Readings(open ...string) Readings {
	r := Readings{Of: pn.Selection.Primary.Part, Registers: []Reading{}, Pins: []PinLevel{}}
	if l := pn.Doc.Bench.Link(pn.Selection.Primary.Link); l != nil && l.Family() != cpu.Family {
		r.Of, r.Pins = l.Name, pn.wires(l)
	}
	p := pn.Doc.Bench.Part(pn.Selection.Primary.Part)
	if p == nil {
		return r
	}
	v := pn.Doc.Run.View(p.Name, pn.Player.Shown())
	since := pn.freshSince()
	for _, register := range p.Type.Registers {
		reading := Reading{Value: v.Register(register)}
		reading.Flipped = reading.Value ^ uint16(v.Column(register.Column()).At(since))
		if !pn.Player.Playing && !pn.Player.Finishing && slices.Contains(open, register.Name) {
			if write, ok := pn.Selection.Story().LastWrite(p.Name, register, v.At); ok {
				reading.Written = &inquiry.Step{At: write.At, When: format.Time(write.At), Text: write.String(), Part: write.Part, Line: write.Line}
			}
		}
		if register.Meaning != nil {
			reading.Meaning = register.Meaning(reading.Value)
		}
		r.Registers = append(r.Registers, reading)
	}
	for _, pin := range p.Type.Pins {
		level := PinLevel{Name: pin.Name, Level: string(v.Pin(pin))}
		if pin.Port != "" {
			net, wire := v.Wire(pin.Port, pin.Wire)
			level.Wire = strings.Join(net.Wires.Of(wire), "")
			if end, _ := pn.Doc.Bench.FindEnd(p.Name + "." + pin.Port); end.Port.End.Family == ieee1284.Family {
				level.onCable(pn.Doc.Run.Cables[net.Link], wire, v.At)
			}
		}
		if pin.Inverted && pin.Port != "" {
			level.Wire += ", inverted"
		}
		r.Pins = append(r.Pins, level)
	}
	return r
}

// freshSince is the time since which a change counts as fresh: the event before, or what playback has just passed.
func (pn *Panels) freshSince() engine.Time {
	if pn.Player.Playing {
		return max(pn.Player.Shown()-pn.Player.Afterglow(), 0)
	}
	since, _ := pn.Selection.Story().Previous(pn.Player.Shown())
	return since
}

// Progress is where a script stands at the playhead.
type Progress struct {
	Line    int               `json:"line"` // The line that is running, or has failed.
	Problem *document.Problem `json:"problem,omitempty"`
}

// Progress gives the progress of each script, by the name of its part.
func (pn *Panels) Progress() map[string]Progress {
	all := map[string]Progress{}
	for _, p := range pn.Doc.Bench.Parts {
		if !p.Scripted() {
			continue
		}
		v, progress := pn.Doc.Run.View(p.Name, pn.Player.Shown()), Progress{Problem: pn.problemIn(p.Name)}
		if state := v.State(firmware.StateColumn).Name; state != "done" && state != "off" {
			progress.Line = int(v.Value(firmware.LineColumn))
		}
		all[p.Name] = progress
	}
	return all
}

const (
	memoryRow, memoryPage = 8, 128
	maxRegions            = 64
)

// Memory is a page of the selected processor's memory at the playhead.
type Memory struct {
	Address int              `json:"address"`
	Cells   []explain.Cell   `json:"cells"`
	Regions []explain.Region `json:"regions"`
}

// ParseAddress reads an address in memory. Bare digits are hex, as in the dump.
func ParseAddress(text string) (int, error) {
	n, ok := spell.Integer("0x" + strings.TrimSpace(text))
	if !ok {
		n, ok = spell.Integer(text)
	}
	if !ok || n < 0 || n >= processor.MemorySize {
		return 0, fmt.Errorf("%s is not an address from 0 to %X, in hex", spell.Quote(text), processor.MemorySize-1)
	}
	return int(n), nil
}

// Memory reads the page that starts with an address's row, or for a negative one with the first that is written.
func (pn *Panels) Memory(address int) Memory {
	regions := pn.Selection.Story().Regions(pn.Selection.Primary.Part)
	if address < 0 && len(regions) > 0 {
		address = regions[0].Address
	}
	address = min(max(address, 0), processor.MemorySize-memoryPage) &^ (memoryRow - 1)
	cells := pn.Selection.Story().Memory(pn.Selection.Primary.Part, address, memoryPage, pn.Player.Shown(), pn.Player.Shown()-pn.freshSince())
	return Memory{address, append([]explain.Cell{}, cells...), append([]explain.Region{}, regions[:min(len(regions), maxRegions)]...)}
}

// problemIn is the fault, if any, that stops a part's script from compiling or from running to its end.
func (pn *Panels) problemIn(name string) *document.Problem {
	if pn.Doc.Problem != nil {
		if p := document.ProblemOf(pn.Doc.Problem); p.Part == name {
			return &p
		}
		return nil
	}
	findings := pn.Doc.Run.Sim.Journal.Findings
	if i := slices.IndexFunc(findings, func(f engine.Finding) bool { return f.Part == name && f.Line > 0 && f.Rule == "script" }); i >= 0 {
		return &document.Problem{Message: findings[i].Text, Part: name, ScriptLine: findings[i].Line}
	}
	return nil
}
