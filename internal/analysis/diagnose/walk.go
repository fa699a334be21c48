package diagnose

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// walk is one explanation in the making.
type walk struct {
	*Bench
	at        engine.Time
	glancing  bool // The bench may be in full flow.
	concluded bool
	visited   map[visit]bool
	damage    map[*Link][]damage
	progress
}

// progress is what a walk takes back when a lead comes to nothing.
type progress struct {
	causes []engine.Cause
	blamed string // The part at fault so far.
	source string
	final  bool        // The last cause is the root, whatever else is wrong.
	circle string      // The part that the walk has come back to.
	wanted engine.Wait // Of the last wire.
	hunch  int         // If not 0, the causes from this one on are only the likeliest, and give way to damage.
}

type visit struct{ part, what string }

func (b *Bench) walk(at engine.Time) *walk {
	w := &walk{Bench: b, visited: map[visit]bool{}}
	w.seek(at)
	return w
}

func (w *walk) seek(at engine.Time) {
	w.at, w.damage = at, map[*Link][]damage{}
	for _, p := range w.Parts {
		p.At = at
	}
}

func (w *walk) add(c engine.Cause, format string, args ...any) {
	c.Text = fmt.Sprintf(format, args...)
	w.causes = append(w.causes, w.anchored(c))
}

// anchored gives a cause about a part something to point at, if it has nothing: its script's line, or the wire that
// has led to it.
func (w *walk) anchored(c engine.Cause) engine.Cause {
	p := w.part(c.Part)
	if p != nil && scripted(p) && c.Line == 0 && c.Register == "" && (c.Wires == nil || p.Type.Slots == nil) {
		c.Line = lineAt(p, c.At).Line
	}
	if p == nil || c.Line > 0 || c.Register != "" || c.Wires != nil {
		return c
	}
	for _, before := range slices.Backward(w.causes) {
		if i := slices.IndexFunc(w.Links, func(l *Link) bool { return l.Name == before.Link }); i >= 0 &&
			slices.ContainsFunc(w.Links[i].Ends, func(e End) bool { return e.Part == p }) {
			c.Link, c.Wires = before.Link, before.Wires
			break
		}
	}
	return c
}

// root adds the last cause. Its part, if it has one, is at fault.
func (w *walk) root(c engine.Cause, format string, args ...any) {
	w.add(c, format, args...)
	w.blamed, w.final, w.circle = c.Part, true, ""
}

// enter reports whether this is the walk's first visit.
func (w *walk) enter(p *part.View, what string) bool {
	if w.visited[visit{p.Name, what}] {
		w.circle = p.Name
		return false
	}
	w.visited[visit{p.Name, what}] = true
	return true
}

// since is when a column of a part's took its present value.
func since(p *part.View, column string) engine.Time {
	e, _ := p.Column(column).Before(p.At)
	return e.At
}

func sinceText(t engine.Time) string {
	if t == 0 {
		return "from the start"
	}
	return "since " + t.Rounded().String()
}

