package ieee1284

import "github.com/strobe/strobe/engine"

func (c *Cable) seeUnlessPaused(at engine.Time, l engine.Levels) {
	if !c.paused {
		c.Decoder.See(at, l)
	}
}

// Pause implements [bus.Rejoiner].
func (c *Cable) Pause() {
	c.Decoder.confirmStrobe()
	c.paused = true
}

// Resume implements [bus.Rejoiner]. The cable may have negotiated meanwhile, so its state is found afresh, unless
// it was in compatibility mode and nSelectIn does not say otherwise.
func (c *Cable) Resume(next []engine.Sample) {
	d, first := c.Decoder, next[0]
	strobeWasTaken := d.levels&NStrobe == 0 && (d.levels^first.Levels.Ones)&Data == 0
	c.paused = false
	d.started, d.deferred, d.now = false, false, first.At
	stillCompatible := d.phase == Compatibility && first.Levels.Ones&NSelectIn == 0
	if d.origin != configured && !stillCompatible {
		d.enter(Compatibility)
		d.last, d.origin = eventCompatReady, negotiated
		d.Join(next)
	}
	d.compat.forget()
	d.allowed = engine.Never
	if d.phase == Compatibility && first.Levels.Low(NStrobe) && !strobeWasTaken {
		// The strobe fell unseen, and its byte is still on the data lines.
		ready := first.Levels
		ready.Ones = ready.Ones&^Busy | NStrobe
		d.See(first.At, ready)
		d.dataAt = longAgo
	}
}
