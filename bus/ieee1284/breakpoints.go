package ieee1284

import (
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/spell"
)

const lastNumberedEvent = 75

// eventTrigger stops at one of the standard's numbered events, or at a named one.
var eventTrigger = bus.Trigger{Word: "event", Parse: parseEvent, Absent: "numbered events happen only on an IEEE 1284 cable"}

func parseEvent(text string) (value int, name string, err error) {
	n, isNumber := spell.Integer(text)
	if isNumber && n >= 0 && n <= lastNumberedEvent {
		return int(n), uniqueEventName(Event(n)), nil
	}
	if isNumber || text == "" {
		return 0, "", fmt.Errorf("IEEE 1284 numbers its events from 0 to %d", lastNumberedEvent)
	}
	var names []string
	for e := eventCompatData; e <= eventChainEnd; e++ {
		names = append(names, uniqueEventName(e))
	}
	i, err := spell.Find("event", text, names)
	if err != nil {
		return 0, "", err
	}
	return int(eventCompatData) + i, names[i], nil
}

func uniqueEventName(e Event) string {
	switch e { // These two share their labels with the events before them.
	case eventLapse:
		return "Peripheral timeout"
	case eventPeripheralPower:
		return "Peripheral power"
	}
	return e.Label()
}

func (v *view) matchEvent(_ string, event int) bus.Match {
	eventBits := uint64(Edge(^uint64(0)).Event())
	return bus.Match{Column: v.decoder.Edges, Mask: eventBits, Value: uint64(event)}
}
