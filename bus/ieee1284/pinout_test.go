package ieee1284

import (
	"slices"
	"testing"
)

func TestEveryPinIsAsTables6To8HaveIt(t *testing.T) {
	// The pins that carry no signal and return none, and the grounds of nStrobe, D0, D7, nFault, Select and nInit.
	for c, want := range map[connector]struct{ spare, grounds []int }{
		connectorA: {nil, []int{18, 19, 22, 23, 24, 25}},
		connectorB: {[]int{15, 16, 17, 33, 34, 35}, []int{19, 20, 27, 29, 28, 30}},
		connectorC: {nil, []int{33, 24, 31, 22, 20, 32}},
	} {
		var spare, grounds []int
		for pin := 1; pin <= c.pins(); pin++ {
			if !slices.ContainsFunc(wiringOrder, func(wire uint64) bool { return c.pinOf(wire) == pin || c.groundOf(wire) == pin }) {
				spare = append(spare, pin)
			}
		}
		for _, wire := range []uint64{NStrobe, Byte(0x01), Byte(0x80), NFault, Select, NInit} {
			grounds = append(grounds, c.groundOf(wire))
		}
		if !slices.Equal(spare, want.spare) || !slices.Equal(grounds, want.grounds) {
			t.Errorf("%v has the spare pins %v and the grounds %v", c, spare, grounds)
		}
	}
}
