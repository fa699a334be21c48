package wd9914

import "github.com/strobe/strobe/parts/part"

// auxCommand is a code of Table 3.
type auxCommand uint8

const (
	swrst auxCommand = 0x00 // Software reset.
	dacr  auxCommand = 0x01 // Release DAC holdoff.
	rhdf  auxCommand = 0x02 // Release RFD holdoff.
	hdfa  auxCommand = 0x03 // Holdoff on all data.
	hdfe  auxCommand = 0x04 // Holdoff on end.
	nbaf  auxCommand = 0x05 // New byte available false.
	fget  auxCommand = 0x06 // Force group execute trigger.
	rtl   auxCommand = 0x07 // Return to local.
	feoi  auxCommand = 0x08 // Force end or identify.
	lon   auxCommand = 0x09 // Listen only.
	ton   auxCommand = 0x0A // Talk only.
	gts   auxCommand = 0x0B // Go to standby.
	tca   auxCommand = 0x0C // Take control asynchronously.
	tcs   auxCommand = 0x0D // Take control synchronously.
	rpp   auxCommand = 0x0E // Request parallel poll.
	sic   auxCommand = 0x0F // Send interface clear.
	sre   auxCommand = 0x10 // Send remote enable.
	rqc   auxCommand = 0x11 // Request control.
	rlc   auxCommand = 0x12 // Release control.
	dai   auxCommand = 0x13 // Disable all interrupts.
	pts   auxCommand = 0x14 // Pass through next secondary.
	std1  auxCommand = 0x15 // Short T1 delay.
	shdw  auxCommand = 0x16 // Shadow handshake.
	vstd1 auxCommand = 0x17 // Very short T1 delay.
	rsv2  auxCommand = 0x18 // Request service bit 2.
)

var auxNames = [...]string{
	"swrst", "dacr", "rhdf", "hdfa", "hdfe", "nbaf", "fget", "rtl", "feoi", "lon", "ton", "gts", "tca",
	"tcs", "rpp", "sic", "sre", "rqc", "rlc", "dai", "pts", "std1", "shdw", "vstd1", "rsv2",
}

// strobeClocks is the length of AXSS, and so the least time between two auxiliary commands.
const strobeClocks = 5

// has reports whether a clear/set command is true.
func (c *chip) has(feature auxCommand) bool { return (c.features|c.pulsed)>>feature&1 != 0 }

func (c *chip) setFeature(feature auxCommand, on bool) {
	c.features &^= 1 << feature
	if on {
		c.features |= 1 << feature
	}
	c.shownFeatures.Set(c.env.Now(), uint64(c.features))
}

// command carries out a write to the Auxiliary Command register.
func (c *chip) command(code auxCommand, cs bool) {
	if c.strobe.Pending() {
		c.warn("aux-spacing", "Auxiliary Commands",
			"an auxiliary command comes less than five clocks after the last; a real chip may lose one of them")
	}
	c.pulsed, c.lastAux = 0, code
	c.turn(auxiliary, true)
	c.strobe.After(c.clock.Cycles(strobeClocks))

	switch code {
	case fget, rtl:
		if !cs && !c.has(code) {
			c.pulsed = 1 << code
		}
		c.setFeature(code, cs)
	case sic, sre:
		c.setFeature(code, cs)
		c.checkSystemController(code, cs)
	case rpp:
		c.notePollAnswer(cs)
		c.setFeature(code, cs)
	case swrst:
		c.checkMasks(cs)
		c.setFeature(code, cs)
	case hdfa, hdfe, dai, std1, shdw, vstd1, rsv2:
		c.setFeature(code, cs)
	default:
		c.execute(code, cs)
	}
}

// execute carries out an immediate command. Under swrst the next step undoes whatever it does.
func (c *chip) execute(code auxCommand, cs bool) {
	switch code {
	case dacr:
		c.acceptSecondary(cs)
		c.turn(adhs, false)
	case rhdf:
		c.turn(anhs, false)
		c.turn(aehs, false)
	case nbaf:
		c.turn(shfs, false)
		c.outgoing.empty(part.Dropped)
		c.enter(enis)
	case feoi:
		c.forceEnd()
	case lon:
		c.addressListener(cs)
	case ton:
		c.addressTalker(cs)
	case pts:
		c.passNext = true
	case gts, tca, tcs, rqc, rlc:
		c.control(code)
	default:
		c.warn("aux-unknown", "Table 3", "an auxiliary command above 0x18 means nothing, and is ignored")
	}
}

func (c *chip) endStrobe() {
	c.pulsed = 0
	c.turn(auxiliary, false)
	c.step()
}
