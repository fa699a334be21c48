package diagnose_test

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

// This file declares a bus of two wires, with only what another module could use. A caller raises Req, and a responder
// then raises Ack. Both rest low.
const req, ack uint64 = 1, 2

var (
	callWires  = engine.WireNames{"Req", "Ack"}
	callFamily = &bus.Family{ID: "call", Name: "a call bus", LinkName: "call", Wires: callWires, Protocol: callProtocol{}}
	callPort   = part.Port{Name: "line", End: bus.End{Family: callFamily, Role: "station"}}
	unanswered = bus.Rule{Name: "unanswered", Source: "Call bus, 2.1", Advice: "Have the responder answer."}
)

type callProtocol struct{}

func (callProtocol) NewPins(sim *engine.Sim, name string) bus.Connector {
	return bus.Connector{Net: sim.Net(name, "pins", callWires, req|ack)}
}

func (callProtocol) NewLink(sim *engine.Sim, spec bus.Spec) bus.Link {
	l := &callLink{net: sim.Net(spec.Name, "wires", callWires, req|ack)}
	if spec.Faulty {
		l.stub = sim.Cable(l.net, sim.Net(spec.Name, "stub", callWires, req|ack), 0)
	}
	return l
}

type callLink struct {
	net  *engine.Net
	stub *engine.Cable
}

func (l *callLink) Nets() []*engine.Net            { return []*engine.Net{l.net} }
func (l *callLink) Connector(int) bus.Connector    { return bus.Connector{Net: l.net} }
func (l *callLink) Fault(f bus.Fault, mask uint64) { f.Apply(l.stub, mask) }
func (l *callLink) OnTransfer(func(bus.Transfer))  {}
func (l *callLink) LastActivity() engine.Time      { return l.net.ChangedAt() }
func (l *callLink) Flush()                         {}
func (l *callLink) Carried(engine.Time) string     { return "" }
func (l *callLink) View(bus.Context) bus.View      { return bus.View{} }

func (l *callLink) Hold(at engine.Time) (bus.Hold, bool) {
	levels := l.net.At(at)
	h := bus.Hold{Symptom: "the caller waits for Ack high", Wire: ack, Reason: "nobody answers", Rule: unanswered, Certain: true}
	return h, levels.High(req) && levels.Low(ack)
}

// powerOn is a model that has nothing else to do.
type powerOn func()

func (f powerOn) PowerOn() { f() }

var (
	ackBit     = part.Bit("ACK", 0, "Shows Ack.")
	callStatus = &part.Register{Name: "CALL", Access: part.ReadWrite, Fields: []*part.Field{ackBit}}
	callWindow = []cpu.Window{{First: 0x300, Last: 0x300}}
)

// callerType raises Req when its register is written.
var callerType = &part.Type{
	Name: "caller", Group: part.Chips,
	Ports:     []part.Port{{Name: "bus", End: cpu.Chip}, callPort},
	Params:    []part.Param{{Name: part.ParamBase, Kind: part.Address, Default: "0x300", Max: 0xFFFF}},
	Registers: []*part.Register{callStatus},
	Senses:    []part.Sense{{Field: ackBit, Wire: "Ack"}},
	Windows:   func(part.Settings) []cpu.Window { return callWindow },
	New: func(env *part.Env) part.Model {
		tap := env.Tap(env.Cables[callPort.Name])
		target := cpu.NewTarget(env.Scope, env.Bus, cpu.Socket{
			Windows: callWindow, IRQ: cpu.None, DMA: cpu.None,
			Read:  func(uint16, int) uint32 { return uint32(tap.Levels().Field(ack)) },
			Write: func(uint16, int, uint32) { tap.Put(req, true) },
		})
		return powerOn(func() {
			tap.Put(req, false)
			target.PowerOn()
		})
	},
}

// responderType answers at once, unless it is jammed.
var responderType = &part.Type{
	Name: "responder", Group: part.Devices,
	Ports:   []part.Port{callPort},
	Params:  []part.Param{{Name: "jammed", Kind: part.Bool, Default: "false"}},
	Reasons: []part.Reason{{For: []string{"Ack"}, When: func(v *part.View) bool { return v.Settings.Bool("jammed") }, Text: "{part} is jammed", Final: true}},
	New: func(env *part.Env) part.Model {
		tap := env.Tap(env.Cables[callPort.Name])
		states := env.Machine("responder", []engine.State{
			{Name: "idle", Wait: engine.Wait{For: "a call", Port: callPort.Name, Wire: "Req", High: true}}, {Name: "called"},
		})
		return powerOn(func() {
			tap.Put(ack, false)
			states.Set(env.Now(), 0)
			tap.Listen(req, func(l engine.Levels, _ uint64) {
				states.Set(env.Now(), l.Field(req))
				tap.Put(ack, l.High(req) && !env.Settings.Bool("jammed"))
			})
		})
	},
}

func TestAHangIsFollowedAcrossAThirdBus(t *testing.T) {
	const (
		wait = "wait_for(0x300, 1, 1)"
		call = "outb(0x300, 1); " + wait
		off  = "{at: 0, part: far, do: power-off}"
	)
	for name, row := range map[string]struct {
		script, settings, actions string
		want                      diagnosis
		source                    string
	}{
		"no fault":     {call, "", "", diagnosis{}, ""},
		"a jam":        {call, "jammed: true", "", diagnosis{"stall", "far", "Ack", `^pc waits for Ack to be high .* ← far holds it low ← far is jammed$`}, unanswered.Source},
		"no power":     {call, "", off, diagnosis{"stall", "far", "Ack", `far has no power$`}, unanswered.Source},
		"a stuck Ack":  {call, "", act("0", "line", "stick-low", "Ack"), diagnosis{"stall", "", "Ack", `Ack is stuck low: .* far drives it high$`}, unanswered.Source},
		"a stuck Req":  {call, "", act("0", "line", "stick-low", "Req"), diagnosis{"stall", "", "Req", `far holds it low ← Req has been low .* Req is stuck low`}, ""},
		"no call made": {wait, "", "", diagnosis{"stall", "near", "Req", `far holds it low ← Req has been low .* near holds it low`}, ""},
		"a driver that gives up": {
			"outb(0x300, 1); wait_for(0x300, 1, 1, MS)", "jammed: true", "", diagnosis{unanswered.Name, "far", "Ack", `^pc gives up after 1 ms.* far is jammed$`}, unanswered.Source,
		},
	} {
		b, err := bench.ParseFrom(fmt.Sprintf(`version: 1
patience: 2ms
parts: {pc: %s, near: {type: caller}, far: {type: responder, %s}}
links: {isa: {ends: [pc.bus, near.bus]}, line: {ends: [near.line, far.line]}}
actions: [%s]`, scripted("type: pc", row.script), row.settings, row.actions), bench.Origin{Catalogue: append(parts.Catalogue{callerType, responderType}, parts.Builtin...)})
		if err != nil {
			t.Fatal(err)
		}
		r := finish(t, b)
		row.want.check(t, name, r.Sim.Journal.Findings)
		if f, found := findingOf(r, row.want.rule); found && (f.Source != row.source || !regexp.MustCompile(`\w\.$`).MatchString(f.Advice)) {
			t.Errorf("%s cites %q, with the advice %q", name, f.Source, f.Advice)
		}
	}
}
