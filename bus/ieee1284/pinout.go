package ieee1284

import (
	"cmp"
	"strings"
)

// connector is one of the three connectors of 8.2. It indexes [ConnectorPins].
type connector int

const (
	connectorA connector = iota
	connectorB
	connectorC
)

// connectorPairs lists the cables of Figures 27 to 31, by the host's connector and then the peripheral's. The
// default comes first: it is the one pair that carries every wire.
var connectorPairs = []string{"C-C", "A-B", "A-A", "A-C", "C-B"}

// Connector B's grounds that return no signal (Table 7).
const (
	logicGroundPin   = 16
	chassisGroundPin = 17
)

func connectorsOf(pair string) (ends [2]connector) {
	for side, letter := range strings.Split(cmp.Or(pair, connectorPairs[0]), "-") {
		ends[side] = connector(letter[0] - 'A')
	}
	return ends
}

func (c connector) String() string { return "1284-" + string(rune('A'+c)) }

// pins returns how many pins the connector has.
func (c connector) pins() int {
	if c == connectorA {
		return 25
	}
	return 36
}

// pinOf returns a wire's pin, or 0 if the connector has none for it.
func (c connector) pinOf(wire uint64) int { return ConnectorPins(wire)[c] }

// groundOf returns the pin of a wire's signal ground (Tables 6 to 8), or 0 for a Logic High.
func (c connector) groundOf(wire uint64) int {
	switch {
	case wire&logicHighs != 0:
		return 0
	case c == connectorC:
		return c.pinOf(wire) + 18
	case wire&Data != 0:
		return [2]int{19 + dataBit(wire)/2, 20 + dataBit(wire)}[c]
	case wire == NStrobe:
		return [2]int{18, 19}[c]
	case wire&(Busy|NFault) != 0:
		return [2]int{23, 29}[c]
	case wire&Status != 0:
		return [2]int{24, 28}[c]
	}
	return [2]int{25, 30}[c]
}

// missingWires returns the wires that do not reach from one connector to the other.
func missingWires(ends [2]connector) (wires uint64) {
	for _, wire := range []uint64{HostLogicHigh, PeripheralLogicHigh} {
		if ends[hostSide].pinOf(wire) == 0 || ends[peripheralSide].pinOf(wire) == 0 {
			wires |= wire
		}
	}
	return wires
}
