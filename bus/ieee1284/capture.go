package ieee1284

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// maxDelay is the delay of the longest cable that the standard allows.
const maxDelay = 10 * delayPerMetre

var capture = &bus.Capture{
	Aliases: []string{"1284", "parallel", "lpt", "centronics"},
	Channels: bus.Channels{
		Strobe: NStrobe, Data: Data, Optional: logicHighs,
		DataStems: []string{"d", "data", "pd", "ad", "dat", "pdata", "databit", "dio", "db"},
		Names: map[uint64]string{
			NStrobe:   "strobe stb strb str strob datastrobe hostclk hostclock",
			NAutoFd:   "autofd autofeed autofeedxt autofdxt autolf autolinefeed linefeed afd alf hostbusy hostack dstrb datastb datastrb dstb",
			NInit:     "init initialize initialise reverserequest reversereq revreq",
			NSelectIn: "selectin selin slctin slin selectprinter 1284active active1284 astrb astb addrstb addrstrb addrstrobe addressstrobe",
			NAck:      "ack acknowledge acknlg ptrclk periphclk periphclock",
			Busy:      "busy bsy ptrbusy periphack",
			PError:    "perror perr pe paperend paperout papererror paperempty pout ackdatareq ackreverse",
			Select:    "select sel slct selected selectout online xflag",
			NFault:    "fault error err dataavail periphrequest periphreq",

			HostLogicHigh:       "hostlogichigh hlh",
			PeripheralLogicHigh: "peripherallogichigh periphlogichigh plh",
		},
		// The names of EPP.
		AltNames: map[uint64]string{
			NStrobe: "write wr rnw rw", Busy: "wait", NAck: "intr interrupt", NInit: "reset", NAutoFd: "datastrobe dstrb dstb datastb datastrb",
		},
		AltWitness: Busy | NAutoFd,
		// The peripheral's Select is active high, so one with a mark is the host's.
		IfMarked: map[uint64]uint64{Select: NSelectIn},
		Fillers:  []string{"ieee1284", "lpt", "pp", "par", "printer", "prn", "ptr"},
	},
	Sides: [2]bus.Side{
		{Name: "host", Title: "Host", Role: "host", Leads: true, Drives: Control},
		{Name: "peripheral", Title: "Peripheral", Role: "peripheral", Drives: Status},
	},
	Strobes: NStrobe | NAutoFd, Answers: Busy | NAck,
	OrderRules: []string{"event-order", "data-hold", "t-ready", "t-reply", "t-next"},
	Seldom:     NInit,
	Shape:      bus.Shape{Rising: Busy, Falling: NAck},
	MaxDelay:   maxDelay,
	NewReplay:  newReplay,
}

func newReplay(sim *engine.Sim, spec bus.Spec) bus.Replay {
	net := sim.Net(spec.Name, "host", Wires, 0)
	d := NewDecoder(spec.DecoderScope(sim))
	return &Cable{Net: net, Decoder: d, Checker: d, spec: spec, ends: [2]*engine.Net{net, net}}
}

// Start implements [bus.Replay].
func (c *Cable) Start(s bus.Survey, report func(engine.Finding)) (guess string) {
	c.Decoder.Assume(c.spec.Mode)
	c.Decoder.Check(Link{
		Name: c.spec.Name, Host: s.Sides[0], Peripheral: s.Sides[1],
		Delay: maxDelay, Resolution: s.Resolution, Missing: s.Missing, Captured: true,
	}, report)
	phase, neverNegotiates := c.Decoder.Join(s.First)
	c.Net.Watch(c.seeUnlessPaused)
	switch {
	case c.spec.Mode != "" || phase == Compatibility:
		return ""
	case neverNegotiates:
		return "the handshakes fit ECP with no negotiation, as between two ports, so the link is kept in that mode"
	}
	return "no negotiation was captured; the first edges fit this phase best: " + phase.String()
}

// RulesBelowResolution implements [bus.Replay].
func (c *Cable) RulesBelowResolution() []string { return c.Decoder.RulesBelowResolution() }
