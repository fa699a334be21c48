package compare

import (
	"fmt"
	"strings"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/guide"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/render/svg"
	"github.com/strobe/strobe/run"
)

// stripColumns is the width of a strip's picture. Its height is 1.
const stripColumns = 400

// lane is one of the runs that play side by side.
type lane struct {
	narration.Narrator
	row       sweep.Row
	end       engine.Time
	activity  *engine.Column // Of the first processor, or nil.
	miniature *render.Miniature
}

func newLane(b *bench.Bench, r *run.Run, row sweep.Row) lane {
	l := lane{Narrator: narration.Narrator{Bench: b, Run: r}, row: row}
	l.end = l.Activity()
	l.miniature = render.NewMiniature(linkview.Source{Bench: b, Run: r})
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
			ending += fmt.Sprintf(", passing %d of %s", checks-l.row.FailedChecks(), spell.Plural(checks, "check"))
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

// Strips draws a stretch of each lane's processor time. A lane with no processor has one layer, as long as its run.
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
		width := stripColumns * float64(max(l.end-from, 0)) / float64(max(to-from, 1))
		return append(layers, StripLayer{processor.IO.String(), "under way", fmt.Sprintf("M0 0h%.1fv1H0z", min(width, stripColumns))})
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
	Narration string `json:"narration"`
	Picture   string `json:"picture"` // The lane's bench in miniature, as SVG.
}

// At is what the lanes are doing at a time. advance is the width of a letter at size 1.
func (c *Comparison) At(t engine.Time, theme *draw.Theme, advance func(draw.Face, rune) float32) LanesMoment {
	moment := LanesMoment{Clock: format.Time(t), Lanes: []LaneMoment{}}
	for _, l := range c.lanes.kept {
		list, size := &draw.List{Advance: advance, Transform: draw.Identity}, l.miniature.Size
		narration := "This stretch of so long a run was not kept."
		if at := min(t, l.Run.Sim.Now()); at >= l.Run.Sim.Trace.Horizon() {
			narration = l.At(min(at, l.end)).Text
			l.miniature.Draw(list, at)
		}
		moment.Lanes = append(moment.Lanes, LaneMoment{narration, string(svg.Paint(list.Shapes, size, theme, "The bench of this run"))})
	}
	return moment
}

// StartLanes plans a run for each value of one axis.
func (c *Comparison) StartLanes(b *bench.Bench, vary string) error {
	return c.lanes.start(b, []string{vary}, maxLanes)
}

// StepLanes advances the lanes' runs.
func (c *Comparison) StepLanes(slice time.Duration, options run.Options) (JobProgress, error) {
	return c.lanes.step(slice, options, true)
}
