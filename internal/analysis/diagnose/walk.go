package diagnose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// walk is a search, with the parts' views at hand. Every view is at the search's time.
type walk struct {
	*Bench
	*explain.Search
}

func (b *Bench) walk(s *explain.Search) *walk {
	for _, m := range b.models {
		m.view.At = s.At
	}
	return &walk{b, s}
}

func (w *walk) seek(at engine.Time) {
	w.Seek(at)
	w.walk(w.Search)
}

// since returns when a column of a part's took its present value.
func since(p *part.View, column string) engine.Time {
	e, _ := p.Column(column).Before(p.At)
	return e.At
}

// lineAt returns a cause at the line on which a script was at a time.
func lineAt(p *part.View, at engine.Time) engine.Cause {
	return engine.Cause{At: at, Part: p.Name, Line: int(p.Column(firmware.LineColumn).At(at))}
}

// ask finds out why a part does not give something.
func (w *walk) ask(p *part.View, name string) { w.Ask(w.node(p), name) }

// end returns one of a part's ports. An empty name means its main connector.
func (w *walk) end(p *part.View, port string) explain.End {
	return explain.End{Part: w.node(p), Port: cmp.Or(port, w.node(p).Port)}
}

// output says why a part withholds something.
func (w *walk) output(p *part.View, c explain.Output) {
	w.Blamed = p.Name
	switch {
	case !p.Powered():
		w.Unpowered(c.Part)
	case scripted(p) && !servesCalls(p):
		w.Follow(explain.Line{Part: c.Part})
	case !w.Enter(c.Part, explain.Output{Part: c.Part, Name: c.Name}):
	case c.Name == part.Request && w.blameSettings(p, w.dmaPaths(p, true)):
	default:
		before := w.Chain
		if !w.reason(p, c.Name, c.Register, part.Anything) {
			w.followAnyMachine(p)
		}
		if !w.Final && (c.Name == part.Interrupt || c.Register != "") {
			w.preferSettings(before, p, w.dmaPaths(p, false)|w.cablePath(p))
		}
	}
}

// servesCalls reports whether a part works on after its script's last line, as an instrument that calls its functions does.
func servesCalls(p *part.View) bool {
	return p.Type.Slots == nil && p.Type.Reasons != nil && p.State(firmware.StateColumn).Name == "done"
}

// preferSettings takes the walk back to an earlier point and ends it there, if a setting blocks one of some paths
// or the chip's requests go astray.
func (w *walk) preferSettings(before explain.Chain, chip *part.View, paths part.Path) bool {
	after := w.Chain
	w.Chain = before
	w.Causes = slices.Clone(w.Causes)
	if w.blameSettings(chip, paths) || w.blameRequests(chip) {
		return true
	}
	w.Chain = after
	return false
}

// reason follows the first of a part's reasons that applies, and reports whether there is one.
func (w *walk) reason(p *part.View, wanted ...string) bool {
	r, found := reasonFor(p, wanted...)
	if found {
		w.followReason(p, r)
	}
	return found
}

func reasonFor(p *part.View, wanted ...string) (part.Reason, bool) {
	for _, r := range p.Type.Reasons {
		isFor := slices.ContainsFunc(r.For, func(what string) bool { return slices.Contains(wanted, what) })
		if isFor && (r.When == nil || r.When(p)) {
			return r, true
		}
	}
	return part.Reason{}, false
}

func (w *walk) followReason(p *part.View, r part.Reason) {
	if r.Text != "" {
		w.Add(causeOf(p, r), "%s", w.textOf(p, r))
		w.Blamed, w.Final, w.Advice = p.Name, r.Final, r.Advice
		if c := &w.Causes[len(w.Causes)-1]; c.Register == "" && c.Line == 0 {
			w.defaultToConnector(c, p)
		}
		if r.Guess {
			w.MarkAsGuess()
		}
	}
	if r.Then.Port != "" && r.Then.Wire == "" {
		r.Then.Wire, r.Then.High = w.Wanted.Wire, w.Wanted.High
	}
	w.await(p, r.Then)
}

// onConnector returns a cause about the data lines of a part's main connector.
func (w *walk) onConnector(p *part.View, at engine.Time) engine.Cause {
	if l := w.LinkAt(w.end(p, "")); l != nil {
		return l.By(p.Name, at, l.Data)
	}
	return engine.Cause{At: at, Part: p.Name}
}

// defaultToConnector points a cause that names no wire at the data lines of a part's main connector.
func (w *walk) defaultToConnector(c *engine.Cause, p *part.View) {
	if c.Wires == nil {
		on := w.onConnector(p, c.At)
		c.Link, c.Wires = on.Link, on.Wires
	}
}

func causeOf(p *part.View, r part.Reason) engine.Cause {
	c := engine.Cause{At: lastMove(p), Part: p.Name}
	if r.Register != nil {
		c.At, c.Register = onset(p, r.Register, r.When), r.Register.Name
	} else if r.Column != "" {
		c.At = since(p, r.Column)
	}
	return c
}

func (w *walk) textOf(p *part.View, r part.Reason) string {
	text := strings.ReplaceAll(r.Text, "{part}", p.Name)
	if r.Register != nil {
		text = strings.Replace(text, "{written}", w.lastWriteText(p, r.Register), 1)
	}
	if r.Detail != nil {
		text = strings.Replace(text, "{detail}", r.Detail(p), 1)
	}
	return text
}

