package follow

import (
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/tracequery"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

const (
	// maxScanEntries is how many entries a search for a neighbouring event reads.
	maxScanEntries = 4096
	// maxWordBytes is the size of the widest word that a chip gathers from narrower DMA cycles.
	maxWordBytes = 4
)

// busByte is one byte of a cycle on a processor's bus.
type busByte struct {
	Tracer
	cpu.Cycle
	link       *bench.Link
	entry      int
	start, end engine.Time
	lane       int
}

// processorBus returns the run's side of a link, or nil if the link is of another family.
func (s Tracer) processorBus(l *bench.Link) *cpu.Link {
	link, _ := s.Run.Link(l.Name).(*cpu.Link)
	return link
}

// processorLink returns the processor bus that a part is on, or nil.
func (s Tracer) processorLink(p *bench.Part) *bench.Link {
	for _, port := range p.Type.Ports {
		if port.OnProcessorBus() {
			return s.Bench.LinkAt(p, port.Name)
		}
	}
	return nil
}

func (s Tracer) cycleAt(l *bench.Link, entry int) (busByte, bool) {
	cycles := s.processorBus(l).Decoder.Cycles
	begun, held := tracequery.EntryOf(cycles, entry-1)
	e, ended := tracequery.EntryOf(cycles, entry)
	c := busByte{Tracer: s, Cycle: cpu.Cycle(e.Value), link: l, entry: entry, start: begun.At, end: e.At}
	isWhole := held && ended && c.Kind() != cpu.Begun
	return c, isWhole && c.master() != nil
}

// cycleDuring returns the cycle that is under way at a time on a part's bus.
func (s Tracer) cycleDuring(p *bench.Part, at engine.Time) (busByte, bool) {
	l := s.processorLink(p)
	if l == nil {
		return busByte{}, false
	}
	c, ok := s.cycleAt(l, tracequery.SpanAt(s.processorBus(l).Decoder.Cycles, at))
	return c, ok && c.start <= at && at <= c.end
}

func (c busByte) value() byte { return byte(c.Data() >> (8 * c.lane)) }

func (c busByte) is(other busByte) bool { return c.entry == other.entry && c.lane == other.lane }

func (c busByte) toChip() bool { return c.Kind() == cpu.Write || c.Kind() == cpu.DMAOut }

func (c busByte) master() *bench.Part {
	leader, _ := c.link.Leader()
	return leader.Part
}

// chip returns [cpu.Addressee], allowing for a DMA channel that software has chosen.
func (c busByte) chip() *bench.Part {
	if !c.IsDMA() {
		return c.Bench.Part(cpu.Addressee(c.Context(c.link), c.Cycle))
	}
	for _, e := range c.link.Ends {
		_, hasDMA := e.Part.Settings[part.ParamDMA]
		if hasDMA && c.view(e.Part, c.start).Resource(part.ParamDMA) == int(c.Address()) {
			return e.Part
		}
	}
	return nil
}

func (c busByte) stops() []Stop {
	stop := Stop{At: c.end, Kind: OnBus, Text: c.link.Name + ", read from " + c.registerName(), Byte: c.value(), Link: c.link.Name}
	if c.toChip() {
		stop.At, stop.Text = c.start, c.link.Name+", written to "+c.registerName()
	}
	if c.IsDMA() {
		stop.Kind, stop.Text = ByDMA, c.link.Name+", by DMA"
	} else if c.Kind() == cpu.Acknowledge {
		stop.Text = c.link.Name + ", as a vector"
	}
	return []Stop{stop}
}

func (c busByte) back() place {
	switch c.Kind() {
	case cpu.DMAOut:
		return c.fromMemory()
	case cpu.Write:
		return c.script(c.master(), c.start, c.value())
	}
	return c.inChip()
}

func (c busByte) onward() []place {
	switch {
	case c.Kind() == cpu.DMAIn:
		return []place{c.intoMemory()}
	case c.toChip():
		return []place{c.inChip()}
	}
	return []place{c.script(c.master(), c.end, c.value())}
}

// inChip returns the byte on the chip's side of the cycle.
func (c busByte) inChip() place {
	chip := c.chip()
	if chip == nil {
		if c.toChip() {
			return endpoint{At: c.end, Kind: Dropped, Text: "no chip answers", Byte: c.value(), Link: c.link.Name}
		}
		return nil
	}
	step := -1
	if c.toChip() {
		step = 1
	}
	other, ok := c, chip != c.master()
	for n := 0; ok && n < maxWordBytes; n++ {
		for _, path := range []path{c.path(chip, false), c.path(chip, true)} {
			entries, lanes := path.exchange(other)
			i := slices.IndexFunc(lanes, c.is)
			if i >= 0 && c.toChip() {
				return path.entering(entries[i], 0)
			}
			if i >= 0 {
				return path.held(path.source(entries[i], 0))
			}
		}
		other, ok = other.neighbour(step)
	}
	if w, ok := c.unqueued(chip); ok {
		return w
	}
	if c.Kind() == cpu.DMAOut {
		if _, more := c.neighbour(1); !more && c.Run.Status == run.Running {
			return nil
		}
		return dropped(chip, c.end, c.value(), chip.Name+" does not take it")
	}
	return endpoint{At: c.end, Kind: InPart, Text: chip.Name, Byte: c.value(), Part: chip.Name}
}

// neighbour returns the next or the previous DMA cycle of the same channel.
func (c busByte) neighbour(step int) (busByte, bool) {
	for n := 1; c.IsDMA() && n < maxScanEntries; n++ {
		other, ok := c.cycleAt(c.link, c.entry+2*n*step)
		if !ok || other.Kind() == c.Kind() && other.Address() == c.Address() {
			return other, ok
		}
	}
	return busByte{}, false
}

// exchange pairs the entries of a flow that a cycle has caused with the bytes on the bus. A chip acts as a wire
// of the bus changes. If its word is wider than DMA's, it takes the word in the last cycle, and gives it in the first.
func (p path) exchange(c busByte) (entries []int, lanes []busByte) {
	wanted := part.Out
	if c.toChip() {
		wanted = part.In
	}
	for i, end := max(p.column.Count(c.start-1), p.column.First()), p.column.Count(c.end); i < end; {
		at := p.column.Entry(i).At
		for entries = entries[:0]; i < end && p.column.Entry(i).At == at; i++ {
			if fate, _ := p.read(p.column.Entry(i).Value); fate == wanted {
				entries = append(entries, i)
			}
		}
		if change, _ := p.processorBus(c.link).Cycle.Ones.Before(at); change.At != at || len(entries) == 0 {
			continue
		}
		lanes = c.word(len(entries))
		if p.part.Settings.Bool(part.ParamByteSwap) && len(lanes) == 2 {
			slices.Reverse(lanes)
		}
		if slices.EqualFunc(entries[:len(lanes)], lanes, func(i int, b busByte) bool { return byte(p.column.Entry(i).Value) == b.value() }) {
			return entries, lanes
		}
	}
	return nil, nil
}

// word returns up to n bytes that end with this cycle if it goes to a chip, and otherwise begin with it.
func (c busByte) word(n int) (lanes []busByte) {
	for ok := true; ok && len(lanes) < n; {
		var own []busByte
		for c.lane = 0; c.lane < min(c.Size(), n-len(lanes)); c.lane++ {
			own = append(own, c)
		}
		if c.toChip() {
			lanes = append(own, lanes...)
			c, ok = c.neighbour(-1)
		} else {
			lanes = append(lanes, own...)
			c, ok = c.neighbour(1)
		}
	}
	return lanes
}

// onBus returns the byte on the chip's bus that entry i came from or went to. It is nil if no cycle has carried it.
func (p path) onBus(i int) (b place, ok bool) {
	c, ok := p.cycleDuring(p.part, p.column.Entry(i).At)
	if !ok || c.chip() != p.part {
		return nil, false
	}
	entries, lanes := p.exchange(c)
	n := slices.Index(entries, i)
	if n < 0 || n >= len(lanes) {
		return nil, n >= 0
	}
	return lanes[n], true
}

// dataRegister returns the register of a port that is wired to its cable's data lines, or nil.
func (c carrier) dataRegister(chip *bench.Part) *part.Register {
	i := slices.IndexFunc(chip.Type.Registers, func(r *part.Register) bool { return strings.EqualFold(r.Name, c.route.DataRegister) })
	if i < 0 {
		return nil
	}
	return chip.Type.Registers[i]
}

// unqueued returns the byte on a host's cable that a cycle stands for, when no FIFO lies between them.
func (c busByte) unqueued(chip *bench.Part) (wireByte, bool) {
	l := linkview.DataLink(c.Bench, chip)
	if l == nil || c.IsDMA() {
		return wireByte{}, false
	}
	cable, _ := c.carrierOf(l)
	w, ok := cable.after(c.start)
	for n := 0; ok && n <= maxWordBytes; n++ {
		if b, found := w.cycleOf(chip); found && c.is(b) {
			return w, true
		}
		w, ok = cable.after(w.end)
	}
	return w, false
}

// cycleOf returns the cycle of the host's bus that stands for the byte, as the inverse of [busByte.unqueued]. In some
// modes a byte crosses within its cycle. In the rest software writes the data register ahead of the strobe, or reads it
// before it answers.
func (w wireByte) cycleOf(chip *bench.Part) (busByte, bool) {
	host, _ := w.link.Leader()
	l := w.processorLink(chip)
	data := w.dataRegister(chip)
	isHostPort := host.Part == chip && isDataPort(host)
	if !isHostPort || l == nil || data == nil {
		return busByte{}, false
	}
	var skew engine.Time
	if w.link.Ends[0].Part != chip {
		skew = w.delay
	}
	address, at, cycles := linkview.AddressOf(chip, data), w.end-skew, w.processorBus(l).Decoder.Cycles
	access := w.route.Access(w.octet)
	c, during := w.cycleDuring(chip, at)
	withinCycle := during && access.CycleOffset > 0 && int(c.Address()) >= address+access.CycleOffset
	if withinCycle && c.chip() == chip {
		for other, ok := w.previous(); ok && other.end-skew > c.start; other, ok = other.previous() {
			c.lane++
		}
		return c, c.lane < c.Size()
	}
	if !w.reverse {
		c, ok := w.cycleAt(l, writeIndex(cycles).last(address, cycles.Count(at)))
		return c, ok && uint16(c.value()) == w.view(chip, at).Register(data)
	}
	for i, n := cycles.Count(at)-1, 0; !access.InPieces && n < maxScanEntries; i, n = i-1, n+1 {
		e, held := tracequery.EntryOf(cycles, i)
		if !held || e.At < w.start-w.delay {
			break
		}
		if c := cpu.Cycle(e.Value); c.Kind() == cpu.Read && int(c.Address()) == address {
			return w.cycleAt(l, i)
		}
	}
	return busByte{}, false
}
