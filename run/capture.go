package run

import (
	"errors"
	"io"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/parts/captured"
	"github.com/strobe/strobe/parts/part"
)

// Capture plays a file's levels onto the wires of a run.
type Capture struct {
	*capture.Reader
	// Timing is known once time has begun to pass.
	Timing capture.Timing
	// Err is the fault in the file that has ended the run as failed, if one has. It is also a finding.
	Err error

	run         *Run
	replays     []bus.Replay // By link, as are nets and absent.
	nets        []*engine.Net
	absent      []uint64 // The wires that show as Z.
	blanks      []blankState
	blanksNoted int
	queue       []capture.Change
	ended       error
	surveyed    bool
}

// Replay makes a run of a capture, to be stepped and read as a simulation is. Its bench has two stand-in parts on each
// link. That bench has no text, so it cannot be edited, saved or started.
func Replay(file *capture.Reader, o Options) (*bench.Bench, *Run) {
	b := &bench.Bench{Title: file.Name, Until: engine.Longest, Patience: engine.Second}
	r := newRun(b, o)
	r.Capture = &Capture{Reader: file, run: r, blanks: make([]blankState, len(file.Links))}
	for _, l := range file.Links {
		r.Capture.build(l)
	}
	r.Sim.Run(0, 1) // The nets come to rest, and no driver will change them again.
	return b, r
}

func (c *Capture) build(from *capture.Link) {
	r, l := c.run, &bench.Link{Name: from.Name, Mode: from.Mode}
	link := from.Family.Capture.NewReplay(r.Sim, r.spec(l))
	c.replays = append(c.replays, link)
	r.addLink(l.Name, link)
	net := link.Nets()[0]
	for _, t := range captured.Ends(from.Family, from.Channels()) {
		p := &bench.Part{Name: t.Name, Type: t}
		if len(c.Links) > 1 {
			p.Name = l.Name + "-" + p.Name
		}
		env := &part.Env{Scope: r.Sim.Scope(p.Name), Cables: map[string]*engine.Net{captured.Port: net}}
		env.Column(part.PowerColumn).Set(0, 1)
		r.Views[p.Name] = &part.View{Name: p.Name, Type: t, Trace: r.Sim.Trace, Cables: env.Cables}
		r.parts, r.bench.Parts = append(r.parts, &instance{Part: p, env: env}), append(r.bench.Parts, p)
		l.Ends = append(l.Ends, bench.End{Part: p, Port: t.Ports[0]})
	}
	r.bench.Links = append(r.bench.Links, l)
	c.nets, c.absent = append(c.nets, net), append(c.absent, from.Missing)
}

// step is [Run.Step].
func (c *Capture) step(to engine.Time) (more bool) {
	if !c.surveyed {
		c.survey()
		return c.run.Status == Running
	}
	if len(c.queue) == 0 && c.ended == nil {
		c.queue, c.ended = c.Next()
	}
	sim := c.run.Sim
	for ; len(c.queue) > 0 && c.queue[0].At <= to; c.queue = c.queue[1:] {
		sim.Run(c.queue[0].At, 1)
		c.play()
	}
	if len(c.queue) > 0 || c.Now() > to {
		sim.Run(to, 1)
		return false
	}
	sim.Run(c.Now(), 1)
	if c.ended != nil {
		c.finish()
	}
	return c.ended == nil
}

func (c *Capture) show(link int, l engine.Levels) {
	net := c.nets[link]
	if l.Ones&l.Unknown != 0 && c.run.Sim.Now() > 0 {
		was := net.Levels()
		c.noteUnknown(net, l.Ones&l.Unknown&^(was.Ones&was.Unknown))
	}
	l.Unknown |= c.absent[link]
	net.Show(l)
}

// survey reads ahead until it has seen enough to set the decoders up.
func (c *Capture) survey() {
	changes, err := c.Next()
	c.queue, c.ended = append(c.queue, changes...), err
	switch {
	case err == nil && len(c.queue) < bus.SurveySamples:
		return
	case err != nil && !errors.Is(err, io.EOF): // A file that is wrong from the start is not worth half reading.
		c.finish()
		return
	}
	c.surveyed, c.Timing = true, c.Reader.Timing(c.queue)
	for _, text := range c.Notes() {
		c.report(engine.Finding{Severity: engine.Note, Rule: "capture", Text: text})
	}
	for i, l := range c.Links {
		c.noteWiring(l)
		c.startDecoder(i, c.upcoming(i))
	}
}

func (c *Capture) startDecoder(link int, first []engine.Sample) {
	l, ends := c.Links[link], c.run.bench.Links[link].Ends
	survey := bus.Survey{
		First: first, Resolution: c.Timing.Resolution, Missing: l.Missing,
		Sides: [2]string{ends[0].Part.Name, ends[1].Part.Name},
	}
	report := c.reporterFor(l, first)
	reportUnlessMuted := func(f engine.Finding) {
		if !c.blanks[link].muted {
			report(f)
		}
	}
	if guess := c.replays[link].Start(survey, reportUnlessMuted); guess != "" {
		c.report(engine.Finding{Severity: engine.Note, Rule: "capture", Link: l.Name, Text: guess})
	}
	c.noteRulesBelowResolution(l, c.replays[link].RulesBelowResolution())
}

func (c *Capture) finish() {
	status := Done
	for link := range c.blanks {
		c.noteBlank(link)
	}
	for _, text := range c.Warnings {
		c.report(engine.Finding{Severity: engine.Warning, Rule: "capture", Text: text})
	}
	if !errors.Is(c.ended, io.EOF) {
		c.Err, status = c.ended, Failed
		c.report(engine.Finding{Severity: engine.Error, Rule: "capture", Text: c.Err.Error()})
	} else if c.explainStalls() {
		status = Stalled
	}
	c.run.end(status)
}
