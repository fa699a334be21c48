package wd9914

import "github.com/strobe/strobe/parts/part"

// drawing is how the inside view shows one of the diagrams.
type drawing struct {
	diagram             diagram
	title, section, doc string
	register            *part.Register
	words               []string // For each state, in the order of [diagrams].
	moves               []part.Move
}

func move(from, to, on string) part.Move { return part.Move{From: from, To: to, On: on} }

func toggle(off, on, sets, clears string) []part.Move {
	return []part.Move{move(off, on, sets), move(on, off, clears)}
}

// drawings is every diagram, the busiest first. The transitions that reset and IFC force are left out.
var drawings = []drawing{
	{
		source, "Source handshake", "Table 9", "Sends each byte, as a talker or as the controller.", dataOut,
		[]string{"idle", "awaiting a byte", "settling", "no listener", "byte valid"},
		[]part.Move{
			move("SIDS", "SGNS", "made active"), move("SGNS", "SDYS", "a byte written"), move("SDYS", "SERS", "nobody there"),
			move("SERS", "STRS", "NDAC ↓"), move("SDYS", "STRS", "T1 and NRFD ↑"), move("STRS", "SGNS", "NDAC ↑"), move("SGNS", "SIDS", "inactive"),
		},
	},
	{
		acceptor, "Acceptor handshake", "Table 6", "Takes each command, and as a listener each data byte.", dataIn,
		[]string{"idle", "not ready", "ready", "taking the byte", "byte taken", "awaiting a new cycle"},
		[]part.Move{
			move("AIDS", "ANRS", "ATN or listener"), move("ANRS", "ACRS", "no holdoff"), move("ACRS", "ACDS1", "DAV ↓"),
			move("ACDS1", "ACDS2", "its clock"), move("ACDS2", "AWNS", "no DAC holdoff"), move("AWNS", "ANRS", "DAV ↑"), move("ANRS", "AIDS", "neither"),
			move("ACRS", "ANRS", "a holdoff"),
		},
	},
	{
		talker, "Talker", "Table 10", "Lets the source send data, or the status byte in a serial poll.", addressStatus,
		[]string{"idle", "addressed", "active", "serial poll active"},
		[]part.Move{
			move("TIDS", "TADS", "MTA or ton"), move("TADS", "TACS", "ATN ↑"), move("TACS", "TADS", "ATN ↓"), move("TADS", "TIDS", "OTA, MLA"),
			move("TADS", "SPAS", "ATN ↑ in SPMS"), move("SPAS", "TADS", "ATN ↓"),
		},
	},
	{
		listener, "Listener", "Table 10", "Lets the acceptor take data.", addressStatus,
		[]string{"idle", "addressed", "active"},
		[]part.Move{move("LIDS", "LADS", "MLA or lon"), move("LADS", "LACS", "ATN ↑"), move("LACS", "LADS", "ATN ↓"), move("LADS", "LIDS", "UNL, MTA")},
	},
	{
		controller, "Controller", "Table 17", "Asserts ATN and sends commands while the chip is in charge.", auxiliaryCmd,
		[]string{"idle", "addressed", "active", "standby", "awaiting ANRS", "standby hold", "synchronous wait", "active wait", "parallel poll wait"},
		[]part.Move{
			move("CIDS", "CADS", "sic or rqc"), move("CADS", "CACS", "ATN ↑"), move("CACS", "CSBS", "gts"), move("CSBS", "CWAS", "tcs"),
			move("CWAS", "CSHS", "ANRS"), move("CSHS", "CSWS", "8 clocks"), move("CSWS", "CAWS", "2 clocks"), move("CAWS", "CPWS", "rpp"),
			move("CSBS", "CSHS", "tca"), move("CAWS", "CACS", "8 clocks"), move("CACS", "CPWS", "rpp"), move("CPWS", "CAWS", "rpp clear"), move("CACS", "CIDS", "rlc"),
		},
	},
	{
		service, "Service request", "Table 12", "Asserts SRQ, and answers the serial poll that follows.", serialPoll,
		[]string{"no request", "requesting", "polled", "polled, withdrawn"},
		[]part.Move{
			move("NPRS", "SRQS", "rsv1 or rsv2"), move("SRQS", "APRS1", "SPAS"), move("APRS1", "APRS2", "rsv clear"),
			move("SRQS", "NPRS", "rsv clear"), move("APRS2", "NPRS", "the poll's end"),
		},
	},
	{
		remote, "Remote and local", "Table 14", "Says whether the bus or the front panel commands the device.", addressStatus,
		[]string{"local", "remote", "remote, locked out", "local, locked out"},
		[]part.Move{
			move("LOCS", "REMS", "MLA with REN"), move("REMS", "RWLS", "LLO"), move("RWLS", "LWLS", "GTL"), move("REMS", "LOCS", "GTL, rtl"),
			move("LWLS", "RWLS", "MLA"), move("LOCS", "LWLS", "LLO"),
		},
	},
	{
		ending, "End of message", "Table 10", "Sends EOI with the byte that follows feoi.", auxiliaryCmd,
		[]string{"idle", "ready", "ready and active", "active"},
		[]part.Move{
			move("ENIS", "ENRS", "feoi"), move("ENRS", "ERAS", "a byte written"), move("ERAS", "ENAS", "SDYS"),
			move("ENAS", "ERAS", "feoi"), move("ENAS", "ENIS", "the next byte"),
		},
	},
	{anhs, "RFD holdoff", "Table 6", "Keeps NRFD low until a data byte has been dealt with.", dataIn, []string{"free", "holding NRFD"}, toggle("off", "ANHS", "a data byte", "read, or rhdf")},
	{aehs, "END holdoff", "Table 6", "Keeps NRFD low after the end of a message.", auxiliaryCmd, []string{"free", "holding NRFD"}, toggle("off", "AEHS", "END with hdfe", "rhdf")},
	{adhs, "DAC holdoff", "Table 6", "Keeps a command on the bus for firmware.", intMask1, []string{"free", "holding NDAC"}, toggle("off", "ADHS", "an unmasked command", "dacr")},
	{shfs, "Source holdoff", "Table 9", "Remembers that Data Out has a byte.", dataOut, []string{"nothing to send", "a byte to send"}, toggle("off", "SHFS", "a byte written", "sent, or nbaf")},
	{talkerPrimary, "Talker primary", "Table 10", "Remembers a talk address, for a secondary one.", addressStatus, []string{"idle", "addressed"}, toggle("TPIS", "TPAS", "MTA", "another primary")},
	{listenerPrimary, "Listener primary", "Table 10", "Remembers a listen address, for a secondary one.", addressStatus, []string{"idle", "addressed"}, toggle("LPIS", "LPAS", "MLA", "another primary")},
	{pollMode, "Serial poll", "Table 10", "Has the talker send its status byte in place of data.", serialPoll, []string{"idle", "poll mode"}, toggle("SPIS", "SPMS", "SPE", "SPD")},
	{parallel, "Parallel poll", "Table 15", "Puts the Parallel Poll register on the data lines.", parallelPoll, []string{"standby", "active"}, toggle("PPSS", "PPAS", "ATN and EOI", "either ending")},
	{interfaceClear, "Interface clear", "Figure 12", "Sends IFC, as the system controller.", auxiliaryCmd, []string{"idle", "sending IFC"}, toggle("SIIS", "SIAS", "sic", "sic clear")},
	{remoteEnable, "Remote enable", "Figure 12", "Sends REN, as the system controller.", auxiliaryCmd, []string{"idle", "sending REN"}, toggle("SRIS", "SRAS", "sre", "sre clear")},
	{auxiliary, "Auxiliary command", "Figure 4", "Strobes a command into the other diagrams.", auxiliaryCmd, []string{"idle", "strobe"}, toggle("AXIS", "AXSS", "a command", "its clock")},
}

func machineBlocks() (blocks []part.Block) {
	for _, d := range drawings {
		shown := part.Diagram{Moves: d.moves}
		for i, s := range diagrams[d.diagram].states {
			shown.States = append(shown.States, part.NodeOf(s.Name, d.words[i], i))
		}
		blocks = append(blocks, part.Block{
			Title: d.title, Section: d.section, Doc: d.doc, Register: d.register,
			Machine: &part.Machine{Column: diagrams[d.diagram].column, Diagrams: []part.Diagram{shown}},
		})
	}
	return blocks
}

func stateInWords(v *part.View, of diagram) string {
	for _, d := range drawings {
		if d.diagram == of {
			return d.words[v.Value(diagrams[of].column)]
		}
	}
	return ""
}
