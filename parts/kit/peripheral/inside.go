package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/part"
)

// CableLeads is the wires of a parallel cable that carry bytes and their handshakes, for an inside view.
var CableLeads = []part.Lead{
	cableLead("nStrobe", draw.Host, "The host's clock for a byte that goes forward."),
	cableLead("nAutoFd", draw.Host, "In ECP, tells data from a command. In reverse, the host's answer."),
	{Pin: part.Pin{Name: "D0-D7", Port: "port"}, Wires: ieee1284.Data, Doc: "The cable's data lines."},
	cableLead("Busy", draw.Peripheral, "The peripheral's answer to a byte that goes forward."),
	cableLead("nAck", draw.Peripheral, "The peripheral's clock for a byte that goes in reverse."),
}

func cableLead(wire string, tone draw.Color, doc string) part.Lead {
	return part.Lead{Pin: part.Pin{Name: wire, Port: "port", Wire: wire}, Tone: tone, Doc: doc}
}

// node declares a state under both of the values that it is published as.
func node(label, words string, states ...annexb.State) part.Node {
	for _, s := range states {
		states = append(states, s+annexb.Count)
	}
	return part.NodeOf(label, words, states...)
}

// presentState is the published state, or the passing one that the wires show the link to have reached since.
func presentState(v *part.View) uint64 {
	entry, _ := v.Column(StateColumn).Before(v.At)
	s, strobeHigh := annexb.State(entry.Value)%annexb.Count, v.High("port", "nStrobe")
	sinceEntry := *v
	sinceEntry.Recent = v.At - entry.At
	holdsByte := s == annexb.CompatBusy && strobeHigh || s == annexb.CompatTaken
	switch {
	case s == annexb.Event32 && !strobeHigh:
		return uint64(annexb.Event35)
	case s == annexb.Event36 && strobeHigh:
		return uint64(annexb.Event37)
	case holdsByte && (!v.High("port", "nAck") || sinceEntry.Moved(v.Wire("port", "nAck"))):
		return uint64(annexb.CompatAcking)
	case s == annexb.CompatBusy && strobeHigh:
		return uint64(annexb.CompatTaken)
	}
	return entry.Value
}

// Machine is the state machine of a [Link], for an inside view. A number is that of the last event, in Annex B.
var Machine = &part.Machine{Column: StateColumn, Now: presentState, Diagrams: []part.Diagram{
	{
		Tab: "Compat.", Title: "compatibility mode", Citation: "IEEE 1284, 7.3",
		States: []part.Node{
			node("idle", "between bytes", annexb.CompatIdle), node("busy", "byte strobed", annexb.CompatBusy),
			node("held", "strobe over", annexb.CompatTaken), node("ack", "acknowledging", annexb.CompatAcking, annexb.CompatAcked),
		},
		Moves: []part.Move{
			{From: "idle", To: "busy", On: "nStrobe ↓"}, {From: "busy", To: "held", On: "nStrobe ↑"},
			{From: "held", To: "ack", On: "room for more"}, {From: "ack", To: "idle", On: "the end of the nAck pulse"},
			{From: "idle", On: "a negotiation"},
		},
	},
	{
		Tab: "Negotiate", Title: "negotiation", Citation: "IEEE 1284, 7.4",
		States: []part.Node{
			node("2", "host answered", annexb.Event2), node("3", "request latched", annexb.Event3), node("6", "accepted", annexb.Event6),
			node("no", "refused", annexb.Refused), node("link", "further request byte", annexb.Linked, annexb.Event52),
		},
		Moves: []part.Move{
			{From: "2", To: "3", On: "nStrobe ↓"}, {From: "3", To: "6", On: "nStrobe ↑"}, {From: "3", To: "no", On: "a mode that is not allowed"},
			{From: "3", To: "link", On: "an extensibility link request"},
		},
	},
	annexb.NibbleDiagram(node),
	{
		Tab: "Forward", Title: "ECP forward", Citation: "IEEE 1284, 7.5.3",
		States: []part.Node{
			node("32", "idle", annexb.Event32), node("35", "byte offered", annexb.Event35), node("36", "answered", annexb.Event36),
			node("37", "latched", annexb.Event37, annexb.NotReady), node("73", "host recovering", annexb.Event73),
		},
		Moves: []part.Move{
			{From: "32", To: "35", On: "HostClk ↓"}, {From: "35", To: "36", On: "PeriphAck ↑"}, {From: "36", To: "37", On: "HostClk ↑"},
			{From: "37", To: "32", On: "PeriphAck ↓"}, {From: "35", To: "73", On: "nReverseRequest ↓"},
		},
	},
	{
		Tab: "Reverse", Title: "ECP reverse", Citation: "IEEE 1284, 7.5.3",
		States: []part.Node{
			node("41", "nothing to send", annexb.Event41), node("45", "between bytes", annexb.Event45),
			node("43", "byte offered", annexb.Event43),
		},
		Moves: []part.Move{
			{From: "41", To: "45", On: "data comes"}, {From: "45", To: "43", On: "HostAck ↓"}, {From: "43", To: "45", On: "HostAck ↑"},
			{From: "45", To: "41", On: "no data"},
		},
	},
	{
		Tab: "EPP", Title: "EPP", Citation: "IEEE 1284, 7.5.4",
		States: []part.Node{
			node("idle", "between cycles", annexb.EPPIdle), node("56", "strobe held off", annexb.EPPStrobed),
			node("58", "answered", annexb.Event58),
		},
		Moves: []part.Move{
			{From: "idle", To: "56", On: "a strobe, not ready"}, {From: "56", To: "58", On: "nWait ↑"}, {From: "idle", To: "58", On: "a strobe, ready"},
			{From: "58", To: "idle", On: "the strobe's end"},
		},
	},
	{
		Tab: "End", Title: "termination", Citation: "IEEE 1284, 7.7.1",
		States: []part.Node{node("24", "host answered", annexb.Event24), node("27", "status restored", annexb.Event27)},
		Moves:  []part.Move{{From: "24", To: "27", On: "nAutoFd ↓"}},
	},
}}
