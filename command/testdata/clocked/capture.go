package main

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

var capture = &bus.Capture{
	Channels: bus.Channels{
		Strobe: clock, Data: dataLines,
		DataStems: []string{"d", "data"},
		Names:     map[uint64]string{clock: "clock clk"},
	},
	Sides: [2]bus.Side{
		{Name: "sender", Title: "Sender", Role: "station", Drives: clock},
		{Name: "listeners", Title: "Listeners", Role: "station"},
	},
	NewReplay: func(sim *engine.Sim, spec bus.Spec) bus.Replay { return newLink(sim, spec) },
}

func (l *link) Start(_ bus.Survey, report func(engine.Finding)) (guess string) {
	l.report = report
	l.net.Watch(l.decode)
	return ""
}

func (l *link) RulesBelowResolution() []string { return nil }
