// Package diagnose explains a run: why a part waits, and what has been lost or left unfinished.
//
// It gives package explain its graph. Each link brings its own bus's reasoning. For each part there is a model here,
// which answers from the part's declaration and record: from a register's bit to the wire that it shows, from a
// script to its wait, from a chip to the first of its [part.Reason]s that holds, and from its [part.Ledger] to the
// bytes that are unaccounted for. It knows the processor bus, in whose terms every chip is declared, and no other bus
// or type of part.
package diagnose

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/parts/part"
)

// Bench is a run as its trace has it.
type Bench struct {
	graph    explain.Bench
	models   map[string]*model
	decoders map[*explain.Link]*cpu.Decoder // Of the processor buses.
}

// Link describes one link of a run.
type Link struct {
	bus.Link
	Name       string
	Family     *bus.Family
	Ends       []bus.Attachment // None if the link is a capture's.
	Missing    uint64           // The wires that a capture has no channel for.
	FaultTimes []engine.Time    // When an action has damaged or mended one of its wires.
}

// New describes a run. The views are copied. A capture has links alone.
func New(trace *engine.Trace, views []*part.View, links []Link) *Bench {
	b := &Bench{models: map[string]*model{}, decoders: map[*explain.Link]*cpu.Decoder{}}
	b.graph.Horizon = trace.Horizon()
	for _, v := range slices.SortedFunc(slices.Values(views), func(a, b *part.View) int { return cmp.Compare(a.Name, b.Name) }) {
		b.addPart(*v)
	}
	for _, l := range slices.SortedFunc(slices.Values(links), func(a, b Link) int { return cmp.Compare(a.Name, b.Name) }) {
		b.addLink(l)
	}
	for _, p := range b.graph.Parts {
		b.addLoosePorts(b.models[p.Name])
	}
	return b
}

func (b *Bench) addPart(v part.View) {
	m := &model{bench: b, view: &v}
	m.node = &explain.Part{
		Name: v.Name, Scripted: scripted(&v), Probe: v.Type.Group == part.Probes && scripted(&v),
		Power: v.Column(part.PowerColumn), Model: m,
	}
	m.node.Records = hasColumn(&v, part.FlowColumn) && v.Type.Group != part.Probes && v.Type.Group != part.Processors
	if connectors := v.Type.Connectors(); len(connectors) > 0 {
		m.node.Port = connectors[0].Name
	}
	b.models[v.Name] = m
	b.graph.Parts = append(b.graph.Parts, m.node)
}

func (b *Bench) addLink(from Link) {
	l := &explain.Link{Name: from.Name, Net: from.Nets()[0], Missing: from.Missing, FaultTimes: slices.Sorted(slices.Values(from.FaultTimes))}
	leadersFirst := func(a, b bus.Attachment) int {
		byRole := cmp.Compare(part.Flag(b.End.Leads), part.Flag(a.End.Leads))
		if from.Family.Cable { // A crossover's first end is its host.
			return byRole
		}
		return cmp.Or(byRole, cmp.Compare(a.Part, b.Part))
	}
	for _, e := range slices.SortedStableFunc(slices.Values(from.Ends), leadersFirst) {
		p := b.models[e.Part].node
		l.Ends = append(l.Ends, explain.End{Part: p, Port: e.Port})
		p.PassesOn = p.PassesOn || e.Port != p.Port && from.Family != cpu.Family
	}
	if from.Family.Cable && !l.Captured() {
		net := func(e explain.End) *engine.Net { return b.models[e.Part.Name].view.Cables[e.Port] }
		if near, far := net(l.Ends[0]), net(l.Ends[1]); near != far {
			l.Net, l.Far = near, far
		}
	}
	if link, ok := from.Link.(*cpu.Link); ok {
		l.Internal = true
		b.decoders[l] = link.Decoder
		for _, e := range l.Ends {
			if leader := l.Ends[0].Part; b.part(leader.Name).Type.Slots != nil {
				e.Part.Processor = leader
			}
		}
	}
	b.connect(l, from.Family, from.Link)
}

// addLoosePorts gives a link of its own to each connector that is plugged into nothing.
func (b *Bench) addLoosePorts(m *model) {
	for _, port := range m.view.Type.Connectors() {
		if e := (explain.End{Part: m.node, Port: port.Name}); b.graph.LinkAt(e) == nil && m.view.Cables[port.Name] != nil {
			b.connect(&explain.Link{Ends: []explain.End{e}, Net: m.view.Cables[port.Name]}, port.End.Family, nil)
		}
	}
}

func (b *Bench) connect(l *explain.Link, family *bus.Family, link bus.Link) {
	l.Bus, l.Bytes = explain.Plain{Link: l}, new(engine.Column)
	l.Data, l.Signals = family.Presentation.DataWires, 1<<len(family.Wires)-1
	l.Holder, _ = link.(bus.Holder)
	if e, ok := family.Protocol.(explain.Explainer); ok {
		e.Explain(l, link)
	}
	b.graph.Links = append(b.graph.Links, l)
}

// part returns the named part's view, or nil.
func (b *Bench) part(name string) *part.View {
	if m := b.models[name]; m != nil {
		return m.view
	}
	return nil
}

func (b *Bench) node(p *part.View) *explain.Part { return b.models[p.Name].node }

func (b *Bench) viewOf(p *explain.Part) *part.View {
	if p == nil {
		return nil
	}
	return b.part(p.Name)
}

// processorOf returns the processor on a chip's bus, or nil.
func (b *Bench) processorOf(chip *part.View) *part.View { return b.viewOf(b.node(chip).Processor) }

