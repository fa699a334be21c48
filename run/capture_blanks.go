package run

import (
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/capture"
)

// blankState is where a captured link stands with a stretch that is not decoded.
type blankState struct {
	reason capture.Blank // Or 0 outside such a stretch.
	since  engine.Time
	// muted is true until a whole handshake has begun after the stretch. Before that the rules would judge half of one.
	muted bool
}

var blankTexts = map[capture.Blank]string{
	capture.NotRecorded: "nothing was recorded from %v to %v, so any bytes of that stretch are missing",
	capture.Chatter:     "all lines chatter together from %v to %v, as when power comes or goes, so that stretch is not decoded",
}

// play shows the first change of the queue. A blank stretch shows as unknown, and the decoder sits it out.
func (c *Capture) play() {
	change := c.queue[0]
	state := &c.blanks[change.Link]
	rejoiner, canRejoin := c.replays[change.Link].(bus.Rejoiner)
	net, strobes := c.nets[change.Link], c.Links[change.Link].Family.Capture.Strobes
	switch {
	case change.Blank != 0 && canRejoin:
		if state.reason == 0 {
			rejoiner.Pause()
			*state = blankState{change.Blank, change.At, true}
			all := uint64(1)<<len(net.Wires) - 1
			net.Show(engine.Levels{Ones: all &^ c.absent[change.Link], Unknown: all})
		}
	case state.reason != 0:
		c.noteBlank(change.Link)
		rejoiner.Resume(c.upcoming(change.Link))
		c.show(change.Link, change.Levels)
	default:
		strobeFalls := net.Levels().Ones&^change.Levels.Ones&strobes != 0
		c.show(change.Link, change.Levels)
		state.muted = state.muted && !strobeFalls
	}
}

// upcoming is a link's levels in the queue, up to its next blank stretch.
func (c *Capture) upcoming(link int) (samples []engine.Sample) {
	for _, change := range c.queue {
		if change.Link != link {
			continue
		}
		if change.Blank != 0 && samples != nil || len(samples) == bus.SurveySamples {
			break
		}
		if change.Blank == 0 {
			samples = append(samples, engine.Sample{At: change.At, Levels: change.Levels})
		}
	}
	return samples
}

// noteBlank ends a link's blank stretch, if it is in one.
func (c *Capture) noteBlank(link int) {
	const mostNotes = 100
	state := &c.blanks[link]
	if state.reason == 0 {
		return
	}
	f := engine.Finding{Severity: engine.Note, Rule: "capture", Link: c.Links[link].Name}
	f.Text = fmt.Sprintf(blankTexts[state.reason], state.since.Rounded(), c.run.Sim.Now().Rounded())
	state.reason = 0
	c.blanksNoted++
	if c.blanksNoted <= mostNotes {
		c.report(f)
	}
}
