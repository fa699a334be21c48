package run

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
)

// The links of the built-in buses.
type (
	// Cable is a cable in a run.
	Cable = ieee1284.Cable
	// Bus is a processor bus in a run.
	Bus = cpu.Link
	// GPIB is an IEEE 488 bus in a run.
	GPIB = gpib.Bus
)

// builtinLinks indexes a run's links by their types. Nothing in this package reads it: see [Run.Link].
type builtinLinks struct {
	Cables map[string]*Cable
	Buses  map[string]*Bus
	GPIBs  map[string]*GPIB
}

func newBuiltinLinks() builtinLinks {
	return builtinLinks{map[string]*Cable{}, map[string]*Bus{}, map[string]*GPIB{}}
}

func (b builtinLinks) index(name string, link bus.Link) {
	switch link := link.(type) {
	case *Cable:
		b.Cables[name] = link
	case *GPIB:
		b.GPIBs[name] = link
	case *Bus:
		b.Buses[name] = link
	}
}
