package run

import (
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// Stats is the record of one processor or one link. One of its two halves is nil.
type Stats struct {
	Kind string `json:"kind"`
	*ProcessorStats
	*LinkStats
}

// ProcessorStats is where a processor's time went. The six times add up to the run up to its last activity.
type ProcessorStats struct {
	Part       string `json:"part"`
	PollingNS  int64  `json:"polling_ns"`
	IONS       int64  `json:"io_ns"`
	HandlerNS  int64  `json:"handler_ns"`
	DMANS      int64  `json:"dma_ns"`
	WorkNS     int64  `json:"work_ns"`
	IdleNS     int64  `json:"idle_ns"`
	Cycles     int64  `json:"cycles"`
	Interrupts int64  `json:"interrupts"`
	// The latencies are absent if no interrupt was taken.
	MeanLatencyNS int64 `json:"mean_latency_ns,omitempty"`
	MaxLatencyNS  int64 `json:"max_latency_ns,omitempty"`
}

// LinkStats is what a cable or a GPIB carried.
type LinkStats struct {
	Link           string `json:"link"`
	PayloadBytes   int64  `json:"payload_bytes"`
	WireBytes      int64  `json:"wire_bytes"`
	BytesPerSecond int64  `json:"bytes_per_second"`
}

// Stats returns a record for each processor, and then for each link that is metered, in the bench's order.
func (r *Run) Stats() []Stats {
	all := []Stats{}
	for _, p := range r.bench.Parts {
		if usage, ok := r.Usage(p.Name); ok {
			all = append(all, Stats{Kind: "stats", ProcessorStats: processorStats(p.Name, usage)})
		}
	}
	for _, l := range r.bench.Links {
		if l.Family().Metered {
			all = append(all, Stats{Kind: "stats", LinkStats: r.linkStats(l.Name)})
		}
	}
	return all
}

// Measure is the value so far of one of the bench's measures, in the measure's unit.
func (r *Run) Measure(m bench.Measure) int64 {
	if m.OfLink {
		s := r.linkStats(m.Of)
		return map[string]int64{"payload_bytes": s.PayloadBytes, "wire_bytes": s.WireBytes, "bytes_per_second": s.BytesPerSecond}[m.Quantity]
	}
	if p := r.bench.Part(m.Of); p != nil && p.Type.SidePins.Pulses != "" {
		return int64(r.Sim.Trace.Column(p.Name, p.Type.SidePins.Pulses).At(r.Sim.Now()))
	}
	usage, _ := r.Usage(m.Of)
	s := processorStats(m.Of, usage)
	return map[string]int64{
		"polling": s.PollingNS, "io": s.IONS, "handler": s.HandlerNS, "dma": s.DMANS, "work": s.WorkNS, "idle": s.IdleNS,
		"cycles": s.Cycles, "interrupts": s.Interrupts, "mean_latency": s.MeanLatencyNS, "max_latency": s.MaxLatencyNS,
	}[m.Quantity]
}

// Usage is where the time of the named part has gone so far, if the part is a processor.
func (r *Run) Usage(name string) (processor.Usage, bool) {
	core := r.instance(name).core()
	if core == nil {
		return processor.Usage{}, false
	}
	return core.Usage(r.activeUntil()), true
}

// activeUntil is the run's last activity, on a link or in a processor that the run waits for. It leaves out the
// silence that ends a run.
func (r *Run) activeUntil() engine.Time {
	last := r.lastActivity()
	for _, inst := range r.parts {
		if core := inst.core(); core != nil && !inst.Settings.Bool(part.ParamBackground) {
			last = max(last, core.LastActivity())
		}
	}
	return last
}

// core is nil unless the part exists and is a processor.
func (inst *instance) core() *processor.Core {
	if inst == nil || inst.env.Script == nil {
		return nil
	}
	core, _ := inst.env.Script.Host.(*processor.Core)
	return core
}

func processorStats(name string, u processor.Usage) *ProcessorStats {
	// Each time is rounded as a running total, so that the whole nanoseconds still add up.
	var total engine.Time
	ns := func(a processor.Activity) int64 {
		before := total
		total += u.Times[a]
		return total.Nanoseconds() - before.Nanoseconds()
	}
	return &ProcessorStats{
		Part: name, WorkNS: ns(processor.Work), PollingNS: ns(processor.Polling), IONS: ns(processor.IO),
		HandlerNS: ns(processor.Handler), DMANS: ns(processor.DMA), IdleNS: ns(processor.Idle),
		Cycles: u.Cycles, Interrupts: u.Interrupts,
		MeanLatencyNS: u.MeanLatency().Nanoseconds(), MaxLatencyNS: u.Latency.Most.Nanoseconds(),
	}
}

func (r *Run) linkStats(name string) *LinkStats {
	var t bus.Traffic
	if link, ok := r.Link(name).(bus.Metered); ok {
		t = link.Traffic()
	}
	return &LinkStats{Link: name, PayloadBytes: t.Payload, WireBytes: t.Wire, BytesPerSecond: t.BytesPerSecond()}
}
