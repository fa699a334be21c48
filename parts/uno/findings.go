package uno

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// findings gives each of the chip's faults its severity, source and advice.
var findings = map[avr.Rule]engine.Finding{
	avr.IllegalInstruction: {
		Severity: engine.Error,
		Advice:   "Look for a bad function pointer or a damaged return address, and check that the program was built for the Uno.",
	},
	avr.StackOverflow: {
		Severity: engine.Error,
		Advice:   "Look for deep recursion or a large local array, and move constant text to flash with F() or PROGMEM.",
	},
	avr.BadAddress:    {Severity: engine.Warning, Advice: "Look for a bad pointer, or an index past the end of an array."},
	avr.NotModelled:   {Severity: engine.Warning},
	avr.UARTOverrun:   {Severity: engine.Warning, Source: "ATmega328P, 20.7.4", Advice: "Read the UART in its interrupt, or send more slowly."},
	avr.WatchdogReset: {Severity: engine.Note, Source: "ATmega328P, 11.8"},
}

func (b *board) report(e avr.Event) {
	f := findings[e.Fault.Rule]
	f.Rule, f.Text = string(e.Fault.Rule), e.Fault.Text
	switch e.Fault.Rule {
	case avr.NotModelled:
		f.Rule, f.Topic = part.Unmodelled, f.Text
		f.Text += " is not modelled"
	case avr.IllegalInstruction:
		b.activity.enter(b.env.Now(), stopped)
	}
	if e.Place != avr.Nowhere {
		f.Text += ", in " + b.describe(e.Place)
	}
	b.env.Report(f)
}

// End implements [part.MachineCode].
func (b *board) End() {
	if b.chip == nil {
		b.env.Report(engine.Finding{
			Severity: engine.Note, Rule: "no-firmware", Text: "it has no program, so it does nothing",
			Advice: "Set its firmware to a .hex or .elf among the bench's files.",
		})
		return
	}
	if len(b.line) > 0 {
		b.env.Log(readable(b.line))
	}
	if waiting := b.chip.SerialWaiting(); waiting > 0 {
		b.env.Report(engine.Finding{
			Severity: engine.Warning, Rule: "uart-off",
			Text:   "the program has not turned its UART's receiver on, so it never got " + spell.Plural(waiting, "typed byte"),
			Advice: "Call Serial.begin. If the sketch does so after a long delay, type later than that.",
		})
	}
	linked := b.env.Cables[port].Link != b.env.Name+"."+port
	if linked && b.wiring.pins == 0 {
		b.env.Report(engine.Finding{
			Severity: engine.Note, Rule: "not-wired", Text: "none of its pins is wired to the connector",
			Advice: "Set its wiring to a preset, or give each wire a pin.",
		})
	}
	sendsData := b.connector.name == "host" && b.pulledLow&ieee1284.Data != 0
	if linked && sendsData && b.wiring.wires&ieee1284.NStrobe == 0 {
		b.env.Report(engine.Finding{
			Severity: engine.Note, Rule: "not-wired", Text: "it drives the data lines, but its wiring has no pin for nStrobe, so no byte is latched",
			Advice: "Give nStrobe the pin that the program pulses.",
		})
	}
}