// list joins words as prose does.
func list(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

func powerText(p *part.View) string {
	if at := since(p, part.PowerColumn); at > 0 {
		return fmt.Sprintf("%s lost power at %v", p.Name, at.Rounded())
	}
	return p.Name + " has no power"
}

func (w *walk) unpowered(p *part.View) {
	w.root(engine.Cause{At: since(p, part.PowerColumn), Part: p.Name}, "%s", powerText(p))
}

// ask finds out why a part does not give something. A field goes by its register's name too, so there may be several.
func (w *walk) ask(p *part.View, wanted ...string) {
	w.blamed = p.Name
	switch {
	case !p.Powered():
		w.unpowered(p)
	case scripted(p):
		w.script(p)
	case !w.enter(p, wanted[0]):
	case !w.reason(p, append(wanted, part.Anything)...):
		w.anyMachine(p)
	}
}

// reason follows the first of a part's reasons that applies, and reports whether there is one.
func (w *walk) reason(p *part.View, wanted ...string) bool {
	i := slices.IndexFunc(p.Type.Reasons, func(r part.Reason) bool {
		return slices.ContainsFunc(r.For, func(what string) bool { return slices.Contains(wanted, what) }) && (r.When == nil || r.When(p))
	})
	if i < 0 {
		return false
	}
	r := p.Type.Reasons[i]
	if r.Text != "" {
		c, text := engine.Cause{At: lastMove(p), Part: p.Name}, r.Text
		if r.Register != nil {
			c.At, c.Register = onset(p, r.Register, r.When), r.Register.Name
		} else if r.Column != "" {
			c.At = since(p, r.Column)
		}
		if r.Detail != nil {
			text = strings.Replace(text, "{detail}", r.Detail(p), 1)
		}
		w.add(c, "%s", strings.ReplaceAll(text, "{part}", p.Name))
		w.blamed, w.final = p.Name, r.Final
	}
	if r.Then.Port != "" && r.Then.Wire == "" {
		r.Then.Wire, r.Then.High = w.wanted.Wire, w.wanted.High
	}
	w.await(p, r.Then)
	return true
}

// onset is when a condition on a register, or on the machines behind it, last came to hold. The register's other
// bits may have changed since.
func onset(p *part.View, r *part.Register, holds func(*part.View) bool) engine.Time {
	then, last := *p, since(p, r.Column())
	if holds == nil {
		return last
	}
	var moves []engine.Time
	for _, c := range p.Trace.Columns(p.Name) {
		if c.States != nil || c.Name == r.Column() {
			for _, e := range latest(c, p.At, recent) {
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

// lastMove is when any of a part's machines last changed state.
func lastMove(p *part.View) (at engine.Time) {
	for _, c := range p.Trace.Columns(p.Name) {
		if e, _ := c.Before(p.At); c.States != nil {
			at = max(at, e.At)
		}
	}
	return at
}

// anyMachine follows the first of a part's machines that is waiting, and reports whether there is one.
func (w *walk) anyMachine(p *part.View) bool {
	for _, c := range p.Trace.Columns(p.Name) {
		if c.Name != firmware.StateColumn && c.StateAt(w.at).Wait.For != "" {
			w.machine(p, c.Name)
			return true
		}
	}
	return false
}

// eventNumber finds the clause of IEEE 1284 in a wait's words.
var eventNumber = regexp.MustCompile(`\((event [^)]+)\)`)

func (w *walk) machine(p *part.View, name string) {
	wait := p.State(name).Wait
	if wait.For == "" || !w.enter(p, "machine "+name) {
		return
	}
	if wait.And != nil && p.High(wait.Port, wait.Wire) == wait.High {
		what := cmp.Or(wait.And.For, wait.For)
		wait = *wait.And
		wait.For = what
	}
	if m := eventNumber.FindStringSubmatch(wait.For); m != nil && w.source == "" {
		w.source = "IEEE 1284, " + m[1]
	}
	n := len(w.causes)
	// What comes next often says it better: the wire that the part was just seen to need, or the part's own reason.
	if said := n > 0 && (wait.On != "" || wait.Wire != "" && w.causes[n-1].Part == p.Name); said {
		w.await(p, wait)
		if len(w.causes) > n {
			return
		}
		wait = engine.Wait{For: wait.For}
	}
	c := engine.Cause{At: since(p, name), Part: p.Name}
	if l, _ := w.linkAt(p, wait.Port); l != nil && wait.Wire != "" {
		net, mask := p.Wire(wait.Port, wait.Wire)
		c.Link, c.Wires = l.Name, net.Wires.Of(mask)
	}
	w.add(c, "%s waits for %s", p.Name, wait.For)
	if wait == (engine.Wait{For: wait.For}) {
		w.reason(p, name)
	}
	w.await(p, wait)
}

// await goes from a wait of a part's to whoever should end it.
func (w *walk) await(p *part.View, wait engine.Wait) {
	switch {
	case wait.Port == "bus":
		w.grant(p)
	case wait.Wire != "":
		w.wire(End{p, wait.Port}, wait.Wire, wait.High)
	case wait.On == "":
	case wait.On == part.Firmware:
		w.firmware(p)
	case wait.On == part.TerminalCount:
		w.terminalCount(p)
	case wait.On == part.Peer:
		w.peer(p)
	case wait.On == part.Negotiation:
		w.negotiation(p)
	case wait.On == part.MessageEnd:
		w.messageEnd(p)
	case p.Column(wait.On).States != nil:
		w.machine(p, wait.On)
	case w.enter(p, wait.On):
		w.reason(p, wait.On)
	}
}

// firmware is for a chip that waits on its processor. What that is doing instead is told, but what lies behind that
// is kept only if it is a root: otherwise the chip's own state is the news.
func (w *walk) firmware(chip *part.View) {
	p := w.processorOf(chip)
	if p == nil {
		w.root(engine.Cause{Part: chip.Name}, "%s is on no processor's bus", chip.Name)
		return
	}
	before := w.progress
	w.ask(p, part.Firmware)
	if w.final {
		return
	}
	before.causes, before.circle = w.causes[:min(len(before.causes)+1, len(w.causes))], w.circle
	if n := len(before.causes); n > 0 && before.causes[n-1].Line > 0 {
		before.causes[n-1].Link, before.causes[n-1].Wires = "", nil
	}
	if !slices.ContainsFunc(before.causes, func(c engine.Cause) bool { return c.Part == chip.Name }) {
		before.blamed = p.Name // The chip only does as it is told.
	}
	w.progress = before
}

func (w *walk) dropHunch() {
	if w.hunch > 0 {
		w.causes = w.causes[:w.hunch]
	}
}

// conclude looks behind a root that is not final.
func (w *walk) conclude() {
	if w.concluded {
		return
	}
	w.concluded = true
	if w.final || w.blameDamage() || w.blamePower() || w.blameChannels() || w.circle == "" || w.glancing {
		return
	}
	first := w.causes[0]
	if i := slices.IndexFunc(w.causes, func(c engine.Cause) bool { return c.Part != "" && !w.sameSide(c.Part, first.Part) }); i >= 0 && w.sameSide(w.circle, first.Part) {
		w.add(engine.Cause{At: first.At, Part: first.Part, Line: first.Line}, "%s is itself waiting, so each waits for the other", first.Part)
		if w.sameSide(w.blamed, first.Part) {
			w.blamed = w.causes[i].Part
		}
	}
}

// sameSide reports whether a part is a processor, or a chip of that processor's.
func (w *walk) sameSide(name, processor string) bool {
	return name == processor || name != "" && w.processorOf(w.part(name)) == w.part(processor)
}

// blamePower finds a part that has lost power, now or before, among those that the walk has met and their neighbours.
func (w *walk) blamePower() bool {
	var near []*part.View
	for _, c := range w.causes {
		if p := w.part(c.Part); p != nil {
			near = append(near, p, w.processorOf(p))
			switch l, i := w.linkAt(p, "port"); {
			case l == nil:
			case l.Cable != nil:
				near = append(near, l.Ends[1-i].Part, w.processorOf(l.Ends[1-i].Part))
			default:
				near = append(near, w.addressedOn(l)...)
			}
		}
	}
	for _, p := range near {
		if p == nil {
			continue
		}
		switch power := p.Column(part.PowerColumn); {
		case !p.Powered():
			w.unpowered(p)
		case power.Count(w.at) > 1 && !w.glancing:
			off := power.Entry(power.Count(w.at) - 2).At
			w.root(engine.Cause{At: off, Part: p.Name}, "%s had no power from %v to %v, and has started afresh", p.Name, off.Rounded(), since(p, part.PowerColumn).Rounded())
		default:
			continue
		}
		return true
	}
	return false
}

func (w *walk) finding(at engine.Time) engine.Finding {
	w.conclude()
	f := engine.Finding{At: at, Rule: stall, Part: w.blamed, Text: engine.Chain(w.causes), Source: w.source, Causes: w.causes}
	for _, c := range slices.Backward(w.causes) {
		if c.Part == f.Part && f.Line == 0 {
			f.Line = c.Line
		}
		// A final root's wires are the fault's. Short of one, any of the link's that the walk has met may be.
		if c.Wires != nil && (f.Wires == nil || c.Link == f.Link && !w.final) {
			f.Link = c.Link
			f.Wires = slices.Concat(c.Wires, slices.DeleteFunc(f.Wires, func(wire string) bool { return slices.Contains(c.Wires, wire) }))
		}
	}
	return f
}
