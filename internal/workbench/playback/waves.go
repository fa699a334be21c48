package playback

import (
	"fmt"
	"math"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/traffic"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

// StepEdge moves to the chosen row's next change, or the one before.
func (pl *Player) StepEdge(forward bool) {
	i := pl.Waves.ChosenRow()
	if i < 0 {
		pl.Notices.Post("Choose a row first: click its name, or press ↓.")
	} else if at, ok := pl.Waves.Rows[i].Edge(pl.Shown(), forward); ok {
		pl.SeekClose(at)
	} else {
		pl.Notices.Post(pl.Waves.Chosen + " does not change again that way.")
	}
}

// Mark puts cursor A or B at the playhead, or takes it away if it is there.
func (pl *Player) Mark(cursorB bool) {
	c := &pl.Waves.Cursors[0]
	if cursorB {
		c = &pl.Waves.Cursors[1]
	}
	*c = render.Cursor{At: pl.Shown(), Set: !c.Set || c.At != pl.Shown()}
}

// RowReading describes the chosen row at the playhead, for those who cannot see it.
func (pl *Player) RowReading() string {
	i := pl.Waves.ChosenRow()
	if i < 0 {
		return ""
	}
	row := pl.Waves.Rows[i]
	hasSeveralWires := row.Wires&(row.Wires-1) != 0
	if row.Net == nil || hasSeveralWires {
		return row.ID
	}
	return fmt.Sprintf("%s is %c", row.ID, row.Net.At(pl.Shown()).Symbol(row.Wires))
}

// FitWaves shows all that happens in the run.
func (pl *Player) FitWaves() {
	pl.Waves.From, pl.Waves.Span, pl.Waves.Zoomed = 0, max(pl.Extent(), waveview.MinSpan), false
	pl.spanChosen = true
}

// byteSpan is a span that shows a few bytes, at the pace that they have from a time on. known is false while the run
// has yet to make enough of them.
func (pl *Player) byteSpan(from engine.Time) (span engine.Time, known bool) {
	const shown, sampled = 6, 12
	for _, l := range pl.Doc.Bench.Links {
		if linkview.Internal(l) {
			continue
		}
		table := traffic.TableOf(pl.Selection.Source(), l.Name)
		sample := table.Page(max(min(table.At(from), table.Len-sampled), 0), sampled)
		if len(sample) < 2 {
			continue
		}
		var gaps []engine.Time
		for i := 1; i < len(sample); i++ {
			gaps = append(gaps, sample[i].At-sample[i-1].At)
		}
		slices.Sort(gaps)
		return max(shown*gaps[(len(gaps)-1)/2], waveview.FirstSpan), len(sample) == sampled
	}
	return waveview.FirstSpan, false
}

// chooseFirstSpan suits the waveforms to the pace of the bytes, as soon as that is known.
func (pl *Player) chooseFirstSpan() {
	if pl.spanChosen || pl.Waves.Zoomed || pl.Peers.Following != "" {
		return
	}
	span, known := pl.byteSpan(pl.At)
	ended := pl.Doc.Run.Status != run.Running
	if ended || known && pl.Doc.Run.Sim.Now() >= pl.At {
		pl.Waves.Span, pl.spanChosen = span, true
		pl.Centre()
	}
}

// ZoomWaves magnifies the waveforms about the playhead.
func (pl *Player) ZoomWaves(factor float64) {
	if at := pl.Shown(); at < pl.Waves.From || at > pl.Waves.From+pl.Waves.Span {
		pl.Centre()
	}
	pl.Waves.ZoomAbout(pl.Shown(), factor)
}

// PageWaves scrolls the waveforms through time by a share of their width.
func (pl *Player) PageWaves(share float32) { pl.SlideWaves(share*pl.Waves.Plot().W, 0) }

// SlideWaves scrolls by some pixels.
func (pl *Player) SlideWaves(dx, dy float32) {
	v := pl.Waves
	v.ScrollRows(dy)
	if math.Abs(float64(dx)) > math.Abs(float64(dy)) {
		pl.Pause()
		v.From += engine.Time(float64(dx) * float64(v.PerPixel()))
		pl.Waves.KeepInRun()
	}
}
