package plotter

import (
	"fmt"
	"math"
	"strconv"
)

// output is an instruction that answers with a line.
func output(answer func(p *plotter) string) instruction {
	return noParameters(func(p *plotter) { p.answer(answer(p) + "\r\n") })
}

// answer replaces an answer that nobody has come for, and follows one that is being read.
func (p *plotter) answer(text string) {
	if !p.bus.Talking() {
		p.bus.Discard()
	}
	p.bus.Say(text, true)
}

// actualPosition is OA. The pen stops at the window's edge.
func (p *plotter) actualPosition() string {
	return fmt.Sprintf("%v,%d", p.window.nearest(p.at), p.Status()&penIsDown)
}

// commandedPosition is OC, which is in user units to four decimal places if there is a scale.
func (p *plotter) commandedPosition() string {
	if len(p.user) == 0 {
		return fmt.Sprintf("%v,%d", p.at, p.Status()&penIsDown)
	}
	decimal := func(v float64) string {
		return strconv.FormatFloat(float64(int64(math.Round(v*1e4)))/1e4, 'f', -1, 64) // By way of an integer, -0 is 0.
	}
	at := p.inUserUnits(p.at)
	return fmt.Sprintf("%s,%s,%d", decimal(at.x), decimal(at.y), p.Status()&penIsDown)
}

// pressEnter digitizes the pen's place, if DP has asked for one.
func (p *plotter) pressEnter() {
	if p.digitizing {
		p.digitizing, p.digitized = false, p.actualPosition()
		p.status |= pointAvailable
		p.update()
	}
}

// digitizedPoint is OD.
func (p *plotter) digitizedPoint() string {
	p.status &^= pointAvailable
	return p.digitized
}

// scalingPoints is OP.
func (p *plotter) scalingPoints() string {
	p.status &^= pointsChanged
	return box{p.p1, p.p2}.String()
}

// takeStatus is OS.
func (p *plotter) takeStatus() string {
	status := p.Status() | readyForData
	p.status &^= initialized
	return fmt.Sprint(status)
}

// takeError is OE.
func (p *plotter) takeError() string {
	code := p.lastError
	p.lastError = 0
	return fmt.Sprint(code)
}
