package annexb

import "github.com/strobe/strobe/parts/part"

// NibbleDiagram is nibble and byte mode, for an inside view. node declares some states as the machine publishes them.
func NibbleDiagram(node func(label, words string, states ...State) part.Node) part.Diagram {
	return part.Diagram{
		Tab: "Nibble, byte", Title: "nibble and byte mode", Citation: "IEEE 1284, 7.5.1 and 7.5.2",
		States: []part.Node{
			node("11", "first nibble taken", Event11), node("9", "data offered", Event8, Event9),
			node("13", "host busy", Event13, DataAvailable, NoData),
			node("idle", "reverse idle", ReverseIdle), node("19", "host interrupted", Event18, Event19),
		},
		Moves: []part.Move{
			{From: "11", To: "9", On: "HostBusy ↓"}, {From: "9", To: "11", On: "half sent"}, {From: "9", To: "13", On: "byte sent"},
			{From: "13", To: "9", On: "host asks"}, {From: "13", To: "idle", On: "asked, no data"}, {From: "idle", To: "19", On: "data comes"},
			{From: "19", To: "13", On: "HostBusy ↑"},
		},
	}
}
