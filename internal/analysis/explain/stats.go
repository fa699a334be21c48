package explain

import (
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// idleAfter is the longest pause between handshakes that is put down to whoever ends it.
const idleAfter = 100 * engine.Microsecond

// Share is the time that went on one thing.
type Share struct {
	Label string      `json:"label"`
	Time  engine.Time `json:"time,string"`
	Tone  Tone        `json:"tone"`
}

// Stats sums up a link from one time to another.
type Stats struct {
	From engine.Time `json:"from,string"`
	To   engine.Time `json:"to,string"`
	// Payload is the bytes of data, with runs expanded. Wire is the data and counts that carried them, and Other
	// the commands, addresses and requests. On a processor's bus the first two are DMA, and Other is the rest.
	Payload int `json:"payload"`
	Wire    int `json:"wire"`
	Other   int `json:"other"`
	// Throughput is Payload a second, and Ratio is Payload over Wire. Each is 0 if it has no meaning.
	Throughput float64 `json:"throughput"`
	Ratio      float64 `json:"ratio"`
	// Phases and Waits each divide up all the time, largest share first: by what the link was doing, and by whose
	// move it was. A processor's bus has no Waits.
	Phases []Share `json:"phases"`
	Waits  []Share `json:"waits"`
}

// Stats sums up a link between two times, cut to what the trace holds.
func (s Story) Stats(link string, from, to engine.Time) Stats {
	t := s.Transfers(link)
	if t.link == nil {
		return Stats{}
	}
	from, to = max(min(from, to), s.Run.Sim.Trace.Horizon()), min(max(from, to), s.Run.Sim.Now())
	for _, c := range []*engine.Column{t.octets, Edges(s.Run, link)} {
		if c != nil && c.First() > 0 {
			from = max(from, c.Entry(c.First()).At)
		}
	}
	st := Stats{From: min(from, to), To: to}
	if from >= to {
		return st
	}
	transfers := t.among(t.octets.Count(to)) - t.among(t.octets.Count(from))
	switch {
	case t.cable != nil:
		st.ofCable(t.cable.Decoder, transfers)
	case t.gpib != nil:
		st.ofGPIB(t.gpib.Decoder)
	default:
		st.ofBus(t.octets)
	}
	st.Throughput = float64(st.Payload) * float64(engine.Second) / float64(to-from)
	if st.Wire > 0 {
		st.Ratio = float64(st.Payload) / float64(st.Wire)
	}
	return st
}

// divide shares out the time by the kind of each pause between entries. After the last entry, next is at Never.
func (st *Stats) divide(c *engine.Column, topic string, shares []Share, kind func(last, next engine.Entry) int) []Share {
	pauses := tally{c, topic, func(to *sums, last, next engine.Entry) { to[kind(last, next)] += int64(next.At - last.At) }}
	upTo := func(t engine.Time) sums {
		total := pauses.upTo(c.Count(t))
		last, _ := c.Before(t)
		next, ok := c.After(t)
		if !ok {
			next.At = engine.Never
		}
		total[kind(last, next)] += int64(t - last.At)
		return total
	}
	before, after := upTo(st.From), upTo(st.To)
	for i := range shares {
		shares[i].Time = engine.Time(after[i] - before[i])
	}
	slices.SortStableFunc(shares, func(a, b Share) int { return int(min(max(b.Time-a.Time, -1), 1)) })
	return slices.DeleteFunc(shares, func(s Share) bool { return s.Time == 0 })
}

// Whose move it is.
const (
	leaderMoves = iota
	followerMoves
	nobodyMoves
)

func movers(leader, follower string) []Share {
	return []Share{leaderMoves: {Label: leader, Tone: Host}, {Label: follower, Tone: Peripheral}, {Label: "Idle", Tone: Plain}}
}

func (st *Stats) ofCable(d *ieee1284.Decoder, transfers int) {
	wireBefore, payloadBefore := d.Totals(st.From)
	wire, payload := d.Totals(st.To)
	st.Payload, st.Wire = int(uint32(payload-payloadBefore)), int(uint32(wire-wireBefore))
	st.Other = transfers - st.Wire
	var phases []Share
	for p := ieee1284.Compatibility; p <= ieee1284.Daisy; p++ {
		tone := Plain
		switch p {
		case ieee1284.Compatibility, ieee1284.ECPForward, ieee1284.EPP:
			tone = Host
		case ieee1284.NibbleMode, ieee1284.ByteMode, ieee1284.ECPReverse:
			tone = Peripheral
		}
		phases = append(phases, Share{Label: p.String(), Tone: tone})
	}
	st.Phases = st.divide(d.Phases, "phases", phases, func(last, _ engine.Entry) int { return int(last.Value) })
	st.Waits = st.divide(d.Edges, "waits", movers("Host", "Peripheral"), cableMover)
}

// byHost and atRest are looked up for every edge. A cable is at rest after an edge that nobody has to answer.
var byHost, atRest = func() (byHost, atRest [128]bool) {
	for e := range ieee1284.Event(len(byHost)) {
		byHost[e] = e.ByHost()
	}
	for _, e := range []ieee1284.Event{
		6, 11, 17, 28, 29, 31, 32, 33, 41, 46, 49, 55, 57, 60, 61, 66, 69, 70, 71, 75,
		ieee1284.CompatReady, ieee1284.ResetEnd, ieee1284.Abort, ieee1284.Abandon, ieee1284.Withdraw, ieee1284.Attention,
		ieee1284.Lapse, ieee1284.HostPower, ieee1284.PeripheralPower, ieee1284.ChainEnd,
	} {
		atRest[e] = true
	}
	return byHost, atRest
}()

// cableMover puts a pause down to the side that ends it, or that should.
func cableMover(last, next engine.Entry) int {
	was, e := ieee1284.Edge(last.Value).Event(), ieee1284.Edge(next.Value).Event()
	over := next.At == engine.Never
	// Some printers end their handshake with nAck, and some with Busy.
	resting := last.At == 0 || atRest[was] || (was == ieee1284.CompatAckEnd || was == ieee1284.CompatStatus) && (over || byHost[e])
	switch {
	case resting && next.At-last.At > idleAfter:
		return nobodyMoves
	case over && (byHost[was] || was >= ieee1284.CompatData), !over && !byHost[e]:
		return followerMoves
	case e == 72 || e == ieee1284.Timeout || e == ieee1284.Abandon || e == ieee1284.Withdraw: // The host has given up.
		return followerMoves
	}
	return leaderMoves
}

func (st *Stats) ofGPIB(d *gpib.Decoder) {
	bytesBefore, commandsBefore := d.Totals(st.From)
	bytes, commands := d.Totals(st.To)
	st.Other = int(commands - commandsBefore)
	st.Payload = int(bytes-bytesBefore) - st.Other
	st.Wire = st.Payload
	st.Waits = st.divide(d.Edges, "waits", movers("Talker", "Listeners"), gpibMover)
	phases := []Share{{Label: "Data", Tone: Host}, {Label: "Commands", Tone: Warning}, {Label: "Parallel poll", Tone: Peripheral}, {Label: "Interface clear", Tone: Interrupt}, {Label: "Idle", Tone: Plain}}
	st.Phases = st.divide(d.Edges, "phases", phases, func(last, next engine.Entry) int {
		switch asserted := last.Value; {
		case asserted&gpib.IFC != 0:
			return 3
		case gpibMover(last, next) == nobodyMoves:
			return 4
		case asserted&gpib.ATN == 0:
			return 0
		case asserted&gpib.EOI == 0:
			return 1
		}
		return 2
	})
}

func gpibMover(last, next engine.Entry) int {
	asserted, e := last.Value&gpib.All, gpib.Edge(next.Value)
	offered := asserted&gpib.DAV != 0 && asserted&gpib.NDAC != 0 || asserted&gpib.DAV == 0 && asserted&gpib.NRFD != 0 && asserted&gpib.DIO != 0
	switch long := next.At-last.At > idleAfter; {
	case long && offered, e.Wire() == gpib.NRFD && !e.Asserted():
		return followerMoves
	case long && asserted&(gpib.DAV|gpib.IFC) == 0:
		return nobodyMoves
	case next.At == engine.Never || e.ByTalker():
		return leaderMoves
	}
	return followerMoves
}

func (st *Stats) ofBus(cycles *engine.Column) {
	bytes := tally{cycles, "bytes", func(to *sums, _, e engine.Entry) { to[cpu.Cycle(e.Value).Kind()] += int64(cpu.Cycle(e.Value).Size()) }}
	before, after := bytes.upTo(cycles.Count(st.From)), bytes.upTo(cycles.Count(st.To))
	moved := func(a, b cpu.Kind) int { return int(after[a] + after[b] - before[a] - before[b]) }
	st.Payload, st.Other = moved(cpu.DMAIn, cpu.DMAOut), moved(cpu.Read, cpu.Write)
	st.Wire = st.Payload
	phases := []Share{
		cpu.Begun: {Label: "Between strobes", Tone: Plain}, cpu.Read: {Label: "Reads", Tone: Peripheral}, cpu.Write: {Label: "Writes", Tone: Host},
		cpu.DMAIn: {Label: "DMA in", Tone: DMA}, cpu.DMAOut: {Label: "DMA out", Tone: DMA}, cpu.Acknowledge: {Label: "Acknowledges", Tone: Interrupt},
	}
	st.Phases = st.divide(cycles, "phases", phases, func(_, next engine.Entry) int { return int(cpu.Cycle(next.Value).Kind()) })
}
