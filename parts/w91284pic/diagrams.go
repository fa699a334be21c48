package w91284pic

import (
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/part"
)

var handshakeDiagrams = []part.Diagram{
	{
		Tab: "Off", Title: "off the cable",
		States: []part.Node{part.NodeOf("off", "state machine off", disabled), part.NodeOf("thru", "transparent", transparent)},
	},
	{
		Tab: "Compat.", Title: "compatibility mode", Citation: "IEEE 1284, 7.3",
		States: []part.Node{
			part.NodeOf("idle", "between bytes", annexb.CompatIdle), part.NodeOf("busy", "byte strobed", annexb.CompatStrobed, annexb.CompatBusy),
			part.NodeOf("held", "strobe over", annexb.CompatTaken), part.NodeOf("ack", "acknowledging", annexb.CompatAcking, annexb.CompatAcked),
		},
		Moves: []part.Move{
			{From: "idle", To: "busy", On: "nStrobe ↓"}, {From: "busy", To: "held", On: "nStrobe ↑"}, {From: "held", To: "ack", On: "room for more"},
			{From: "ack", To: "idle", On: "the time that TCPR sets"}, {From: "held", To: "idle", On: "room, with nAck late or off"}, {From: "idle", On: "a negotiation"},
		},
	},
	{
		Tab: "Negotiate", Title: "negotiation", Citation: "IEEE 1284, 7.4",
		States: []part.Node{
			part.NodeOf("2", "host answered", annexb.Event2), part.NodeOf("3", "request latched", annexb.Event3),
			part.NodeOf("5", "verdict shown", annexb.Event5),
			part.NodeOf("6", "ECP accepted", annexb.Event6), part.NodeOf("no", "refused", annexb.Refused),
		},
		Moves: []part.Move{
			{From: "2", To: "3", On: "nStrobe ↓"}, {From: "3", To: "5", On: "nStrobe ↑"}, {From: "5", To: "6", On: "ECP"},
			{From: "5", To: "no", On: "a mode not in NEMR"}, {From: "5", On: "another mode"},
		},
	},
	annexb.NibbleDiagram(part.NodeOf[annexb.State]),
	{
		Tab: "Forward", Title: "ECP forward", Citation: "IEEE 1284, 7.5.3",
		States: []part.Node{
			part.NodeOf("32", "idle", annexb.Event32), part.NodeOf("36", "answered", annexb.Event36), part.NodeOf("37", "latched", annexb.Event37),
			part.NodeOf("73", "host recovering", annexb.Event73), part.NodeOf("48", "turning forward", annexb.Event48),
		},
		Moves: []part.Move{
			{From: "32", To: "36", On: "HostClk ↓"}, {From: "36", To: "37", On: "HostClk ↑"}, {From: "37", To: "32", On: "room in the FIFO"},
			{From: "36", To: "73", On: "nReverseRequest ↓"}, {From: "73", To: "37", On: "event 74"}, {From: "48", To: "37", On: "nAckReverse ↑"},
		},
	},
	{
		Tab: "Reverse", Title: "ECP reverse", Citation: "IEEE 1284, 7.5.3",
		States: []part.Node{
			part.NodeOf("45", "between bytes", annexb.Event45), part.NodeOf("42", "data set up", annexb.Event42),
			part.NodeOf("43", "byte offered", annexb.Event43),
		},
		Moves: []part.Move{{From: "45", To: "42", On: "HostAck low, and a byte"}, {From: "42", To: "43", On: "PeriphClk ↓"}, {From: "43", To: "45", On: "HostAck ↑"}},
	},
	{
		Tab: "EPP", Title: "EPP", Citation: "IEEE 1284, 7.5.4",
		States: []part.Node{
			part.NodeOf("idle", "between cycles", annexb.EPPIdle), part.NodeOf("56", "strobed", annexb.EPPStrobed),
			part.NodeOf("65", "ready", annexb.Event65),
			part.NodeOf("58", "answered", annexb.Event58), part.NodeOf("59", "strobe over", annexb.Event59),
		},
		Moves: []part.Move{
			{From: "idle", To: "56", On: "a strobe"}, {From: "56", To: "65", On: "FIFO ready"}, {From: "65", To: "58", On: "nWait ↑"},
			{From: "58", To: "59", On: "strobe ↑"}, {From: "59", To: "idle", On: "nWait ↓"},
		},
	},
	{
		Tab: "End", Title: "termination", Citation: "IEEE 1284, 7.7.1",
		States: []part.Node{
			part.NodeOf("22", "host leaving", annexb.Event22), part.NodeOf("23", "Busy raised", annexb.Event23),
			part.NodeOf("24", "host answered", annexb.Event24),
			part.NodeOf("26", "status restored", annexb.Event26), part.NodeOf("27", "done", annexb.Event27),
		},
		Moves: []part.Move{
			{From: "22", To: "23", On: "its clock"}, {From: "23", To: "24", On: "nAck ↓"}, {From: "24", To: "26", On: "nAutoFd ↓"}, {From: "26", To: "27", On: "nAck ↑"},
		},
	},
}
