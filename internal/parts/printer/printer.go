// Package printer is a well-behaved IEEE 1284 printer. It prints text, as fast as it comes.
package printer

import (
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/parts/peripheral"
	"github.com/strobe/strobe/internal/render/draw"
)

// Type declares the printer.
var Type = &part.Type{
	Name: "printer", Title: "Printer", Group: part.Devices, Prefix: "printer",
	Summary: "A well-behaved IEEE 1284 printer that shows what it prints.",
	Ports:   []part.Port{{Name: "port", End: ieee1284.PeripheralEnd, Doc: "The cable to the host."}},
	Params: []part.Param{{
		Name: "modes", Kind: part.Set, Choices: []string{"nibble", "byte", "ecp", "rle"}, Default: "[nibble, byte, ecp, rle]",
		Doc: "The modes that it accepts. With none it does not negotiate.",
	}},
	Actions: []part.Action{
		{Name: "paper-out", Doc: "The paper runs out: Busy goes high and, in compatibility mode, PError high and nFault low."},
		{Name: "paper-in", Doc: "Paper is loaded, and printing goes on."},
	},
	Pins:     part.CablePins("port", nil),
	New:      newPrinter,
	Size:     draw.Pt(196, part.Height),
	Draw:     drawFace,
	Products: products,
}

const (
	responseTime = 200 * engine.Nanosecond
	pulseWidth   = engine.Microsecond
)

// What a printer publishes.
const (
	outputColumn = "output" // An entry for each byte or run taken: the byte, then the total so far.
	paperColumn  = "paper"
)

const (
	paperIn = iota
	paperOut
)

var paperStates = []engine.State{paperIn: {Name: "on line"}, paperOut: {Name: "out of paper", Wait: engine.Wait{For: "paper"}}}

type printer struct {
	env           *part.Env
	link          *peripheral.Link
	flow          part.Flow
	output, paper *engine.Column
	settling      *engine.Timer

	noPaper bool
	faulted bool // What noPaper was a response time ago.
	rle     bool
	copies  int // That the next data byte stands for.
	total   uint64
}

func newPrinter(env *part.Env) part.Model {
	p := &printer{env: env, flow: env.Flow(), output: env.Column(outputColumn).Keep(), paper: env.Machine(paperColumn, paperStates)}
	p.link = peripheral.NewLink(env, p.flow, p)
	p.settling = env.Timer(func() {
		p.faulted = p.noPaper
		p.link.Step()
	})
	return p
}

func (p *printer) PowerOn() {
	p.rle, p.copies, p.faulted = false, 1, p.noPaper
	p.link.Reset()
}

func (p *printer) Act(action string, powered bool) {
	p.noPaper = action == "paper-out"
	p.paper.Set(p.env.Now(), part.Flag(p.noPaper))
	if powered {
		p.settling.After(responseTime)
		p.link.Step()
	}
}

func (p *printer) Respond() engine.Time { return p.env.Now() + responseTime }

func (p *printer) Pulse() engine.Time { return pulseWidth }

// Status shows a fault only within Busy, which rises first and falls last (7.3).
func (p *printer) Status() uint64 {
	if p.noPaper && p.faulted {
		return ieee1284.PError | ieee1284.Select
	}
	return ieee1284.Select | ieee1284.NFault
}

// Selected is always true: like most printers, it pays nSelectIn no heed in compatibility mode.
func (p *printer) Selected(bool) bool { return true }

func (p *printer) Negotiates() bool { return len(p.env.Settings["modes"].Words) > 0 }

func (p *printer) Supports(r ieee1284.Request) bool {
	has := func(mode string) bool { return p.env.Settings.Has("modes", mode) }
	switch r {
	case ieee1284.RequestNibble:
		return true // Every device that negotiates has it (4.4.3).
	case ieee1284.RequestByte:
		return has("byte")
	case ieee1284.RequestECP:
		return has("ecp")
	case ieee1284.RequestRLE:
		return has("ecp") && has("rle")
	}
	return false
}

func (p *printer) HasRoom() bool { return true }

func (p *printer) Ready() bool { return !p.noPaper && !p.faulted }

func (p *printer) Changed(c peripheral.Change, r ieee1284.Request) {
	p.rle, p.copies = c == peripheral.Accepted && r == ieee1284.RequestRLE, 1
}

func (p *printer) Take(s part.Slot) {
	switch {
	case s.IsCount() && p.rle:
		p.copies = int(byte(s)) + 1
		p.flow.Note(part.Folded, s)
	case s.Tagged(): // It has one channel, whatever the host calls it.
		p.flow.Note(part.Dropped, s)
		if s.IsCount() {
			p.env.Report(engine.Finding{
				Severity: engine.Warning, Rule: "count-without-rle", Source: "IEEE 1284, 6.9",
				Text: "a run-length count arrives though RLE was not negotiated, and is ignored",
			})
		}
	default:
		for range p.copies - 1 {
			p.flow.Note(part.Expanded, s)
		}
		p.flow.Note(part.Out, s)
		p.total += uint64(p.copies)
		p.output.Add(p.env.Now(), p.total<<8|uint64(s))
		p.copies = 1
	}
}
