package wd9914

// The commands that the chip knows, and the first code of each group (Table 19).
const (
	cmdGTL = 0x01
	cmdSDC = 0x04
	cmdGET = 0x08
	cmdTCT = 0x09
	cmdLLO = 0x11
	cmdDCL = 0x14
	cmdSPE = 0x18
	cmdSPD = 0x19
	cmdUNL = 0x3F

	groupUCG = 0x10
	groupLAG = 0x20
	groupTAG = 0x40
	groupSCG = 0x60

	noAddress = 0x1F // UNL and UNT.
)

// decode obeys a command, without its DIO8.
func (c *chip) decode(code uint8) {
	c.unrecognised, c.secondary = false, false
	if code >= groupSCG {
		c.unrecognised = c.passNext
		if c.on(listenerPrimary) || c.on(talkerPrimary) {
			c.secondary = c.extendedAddressing()
			c.raiseWithHoldoff(intAPT)
		}
		return
	}
	mla := code&groupSCG == groupLAG && c.isMyAddress(code) && !c.reg(address).Has(dal)
	mta := code&groupSCG == groupTAG && c.isMyAddress(code) && !c.reg(address).Has(dat)
	c.turn(listenerPrimary, mla)
	c.turn(talkerPrimary, mta)
	switch {
	case code >= groupLAG:
		c.decodeAddress(code, mla, mta)
	case code >= groupUCG:
		c.decodeUniversal(code)
	case code == cmdTCT:
		c.unrecognised = c.on(talker)
	case c.on(listener):
		c.decodeAddressed(code)
	}
}

// extendedAddressing reports whether secondary addressing is on, which the data sheet calls aptmk.
func (c *chip) extendedAddressing() bool { return c.reg(intMask1).Has(intAPT) }

func (c *chip) isMyAddress(code uint8) bool {
	own := c.reg(address)
	differs := (uint16(code) ^ own.Value) & primary.Mask
	isDualAddress := differs == 1 && own.Has(edpa)
	return code&noAddress != noAddress && (differs == 0 || isDualAddress)
}

func (c *chip) decodeAddress(code uint8, mla, mta bool) {
	listened, talked := c.on(listener), c.on(talker)
	switch {
	case mla || mta:
		c.lowAddress = code&1 != 0
		if c.extendedAddressing() {
			return
		}
		c.addressed()
		if !c.on(pollMode) {
			c.raiseWithHoldoff(intMA)
		}
	case code == cmdUNL:
		c.enter(lids)
	case code >= groupTAG:
		c.enter(tids)
	}
	if !c.extendedAddressing() && (listened != c.on(listener) || talked != c.on(talker)) {
		c.raiseStatus0(intMAC)
	}
}

// addressed completes the address whose primary the chip has just heard.
func (c *chip) addressed() {
	if c.on(listenerPrimary) {
		c.addressListener(true)
	} else if c.on(talkerPrimary) {
		c.addressTalker(true)
	}
}

// acceptSecondary takes the cs bit of dacr, which says whether a secondary address is valid. Another device's
// secondary address ends talking, and not listening.
func (c *chip) acceptSecondary(valid bool) {
	switch {
	case !c.secondary:
	case valid:
		c.addressed()
	case c.on(talkerPrimary):
		c.enter(tids)
	}
	c.secondary = false
}

func (c *chip) decodeUniversal(code uint8) {
	switch code {
	case cmdLLO:
		c.lockOut()
	case cmdDCL:
		c.raiseWithHoldoff(intDCAS)
	case cmdSPE, cmdSPD:
		c.turn(pollMode, code == cmdSPE)
	default:
		c.unrecognised = true
	}
}

func (c *chip) decodeAddressed(code uint8) {
	switch code {
	case cmdGTL:
		c.goLocal()
	case cmdSDC:
		c.raiseWithHoldoff(intDCAS)
	case cmdGET:
		c.triggering = true
		c.raiseWithHoldoff(intGET)
	default:
		c.unrecognised = true
	}
}
