package controller

import "github.com/strobe/strobe/bus/gpib"

// handover is the passing of control to another controller, and back.
type handover struct {
	talker   bool // The last talk address was the controller's own.
	passed   bool // The controller has sent TCT to another device, and released ATN.
	taken    bool // That device has asserted ATN.
	returned bool // The controller has been sent TCT in turn.
}

// decodeCommand follows the talk addresses, and reports whether a command is TCT.
func (c *controller) decodeCommand(command byte) (takeControl bool) {
	command &= 0x7F
	if gpib.Group(command) == gpib.TAD {
		c.talker = command == gpib.TAD+c.ownAddress
	}
	return command == gpib.TCT
}

// acceptCommands accepts the commands of the controller in charge, until control comes back.
func (c *controller) acceptCommands(wires uint64) {
	switch own, dav := c.asserted&acceptorWires, wires&gpib.DAV != 0; {
	case c.asserted&gpib.ATN != 0:
		return
	case wires&gpib.ATN == 0:
		c.assertWires(acceptorWires, 0)
		if c.returned {
			c.handover = handover{}
		}
		return
	case own == 0 || own == gpib.NRFD && !dav:
		c.taken = true
		c.assertWires(acceptorWires, acceptorWires)
	case own == acceptorWires && !dav:
		c.assertWires(acceptorWires, gpib.NDAC)
	case own == gpib.NDAC && dav:
		c.assertWires(acceptorWires, acceptorWires)
		c.returned = c.decodeCommand(byte(c.latched)) && c.talker
	case own == acceptorWires:
		c.assertWires(acceptorWires, gpib.NRFD)
	default:
		return
	}
	c.wake()
}
