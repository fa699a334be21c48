package cd1283

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

var transmits = part.Has(pfcr, dmaDir)

var inside = &part.Inside{
	Document: "CD1283",
	Path: [][]part.Block{
		{{
			Title: "Port", Section: "5.5", Register: pcr, Tone: draw.Peripheral, Width: 120, LeftLeads: peripheral.CableLeads,
			Doc:      "Makes the handshakes on the cable, and tags each command byte.",
			Leftward: transmits, Status: status, Latches: portLatch, Note: portNote,
		}},
		{{
			Title: "FIFO", Section: "5.4.3", Register: pfqr, Width: 320, Leftward: transmits, Status: thresholdInWords,
			Doc:   "64 bytes, each with a tag. The ringed place is the threshold in PFTR.",
			Queue: &part.Queue{Level: part.FIFOLevel, Pushes: part.FIFOPushes, Depth: part.Depth(fifoDepth), Mark: thresholdLevel},
		}},
		{{
			Title: "Run-length coder", Section: "5.4.4 to 5.4.7", Register: rlcr, Tone: draw.Count, Width: 220,
			Doc:      "Two holding registers. With RLEen they expand the runs that come in, and compress those that go out.",
			Leftward: transmits, Takes: pfhr1.Column(), Status: coderStatus, Latches: holdingLatches, Bar: runProgress,
		}},
		{{
			Title: "DMA", Section: "5.2.4", Register: dmabuf, Tone: draw.DMA, Width: 120,
			Doc:   "Holds one word, for DMA or the processor.",
			Takes: dmabuf.Column(), Latches: dmaLatch, Note: dmaNote,
			RightLeads: []part.Lead{
				{Pin: part.Pin{Name: "DB0-DB15", Port: "bus"}, Wires: engine.Spread(cpu.Data, 0xFFFF), Tone: draw.DMA, Doc: "The processor's data bus."},
				{Pin: pinDMAREQ, Tone: draw.DMA, Doc: "Low while the chip asks for DMA."},
				{Pin: part.Pin{Name: "DMAACK*", Port: "bus", Wire: "nDACK"}, Tone: draw.DMA, Doc: "Low while a DMA cycle moves a word."},
			},
		}},
	},
	Blocks: []part.Block{
		{Title: "Handshake", Section: "5.5.3", Register: nsr, Doc: "The port's state machine. A number is the last event of IEEE 1284's Annex B.", Machine: peripheral.Machine},
		{
			Title: "Service request", Section: "5.3", Register: pir, Doc: "Each cause that is enabled asks the processor for service.",
			RightLeads: []part.Lead{{Pin: pinSVCREQP, Tone: draw.Interrupt, Doc: "Low while the chip asks for service."}},
			Requests: &part.Requests{
				Groups: []part.SourceGroup{
					{Title: "Port: PCISR, PCIER", Sources: part.Sources(pcisr, pcier, causes...)},
					{Title: "Pipeline: PFSR", Sources: append(part.Sources(pfsr, nil, timeout, oneChar),
						part.Source{Name: hrTag.Name, Doc: hrTag.Doc + " It counts only when receiving.", Register: pfsr, Mask: pfcr, Raised: part.Has(pfsr, hrTag), Enabled: part.Lacks(pfcr, dmaDir)},
						part.Source{Name: dataErr.Name, Doc: dataErr.Doc, Register: der, Mask: pfcr, Raised: part.Has(pfsr, dataErr), Enabled: part.Has(pfcr, errEn)},
					)},
				},
				Enable: part.Switch(pfcr, intEn), Active: part.Has(pir, ppIreq), Interrupts: true,
			},
		},
		{
			Title: "Stale timer", Section: "5.4.6", Register: sdtcr, Width: 120, Dial: staleDial, Note: staleNote,
			Doc: "Runs out when data stops coming, so that bytes below the threshold are not left waiting.",
		},
		{
			Title: "Pipeline", Section: "5.4", Register: hrsr, Doc: "What the bytes between the FIFO and the bus are waiting for.",
			Machine: &part.Machine{Column: pipelineColumn, Diagrams: []part.Diagram{{
				States: []part.Node{
					part.NodeOf("DMA", "requesting DMA", pipelineAwaitsDMA), part.NodeOf("flow", "flowing", pipelineFlowing),
					part.NodeOf("held", "tag or odd byte", pipelineAwaitsRead), part.NodeOf("full", "backed up", pipelineAwaitsEnable),
					part.NodeOf("run", "comparing", pipelineAwaitsRelease), part.NodeOf("turn", "facing the other way", pipelineAwaitsTurn),
				},
				Moves: []part.Move{
					{From: "DMA", To: "flow", On: "burst over"}, {From: "flow", To: "DMA", On: "threshold"},
					{From: "flow", To: "held", On: "HRtag or OneChar"}, {From: "held", To: "flow", On: "a read"},
					{From: "flow", To: "full", On: "a full FIFO, no DMA"}, {From: "flow", To: "run", On: "the last bytes to compress"},
					{From: "flow", To: "turn", On: "the host reading"},
				},
			}}},
		},
		{
			Title: "Service", Section: "5.3.1", Register: svrr, Doc: "How far the processor has got with a service request.",
			Machine: &part.Machine{Column: serviceColumn, Diagrams: []part.Diagram{{
				States: []part.Node{
					part.NodeOf("idle", "no request", serviceIdle), part.NodeOf("asks", "requesting", serviceRequested),
					part.NodeOf("busy", "in service", serviceUnderWay),
				},
				Moves: []part.Move{
					{From: "idle", To: "asks", On: "a cause"}, {From: "asks", To: "busy", On: "SVCACKP*"},
					{From: "asks", To: "idle", On: "cleared"}, {From: "busy", To: "idle", On: "a write to EOSRR"},
				},
			}}},
		},
	},
}

