// Package usage says where each processor's time went, over the run or between the cursors.
package usage

import (
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/tracequery"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// listedInterrupts is how many interrupts around the playhead a report lists.
const listedInterrupts = 12

// ProcessorReport is one processor's figures.
type ProcessorReport struct {
	Part       string            `json:"part"`
	Stretch    string            `json:"stretch"` // What the figures cover.
	Free       string            `json:"free"`
	Cycles     string            `json:"cycles"`
	Interrupts string            `json:"interrupts"`
	Latency    string            `json:"latency"` // Empty if no interrupt was taken.
	Times      []ActivityTime    `json:"times"`
	Served     []ServedInterrupt `json:"served"`
}

// ActivityTime is the time that went on one activity.
type ActivityTime struct {
	Measure string  `json:"measure"`
	Label   string  `json:"label"`
	Time    string  `json:"time"`
	Percent float64 `json:"percent"`
}

// ServedInterrupt is one interrupt and its latency.
type ServedInterrupt struct {
	Number  int         `json:"number"` // From 1.
	At      engine.Time `json:"at,string"`
	When    string      `json:"when"`
	Line    int         `json:"line"`
	Latency string      `json:"latency"`
	Present bool        `json:"present"` // It is the last one at or before the playhead.
}

// Stretch is the time between the cursors. If they are not both set, Marked is false.
type Stretch struct {
	From, To engine.Time
	Marked   bool
}

// Reports sums up each processor of a run.
func Reports(s linkview.Source, replays *replay.Set, stretch Stretch, playhead engine.Time) []ProcessorReport {
	reports := []ProcessorReport{}
	var marked map[string]*processor.Usage
	var mark string
	if stretch.Marked {
		marked, mark = usageIn(s, replays, stretch)
	}
	for _, p := range s.Bench.Parts {
		usage, ok := s.Run.Usage(p.Name)
		if !ok {
			continue
		}
		title, from, to := "the whole run", engine.Time(0), engine.Never
		if s.Run.Status == run.Running {
			title = "the run so far"
		}
		if mark != "" {
			reports = append(reports, ProcessorReport{
				Part: p.Name, Stretch: "between the cursors: " + mark, Free: "?", Cycles: "?", Interrupts: "?",
				Times: []ActivityTime{}, Served: []ServedInterrupt{},
			})
			continue
		}
		if stretch.Marked {
			title, from, to = "between the cursors", stretch.From, min(stretch.To, s.Run.Sim.Now())
			usage = *marked[p.Name]
		}
		report := describe(usage)
		report.Part, report.Stretch = p.Name, fmt.Sprintf("%s, %v", title, usage.Times.Total().Rounded())
		report.Served = servedAround(s.Run.Views[p.Name], from, to, playhead)
		reports = append(reports, report)
	}
	return reports
}

func describe(u processor.Usage) ProcessorReport {
	report := ProcessorReport{
		Free:   fmt.Sprintf("%.0f%%", 100*u.Times.Free()),
		Cycles: spell.Count(int(u.Cycles)), Interrupts: spell.Count(int(u.Interrupts)),
	}
	for _, a := range processor.Activities {
		report.Times = append(report.Times, ActivityTime{a.String(), a.Label(), u.Times[a].Rounded().String(), 100 * u.Times.Share(a)})
	}
	if u.Interrupts > 0 {
		report.Latency = fmt.Sprintf("least %v, mean %v, most %v", u.Latency.Least.Rounded(), u.MeanLatency().Rounded(), u.Latency.Most.Rounded())
	}
	return report
}

// usageIn is each processor's figures over a stretch. If those have to wait for a replay, it returns the replay's mark.
func usageIn(s linkview.Source, replays *replay.Set, stretch Stretch) (_ map[string]*processor.Usage, mark string) {
	byPart := map[string]*processor.Usage{}
	for _, p := range s.Bench.Parts {
		if _, ok := s.Run.Usage(p.Name); ok {
			byPart[p.Name] = &processor.Usage{}
		}
	}
	read := func(s linkview.Source, from, to engine.Time) bool {
		for name, usage := range byPart {
			addStretch(usage, s, s.Bench.Part(name), max(from, stretch.From), min(to, stretch.To))
		}
		return to < stretch.To
	}
	if len(byPart) == 0 || replays.Holds(stretch.From, stretch.To) {
		replays.Cancel(replay.ProcessorFigures)
		read(s, 0, s.Run.Sim.Now())
		return byPart, ""
	}
	r := replays.Find(replay.ProcessorFigures, stretch)
	if r == nil {
		r = replays.Start(replay.ProcessorFigures, stretch, read, nil)
		r.Result = byPart
	}
	if !r.Done {
		return nil, r.Status()
	}
	return r.Result.(map[string]*processor.Usage), ""
}

// addStretch adds to a processor's figures those of a stretch that the trace holds.
func addStretch(usage *processor.Usage, s linkview.Source, p *bench.Part, from, to engine.Time) {
	if from >= to {
		return
	}
	v := s.Run.Views[p.Name]
	for activity, spent := range processor.TimesBetween(v.Column(processor.ActivityColumn), from, to) {
		usage.Times[activity] += spent
	}
	latencies := v.Column(processor.LatencyColumn)
	for i, end := max(latencies.Count(from), latencies.First()), latencies.Count(to); i < end; i++ {
		usage.AddInterrupt(processor.ServedOf(latencies.Entry(i)).Latency)
	}
	if l := linkview.InternalLink(s.Bench, p); l != nil {
		if link, ok := s.Run.Link(l.Name).(*cpu.Link); ok {
			usage.Cycles += ownCycles(link.Decoder.Cycles, to) - ownCycles(link.Decoder.Cycles, from)
		}
	}
}

// ownCycles counts the cycles other than DMA's that have ended by a time.
func ownCycles(cycles *engine.Column, at engine.Time) int64 {
	tally := tracequery.Tally{Column: cycles, Topic: "own cycles", Add: func(to *tracequery.Sums, _, e engine.Entry) {
		if c := cpu.Cycle(e.Value); c.Kind() != cpu.Begun && !c.IsDMA() {
			to[0]++
		}
	}}
	return tally.UpTo(cycles.Count(at))[0]
}

// servedAround lists the interrupts of a stretch that are nearest the playhead.
func servedAround(v *part.View, from, to, playhead engine.Time) []ServedInterrupt {
	column := v.Column(processor.LatencyColumn)
	first, end := max(column.Count(from), column.First()), column.Count(to)
	present := column.Count(playhead) - 1
	if inList := min(present, end-1); inList > first { // The list moves by whole pages, so that a click leaves it still.
		first += (inList - first) / listedInterrupts * listedInterrupts
	}
	rows := []ServedInterrupt{}
	for i := first; i < min(end, first+listedInterrupts); i++ {
		served := processor.ServedOf(column.Entry(i))
		rows = append(rows, ServedInterrupt{
			Number: i + 1, At: served.At, When: format.Time(served.At), Line: served.Line,
			Latency: served.Latency.Rounded().String(), Present: i == present,
		})
	}
	return rows
}