// onset returns when a condition on a register, or on the machines behind it, last came to hold. The register's other
// bits may have changed since.
func onset(p *part.View, r *part.Register, holds func(*part.View) bool) engine.Time {
	then, last := *p, since(p, r.Column())
	if holds == nil {
		return last
	}
	var moves []engine.Time
	for _, c := range p.Trace.Columns(p.Name) {
		if c.States != nil || c.Name == r.Column() {
			for _, e := range explain.Latest(c, p.At, explain.MaxRecentEntries) {
				moves = append(moves, e.At)
			}
		}
	}
	slices.Sort(moves)
	for _, at := range slices.Backward(moves) {
		then.At = at - 1
		if at == 0 || !holds(&then) {
			return at
		}
	}
	return last
}

// lastMove returns when any of a part's machines last changed state.
func lastMove(p *part.View) (at engine.Time) {
	for _, c := range p.Trace.Columns(p.Name) {
		if e, _ := c.Before(p.At); c.States != nil {
			at = max(at, e.At)
		}
	}
	return at
}

// followAnyMachine follows the first of a part's machines that is waiting, and reports whether there is one.
func (w *walk) followAnyMachine(p *part.View) bool {
	for _, c := range p.Trace.Columns(p.Name) {
		if c.Name != firmware.StateColumn && c.StateAt(w.At).Wait.For != "" {
			w.Follow(explain.State{Part: w.node(p), Machine: c.Name})
			return true
		}
	}
	return false
}

// machine says what keeps one of a part's machines in its state.
func (w *walk) machine(p *part.View, state explain.State) {
	wait := p.State(state.Machine).Wait
	if wait.For == "" || !w.Enter(state.Part, state) {
		return
	}
	if wait.And != nil && p.High(wait.Port, wait.Wire) == wait.High {
		what := cmp.Or(wait.And.For, wait.For)
		wait = *wait.And
		wait.For = what
		if p.High(wait.Port, wait.Wire) == wait.High && !w.StillRunning {
			w.Add(engine.Cause{At: since(p, state.Machine), Part: p.Name}, "%s has the wires as it needs them, and is slow to make its next edge", p.Name)
			return
		}
	}
	n := len(w.Causes)
	// What comes next often says it better: the wire that the part was just seen to need, or the part's own reason.
	followsOwnCause := n > 0 && w.Causes[n-1].Part == p.Name
	if n > 0 && wait.On != "" || followsOwnCause && wait.Wire != "" {
		w.await(p, wait)
		if len(w.Causes) > n {
			return
		}
		wait = engine.Wait{For: wait.For}
	}
	c := engine.Cause{At: since(p, state.Machine), Part: p.Name}
	if l := w.LinkAt(w.end(p, wait.Port)); l != nil && !l.Unplugged() && wait.Wire != "" {
		net, mask := p.Wire(wait.Port, wait.Wire)
		c.Link, c.Wires = l.Name, net.Wires.Of(mask)
	}
	w.Add(c, "%s waits for %s", p.Name, wait.For)
	if wait == (engine.Wait{For: wait.For}) {
		w.reason(p, state.Machine)
	}
	w.await(p, wait)
}

// await follows the condition that a wait of a part's stands for.
func (w *walk) await(p *part.View, wait engine.Wait) {
	switch node := w.node(p); {
	case wait.Port == part.ProcessorPort:
		w.whyNotGranted(p)
	case wait.Wire != "":
		w.Follow(explain.Level{End: w.end(p, wait.Port), Wire: wait.Wire, High: wait.High})
	case wait.On == "":
	case wait.On == part.Firmware:
		w.followFirmware(p)
	case wait.On == part.TerminalCount:
		w.Follow(explain.Count{Chip: node})
	case wait.On == part.Peer || wait.On == part.Negotiation || wait.On == part.MessageEnd:
		w.Follow(explain.Move{End: w.end(p, ""), Topic: wait.On})
	case p.Column(wait.On).States != nil:
		w.Follow(explain.State{Part: node, Machine: wait.On})
	case w.Enter(node, explain.Output{Part: node, Name: wait.On}):
		w.reason(p, wait.On)
	}
}

// followFirmware follows a chip that waits on its processor. It adds what the processor is doing instead. The causes
// behind that are kept only if they end at a root, since otherwise the chip's own state explains more.
func (w *walk) followFirmware(chip *part.View) {
	p := w.processorOf(chip)
	if p == nil {
		w.Root(engine.Cause{Part: chip.Name}, "%s is on no processor's bus", chip.Name)
		return
	}
	before := w.Chain
	w.ask(p, part.Firmware)
	if w.Final && w.Blamed != chip.Name {
		return
	}
	// A setting that blocks the data matters more than whatever else the firmware is waiting for.
	if w.preferSettings(before, chip, w.dmaPaths(chip, false)|w.cablePath(chip)) || w.Final {
		return
	}
	before.Causes, before.Revisited = w.Causes[:min(len(before.Causes)+1, len(w.Causes))], w.Revisited
	if n := len(before.Causes); n > 0 && before.Causes[n-1].Line > 0 {
		before.Causes[n-1].Link, before.Causes[n-1].Wires = "", nil
	}
	if !slices.ContainsFunc(before.Causes, func(c engine.Cause) bool { return c.Part == chip.Name }) {
		before.Blamed = p.Name // The chip only does as it is told.
	}
	w.Chain = before
}

// blameTrouble finds that the part at fault has been sent something that it could not carry out, and has said nothing since.
func (w *walk) blameTrouble(p *part.View) bool {
	if w.Blamed != p.Name || p.Ledger == nil {
		return false
	}
	t := p.Ledger.Trouble
	if t.Text == "" || t.At > w.At || since(p, part.OutflowColumn) > t.At {
		return false
	}
	w.Root(engine.Cause{At: t.At, Part: p.Name}, "%s had trouble: %s", p.Name, t.Text)
	w.MarkAsGuess()
	w.Advice = t.Advice
	return true
}
