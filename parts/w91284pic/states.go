package w91284pic

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/part"
)

const (
	nStrobe, nAutoFd, nInit, nSelectIn = ieee1284.NStrobe, ieee1284.NAutoFd, ieee1284.NInit, ieee1284.NSelectIn
	nAck, busy, pError, xflag, nFault  = ieee1284.NAck, ieee1284.Busy, ieee1284.PError, ieee1284.Select, ieee1284.NFault
)

// The chip's states are those of Annex B, and these.
const (
	// hostBusy stands for "no data" too, since nFault follows the transmit FIFO (4.4.1).
	hostBusy = annexb.DataAvailable

	disabled    = annexb.Count // These two are only published.
	transparent = annexb.Count + 1
)

// phase is the present state's phase. As in PCSR, ECP's setup and turns count as its forward phase (Table 4).
func (c *chip) phase() annexb.Phase {
	if c.state == annexb.Event6 || c.state.Phase() == annexb.PhaseECPTurn {
		return annexb.PhaseECPForward
	}
	return c.state.Phase()
}

// statesByName is the states that the chip passes through, under the names that it publishes.
var statesByName = map[string][]annexb.State{
	"compatibility mode":  {annexb.CompatIdle, annexb.CompatStrobed, annexb.CompatBusy, annexb.CompatTaken, annexb.CompatAcking, annexb.CompatAcked},
	"negotiating":         {annexb.Event2, annexb.Event3, annexb.Event5},
	"request refused":     {annexb.Refused},
	"nibble or byte mode": {hostBusy, annexb.ReverseIdle, annexb.Event18, annexb.Event19, annexb.Event8, annexb.Event9, annexb.Event11, annexb.Event13},
	"ECP forward":         {annexb.Event6, annexb.Event32, annexb.Event36, annexb.Event37, annexb.Event73, annexb.Event48},
	"ECP reverse":         {annexb.Event45, annexb.Event42, annexb.Event43},
	"EPP":                 {annexb.EPPIdle, annexb.EPPStrobed, annexb.Event65, annexb.Event58, annexb.Event59},
	"terminating":         {annexb.Event22, annexb.Event23, annexb.Event24, annexb.Event26, annexb.Event27},
}

// ownWaits is where the chip waits on its FIFOs and its firmware, in place of the waits of Annex B.
var ownWaits = map[annexb.State]engine.Wait{
	annexb.CompatTaken: {For: "room in the receive FIFO, and SSCR's pause and errors to be clear", On: annexb.Room},
	annexb.ReverseIdle: {For: "firmware to fill the transmit FIFO (event 18)", On: annexb.Data},
	annexb.Event37:     {For: "room in the receive FIFO (event 32)", On: annexb.Room},
	annexb.EPPStrobed:  {For: "firmware to serve the FIFO (event 58)", On: annexb.Serve},
	disabled:           {For: "firmware to set InterfaceEn in PCCR", On: part.Firmware},
	transparent:        {For: "the host to select it, or firmware to set DCDisable in PCCR", On: part.Peer},

	annexb.CompatAcked: {}, // It only passes time.
	hostBusy:           {}, // These two last until both the host and the transmit FIFO are ready.
	annexb.Event45:     {},
}

// states is what the chip publishes.
var states = func() []engine.State {
	all := make([]engine.State, transparent+1)
	for name, states := range statesByName {
		for _, s := range states {
			all[s] = engine.State{Name: name, Wait: annexb.Resting[s].Wait}
		}
	}
	all[disabled].Name, all[transparent].Name = "state machine off", "transparent"
	for s, wait := range ownWaits {
		all[s].Wait = wait
	}
	return all
}()
