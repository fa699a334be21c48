package instrument

import "github.com/strobe/strobe/bus/gpib"

// decodeCommand obeys a command, without its DIO8.
func (f *Interface) decodeCommand(b byte, wires uint64) {
	own := byte(f.address.Primary)
	if gpib.Group(b) == gpib.SAD {
		f.decodeSecondary(b, wires)
		return
	}
	f.primary = b
	switch primaryOnly := f.address.Secondary == gpib.NoSecondary; {
	case b == gpib.LAD+own || b == gpib.TAD+own:
		if primaryOnly {
			f.addressed(wires)
		}
	case gpib.Group(b) == gpib.TAD:
		f.talker = false
	case b == gpib.UNL:
		f.listener = false
	case b == gpib.SPE || b == gpib.SPD:
		f.serialPoll = b == gpib.SPE
	case b == gpib.LLO:
		f.lockout = wires&gpib.REN != 0
	case b == gpib.PPU:
		f.pollEnable = 0
	case b == gpib.DCL || b == gpib.SDC && f.listener:
		f.columns.clears.Add(f.env.Now(), uint64(b))
		f.Discard()
		f.device.Clear()
	case b == gpib.GET && f.listener:
		f.device.Trigger()
	case b == gpib.GTL && f.listener:
		f.remote = false
	}
}

func (f *Interface) decodeSecondary(b byte, wires uint64) {
	own := byte(f.address.Primary)
	followsOwnPrimary := f.primary == gpib.LAD+own || f.primary == gpib.TAD+own
	switch {
	case f.primary == gpib.PPC && f.listener && b < gpib.PPD:
		f.pollEnable = b
	case f.primary == gpib.PPC && f.listener:
		f.pollEnable = 0
	case f.address.Secondary == gpib.NoSecondary || !followsOwnPrimary:
	case int(b-gpib.SAD) == f.address.Secondary:
		f.addressed(wires)
	case f.primary == gpib.TAD+own: // Another device at this primary address is to talk.
		f.talker = false
	}
}

// addressed makes the device the talker or a listener, by the last primary command. Each role ends the other.
func (f *Interface) addressed(wires uint64) {
	f.listener = gpib.Group(f.primary) == gpib.LAD
	f.talker = !f.listener
	f.remote = f.remote || f.listener && wires&gpib.REN != 0
}