// busOf returns the processor bus that a part is on, with its decoder, or nil.
func (b *Bench) busOf(p *part.View) (*explain.Link, *cpu.Decoder) {
	l := b.graph.LinkAt(explain.End{Part: b.node(p), Port: part.ProcessorPort})
	return l, b.decoders[l]
}

func hasColumn(p *part.View, name string) bool {
	return slices.ContainsFunc(p.Trace.Columns(p.Name), func(c *engine.Column) bool { return c.Name == name })
}

func scripted(p *part.View) bool { return len(p.Type.Functions) > 0 }

// Why returns what a part is waiting for at an instant, from the symptom to the root, or nil if it is not waiting.
func (b *Bench) Why(name string, at engine.Time) []engine.Cause {
	p := b.part(name)
	if p == nil {
		return nil
	}
	w := b.walk(b.graph.Search(at))
	w.StillRunning = true
	switch {
	case !p.Powered():
		w.Unpowered(b.node(p))
	case scripted(p) && waitOf(p).For != "":
		w.Follow(explain.Line{Part: b.node(p)})
	case w.followAnyMachine(p):
	default:
		return nil
	}
	w.Conclude()
	return w.Causes
}

// Stall explains a script that sits in a wait or goes round a loop. The finding has no severity yet.
func (b *Bench) Stall(name string, at engine.Time) engine.Finding {
	w, p := b.walk(b.graph.Search(at)), b.part(name)
	t, hasTimedOut := lastTimeout(p)
	inNoOtherWait := waitOf(p).For == "" || waitOf(p) == t.wait
	if hasTimedOut && inNoOtherWait && t.end >= at-2*t.length() {
		w.timedOut(p, t, "%s keeps timing out after %v, as it waits for %s")
	} else {
		w.Follow(explain.Line{Part: b.node(p)})
	}
	return w.Finding(at)
}

// walkFromScript starts a walk at a part that is known to be waiting, whatever its script is doing.
func (b *Bench) walkFromScript(name string, at engine.Time) (*walk, *part.View) {
	w, p := b.walk(b.graph.Search(at)), b.part(name)
	w.Enter(b.node(p), explain.Line{Part: b.node(p)})
	w.Blamed = name
	return w, p
}

// Poll explains a processor that keeps reading an address, whatever its script is doing. The wait's Mask is 0 if the
// bits that it wants are not known. The finding has no severity yet.
func (b *Bench) Poll(name string, wait engine.Wait, at engine.Time) engine.Finding {
	w, p := b.walkFromScript(name, at)
	if wait.Mask == 0 {
		w.pollByHand(p, wait.Address)
	} else {
		w.poll(p, wait, waitsFor(p))
	}
	return w.Finding(at)
}

// Interrupt explains a processor that waits for an interrupt, whatever its script is doing.
func (b *Bench) Interrupt(name string, at engine.Time) engine.Finding {
	w, p := b.walkFromScript(name, at)
	w.interrupt(p, waitsFor(p))
	return w.Finding(at)
}

// Low explains a part that polls for a wire of its connector to go low, whatever its script is doing. The finding has
// no severity yet.
func (b *Bench) Low(name, wire string, at engine.Time) engine.Finding {
	w, p := b.walkFromScript(name, at)
	w.Add(currentLine(p), "%s waits for %s to be low", name, wire)
	w.await(p, engine.Wait{For: wire + " to be low", Port: b.node(p).Port, Wire: wire})
	return w.Finding(at)
}

// Timeout explains the wait whose timeout has led a script to fail, if there is one.
func (b *Bench) Timeout(name string, at engine.Time) (engine.Finding, bool) {
	// A driver tidies up between a timeout and its failure, but is not long about it.
	const tidying = 100 * engine.Microsecond
	w, p := b.walk(b.graph.Search(at)), b.part(name)
	t, ok := lastTimeout(p)
	if !ok || at-t.end > max(t.length(), tidying) {
		return engine.Finding{}, false
	}
	w.timedOut(p, t, "%s timed out after %v, as it waited for %s")
	w.Conclude()
	if !w.Final { // The fault may have come late in the wait, or since.
		w.seek(at)
		if !w.BlameDamage() {
			w.BlamePower()
		}
	}
	// A short sleep while bytes flow is a driver's poll, and no timeout.
	flowing := slices.ContainsFunc(b.graph.Links, func(l *explain.Link) bool { return l.Bytes.Count(t.end) > l.Bytes.Count((t.start+t.end)/2) })
	return w.Finding(at), w.Final || !flowing || t.length() > tidying
}

// Held explains a captured link whose wires have stopped, if an edge is owed that someone waits for. The names are
// those of its leading end's stand-in and the other's. The finding has no severity yet.
func (b *Bench) Held(link string, names [2]string, at engine.Time) (f engine.Finding, midHandshake, held bool) {
	c := explain.Owed{Link: b.graph.Link(link), Waiter: names[0], Mover: names[1]}
	c.Hold, held = c.Link.Owed(at)
	if !held || c.Hold.Unasked {
		return f, false, false
	}
	if c.Hold.Leader {
		c.Waiter, c.Mover = c.Mover, c.Waiter
	}
	s := b.graph.Search(at)
	s.Follow(c)
	return s.Finding(at), c.Hold.Certain, true
}

// Review looks over a trace that ends at end for the faults that no single edge shows. It explains some of the run's
// findings further, in place, and returns new ones. The run is over unless it will go on, or was cut short in full flow.
func (b *Bench) Review(findings []engine.Finding, end engine.Time, over bool) []engine.Finding {
	r := &explain.Review{Bench: &b.graph, End: end, Over: over, Findings: slices.Clone(findings)}
	r.Run()
	b.secondPass(r)
	copy(findings, r.Findings)
	return r.Findings[len(findings):]
}
