package compare

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/guide"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// stripColumns is the width of a strip's picture. Its height is 1.
const stripColumns = 400

// lane is one of the runs that play side by side.
type lane struct {
	narration.Narrator
	row      sweep.Row
	end      engine.Time
	activity *engine.Column // Of the first processor, or nil.
}

func newLane(b *bench.Bench, r *run.Run, row sweep.Row) lane {
	l := lane{Narrator: narration.Narrator{Bench: b, Run: r}, row: row}
	l.end = l.Activity()
	for _, p := range b.Parts {
		if processor.Is(p.Type) {
			l.activity = r.Views[p.Name].Column(processor.ActivityColumn)
			break
		}
	}
	return l
}

// Lane sums up one run.
type Lane struct {
	Title   string         `json:"title"`
	Ending  string         `json:"ending"`
	Passed  bool           `json:"passed"`
	End     float64        `json:"end"` // In picoseconds.
	Figures []guide.Figure `json:"figures"`
}

// Lanes sums up the runs that have ended.
func (c *Comparison) Lanes() []Lane {
	all := []Lane{}
	for _, l := range c.lanes.kept {
		ending := fmt.Sprintf("%s at %v", l.row.Status, l.end.Rounded())
		if checks := len(l.row.Checks); checks > 0 {
			ending += fmt.Sprintf(", passing %d of %d checks", checks-l.row.FailedChecks(), checks)
		}
		a := l.row.Assignments[0]
		all = append(all, Lane{a.Name + ": " + a.Value, ending, l.row.Passed, float64(l.end), guide.Figures(l.Bench, l.Run)})
	}
	return all
}

// StripLayer is the share of a processor's time that one activity took, as an SVG path.
type StripLayer struct {
	Activity string `json:"activity"`
	Label    string `json:"label"`
	Path     string `json:"path"`
}

// Strips draws a stretch of each lane's processor time. A lane with no processor has no layers.
func (c *Comparison) Strips(from, to engine.Time) [][]StripLayer {
	all := [][]StripLayer{}
	for _, l := range c.lanes.kept {
		all = append(all, l.strip(from, to))
	}
	return all
}

func (l lane) strip(from, to engine.Time) []StripLayer {
	layers := []StripLayer{}
	if l.activity == nil {
		return layers
	}
	paths := make([]strings.Builder, len(processor.Activities))
	edge := func(x int) engine.Time { return min(from+engine.Time(float64(to-from)*float64(x)/stripColumns), l.end) }
	for x := range stripColumns {
		times, top := processor.TimesBetween(l.activity, edge(x), edge(x+1)), 1.0
		for i, a := range processor.Activities {
			if share := times.Share(a); share > 0 {
				top -= share
				fmt.Fprintf(&paths[i], "M%d %.3fh1v%.3fh-1z", x, top, share)
			}
		}
	}
	for i, a := range processor.Activities {
		layers = append(layers, StripLayer{a.String(), a.Label(), paths[i].String()})
	}
	return layers
}

// LanesMoment is every lane at one time.
type LanesMoment struct {
	Clock string       `json:"clock"`
	Lanes []LaneMoment `json:"lanes"`
}

// LaneMoment is what one lane is doing.
type LaneMoment struct {
	Narration string     `json:"narration"`
	Parts     []LanePart `json:"parts"`
}

// LanePart is one part of a lane, in a few words.
type LanePart struct {
	Name     string `json:"name"`
	State    string `json:"state"`
	Activity string `json:"activity,omitempty"` // Of a processor.
	Held     int    `json:"held"`               // The entries in its FIFO.
}

// At is what the lanes are doing at a time.
func (c *Comparison) At(t engine.Time) LanesMoment {
	moment := LanesMoment{Clock: format.Time(t), Lanes: []LaneMoment{}}
	for _, l := range c.lanes.kept {
		moment.Lanes = append(moment.Lanes, l.at(min(t, l.end)))
	}
	return moment
}

func (l lane) at(t engine.Time) LaneMoment {
	moment := LaneMoment{Narration: "This stretch of so long a run was not kept.", Parts: []LanePart{}}
	if t < l.Run.Sim.Trace.Horizon() {
		return moment
	}
	moment.Narration = l.At(t).Text
	for _, p := range l.Bench.Parts {
		view, shown := l.Run.View(p.Name, t), LanePart{Name: p.Name}
		level := view.Column(part.FIFOLevel)
		_, hasFIFO := level.Before(l.end)
		switch {
		case processor.Is(p.Type):
			activity := processor.Activity(view.Column(processor.ActivityColumn).At(t))
			shown.State, shown.Activity = activity.Label(), activity.String()
		case hasFIFO:
			shown.Held = int(level.At(t))
			shown.State = fmt.Sprintf("%d in its FIFO", shown.Held)
		default:
			continue
		}
		moment.Parts = append(moment.Parts, shown)
	}
	return moment
}
