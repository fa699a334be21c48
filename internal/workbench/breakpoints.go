package workbench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/explain"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

// maxBreakpoints bounds what playback searches for in each frame.
const maxBreakpoints = 64

// Break is a breakpoint as the page lists it.
type Break struct {
	Text string `json:"text"`
	Part string `json:"part,omitempty"`
	Line int    `json:"line,omitempty"`
}

// Breakpoints lists the user's.
func (w *Workbench) Breakpoints() []Break {
	all := []Break{}
	for _, b := range w.breaks {
		all = append(all, Break{b.String(), b.Part, b.Line})
	}
	return all
}

// ToggleBreakpoint sets the breakpoint that a text describes, or clears it if it is set.
func (w *Workbench) ToggleBreakpoint(text string) error {
	i := slices.IndexFunc(w.breaks, func(b explain.Breakpoint) bool { return b.String() == text })
	if i >= 0 {
		w.breaks = slices.Delete(w.breaks, i, i+1)
		return nil
	}
	b, err := w.story().ParseBreakpoint(text)
	if err == nil && b.Kind == explain.BreakLine && w.run.Status != run.Running {
		// A script is only ever seen on a line that takes time.
		lines := w.story().LinesRun(b.Part)
		switch next, exact := slices.BinarySearch(lines, b.Line); {
		case next == len(lines):
			err = fmt.Errorf("no time passes on or below line %d of %s's script in this run", b.Line, b.Part)
		case !exact:
			w.notify(fmt.Sprintf("No time passes on line %d in this run, so the breakpoint is on line %d.", b.Line, lines[next]))
			b.Line = lines[next]
		}
	}
	switch {
	case err != nil, slices.Contains(w.breaks, b):
	case len(w.breaks) == maxBreakpoints:
		err = fmt.Errorf("there can be at most %d breakpoints", maxBreakpoints)
	default:
		w.breaks = append(w.breaks, b)
	}
	return err
}

// SeekBreakpoint goes to the next time that any is hit, or the last before the playhead.
func (w *Workbench) SeekBreakpoint(forward bool) {
	at, which, ok := w.story().PreviousHit(w.breaks, w.shown())
	if forward {
		at, which, ok = w.story().NextHit(w.breaks, w.shown(), engine.Never)
	}
	switch {
	case ok:
		w.stopAt(at, w.breaks[which])
	case len(w.breaks) == 0:
		w.notify("There are no breakpoints. Set one in the Breakpoints tab, or beside a script's line.")
	case forward && w.run.Status == run.Running:
		w.notify("No breakpoint is hit in what has run so far.")
	default:
		w.notify("No breakpoint is hit that way.")
	}
}

func (w *Workbench) stopAt(at engine.Time, b explain.Breakpoint) {
	w.seekClose(at)
	w.notify("Stopped: " + b.String())
	switch b.Kind {
	case explain.BreakLine:
		w.Select(render.Selection{Part: b.Part})
	case explain.BreakRise, explain.BreakFall, explain.BreakChange:
		for _, l := range w.bench.Links {
			if b.Link == "" || b.Link == l.Name {
				w.showWires(l.Name, []string{b.Wire})
			}
		}
	}
}

// carryBreakpoints keeps those on lines with their lines, as the scripts of one bench become those of the next.
func (w *Workbench) carryBreakpoints(was, now *bench.Bench) {
	for i, b := range w.breaks {
		if p, q := was.Part(b.Part), now.Part(b.Part); p != nil && q != nil && p.Script() != q.Script() {
			splice := bench.Splice(b.Part, p.Script(), q.Script())
			script := []rune(p.Script())
			first, last := strings.Count(string(script[:splice.At]), "\n")+1, strings.Count(string(script[:splice.At+splice.Delete]), "\n")+1
			ahead := splice.At+splice.Delete == 0 || script[splice.At+splice.Delete-1] == '\n' // It ends as line last begins.
			if b.Line > last || b.Line == last && ahead {
				w.breaks[i].Line += first - last + strings.Count(splice.Text, "\n")
			}
		}
	}
}
