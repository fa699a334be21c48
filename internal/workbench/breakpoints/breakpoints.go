// Package breakpoints holds the user's breakpoints, and keeps those on a script's lines in place as it is edited.
package breakpoints

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/analysis/breakpoint"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/notice"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/run"
)

// Set is the user's breakpoints.
type Set struct {
	Notices   *notice.Board
	Doc       *document.Model
	Selection *selection.Set

	All []breakpoint.Breakpoint
}

// maxBreakpoints bounds what playback searches for in each frame.
const maxBreakpoints = 64

// Break is a breakpoint as the page lists it.
type Break struct {
	Text string `json:"text"`
	Part string `json:"part,omitempty"`
	Line int    `json:"line,omitempty"`
}

// List describes the breakpoints for the page.
func (set *Set) List() []Break {
	all := []Break{}
	for _, b := range set.All {
		all = append(all, Break{b.String(), b.Part, b.Line})
	}
	return all
}

// Toggle sets the breakpoint that a text describes, or clears it if it is set.
func (set *Set) Toggle(text string) error {
	i := slices.IndexFunc(set.All, func(b breakpoint.Breakpoint) bool { return b.String() == text })
	if i >= 0 {
		set.All = slices.Delete(set.All, i, i+1)
		return nil
	}
	b, err := set.Selection.BreakFinder().Parse(text)
	holdsWholeRun := set.Doc.Run.Status != run.Running && set.Doc.Run.Sim.Trace.Horizon() == 0
	if err == nil && b.Kind == breakpoint.OnLine && holdsWholeRun {
		// A script is only ever seen on a line that takes time.
		lines := set.Selection.BreakFinder().LinesRun(b.Part)
		switch next, exact := slices.BinarySearch(lines, b.Line); {
		case next == len(lines):
			err = fmt.Errorf("no time passes on or below line %d of %s's script in this run", b.Line, b.Part)
		case !exact:
			set.Notices.Post(fmt.Sprintf("No time passes on line %d in this run, so the breakpoint is on line %d.", b.Line, lines[next]))
			b.Line = lines[next]
		}
	}
	switch {
	case err != nil, slices.Contains(set.All, b):
	case len(set.All) == maxBreakpoints:
		err = fmt.Errorf("there can be at most %d breakpoints", maxBreakpoints)
	default:
		set.All = append(set.All, b)
	}
	return err
}

// TrackLines keeps each breakpoint on its line, as the scripts of one bench become those of the next.
func (set *Set) TrackLines(was, now *bench.Bench) {
	for i, b := range set.All {
		if p, q := was.Part(b.Part), now.Part(b.Part); p != nil && q != nil && p.Script() != q.Script() {
			splice := bench.Splice(b.Part, p.Script(), q.Script())
			script := []rune(p.Script())
			end := splice.At + splice.Delete
			first := strings.Count(string(script[:splice.At]), "\n") + 1
			last := strings.Count(string(script[:end]), "\n") + 1
			endsAtLineStart := end == 0 || script[end-1] == '\n'
			if b.Line > last || b.Line == last && endsAtLineStart {
				set.All[i].Line += first - last + strings.Count(splice.Text, "\n")
			}
		}
	}
}