// lastReceived is the byte that the port last put in the FIFO.
func lastReceived(v *part.View) (part.Slot, bool) {
	e, ok := v.Column(part.FIFOPushes).Before(v.At)
	return part.Slot(e.Value), ok && !transmits(v)
}

func portLatch(v *part.View) []part.Latch {
	latch := part.Latch{Name: "last in", Doc: "The byte that the port last put in the FIFO."}
	if s, ok := lastReceived(v); ok {
		latch.Text, latch.Tone = fmt.Sprintf("%02X", byte(s)), inkFor(s.Tagged())
	}
	return []part.Latch{latch}
}

func portNote(v *part.View) string {
	s, ok := lastReceived(v)
	switch {
	case transmits(v):
		return "facing the host"
	case !ok:
		return "nothing has come"
	case s.IsCount():
		return "tag 1: a count"
	case s.Tagged():
		return "tag 1: a channel"
	}
	return "tag 0: data"
}

// thresholdLevel is the number of bytes held at which DMA is requested. When sending, PFTR counts free places.
func thresholdLevel(v *part.View) int {
	if transmits(v) {
		return fifoDepth - int(v.Register(pftr))
	}
	return int(v.Register(pftr))
}

func thresholdInWords(v *part.View) string {
	if transmits(v) {
		return fmt.Sprintf("PFTR: DMA from %d free", v.Register(pftr))
	}
	return fmt.Sprint("PFTR: DMA from ", v.Register(pftr))
}

func coderStatus(v *part.View) string {
	switch {
	case !rleEn.In(v.Register(pfcr)):
		return "off"
	case transmits(v):
		return "compresses"
	}
	return "expands"
}

func holdingLatches(v *part.View) []part.Latch {
	status := v.Register(hrsr)
	latch := func(r *part.Register, format string, full *part.Field, tagged bool) part.Latch {
		l := part.Latch{Register: r, Tone: inkFor(tagged)}
		if full.In(status) {
			l.Text = fmt.Sprintf(format, v.Register(r))
		}
		return l
	}
	return []part.Latch{
		latch(rlcr, "%d", ctNot0, true), latch(pfhr1, "%02X", hr1Full, hr1Tag.In(status)), latch(pfhr2, "%02X", hr2Full, hr2Tag.In(status)),
	}
}

// runProgress shows RLCR against the longest run that it can count.
func runProgress(v *part.View) part.Amount {
	count := int(v.Register(rlcr))
	share := float32(count) / float32(rlcr.Mask())
	switch {
	case count == 0:
		return part.Amount{Text: "no run"}
	case transmits(v):
		return part.Amount{Text: "RLCR: " + spell.Plural(count, "repeat") + " so far", Share: share}
	}
	return part.Amount{Text: "RLCR: " + spell.Plural(count, "repeat") + " to go", Share: share}
}

func dmaLatch(v *part.View) []part.Latch {
	latch := part.Latch{Register: dmabuf, Tone: draw.DMA}
	if dmaFull.In(v.Register(hrsr)) {
		latch.Text = fmt.Sprintf("%04X", v.Register(dmabuf))
	}
	return []part.Latch{latch}
}

func dmaNote(v *part.View) string {
	quantity, threshold := v.Register(pfqr), v.Register(pftr)
	switch {
	case !dmaEn.In(v.Register(pfcr)):
		return "off: DMAen is clear"
	case !wantsDMA(v):
		return fmt.Sprintf("does not ask; PFQR is %d, PFTR %d", quantity, threshold)
	case quantity >= threshold:
		return fmt.Sprintf("asks, since %d is at least %d", quantity, threshold)
	case stale.In(v.Register(pfsr)) && !transmits(v):
		return "asks, since the data is stale"
	}
	return "asks until its burst is over"
}

// staleDial is SDTCR as a read would find it.
func staleDial(v *part.View) part.Amount {
	loaded := engine.Time(v.Register(sdtcr))
	if loaded == 0 {
		return part.Amount{Text: "0"}
	}
	tick, ticks := staleClockOf(engine.ClockOf(v.Settings["clock"].Int), v.Register(pacr))
	unit := tick.Cycles(ticks)
	left := min((engine.Time(v.Value(staleDeadlineColumn))-v.At+unit-1)/unit, loaded)
	return part.Amount{Text: fmt.Sprint(int64(left)), Share: float32(left) / float32(loaded)}
}

func staleNote(v *part.View) string {
	switch {
	case stale.In(v.Register(pfsr)):
		return "has run out: Stale is set"
	case v.Register(sdtcr) == 0:
		return "is not running"
	case transmits(v):
		return "counts down once"
	}
	return "each byte winds it up again"
}
