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
	if err != nil {
		return err
	}
	if b.Kind == breakpoint.OnLine {
		b.Line, err = set.lineThatTakesTime(b.Part, b.Line)
	}
	if err != nil || slices.Contains(set.All, b) {
		return err
	}
	if len(set.All) == maxBreakpoints {
		return fmt.Errorf("there can be at most %d breakpoints", maxBreakpoints)
	}
	set.All = append(set.All, b)
	return nil
}

// lineThatTakesTime finds the first line, from a given one, on which time passes: a script is only ever seen on such a
// line. Unless the trace holds the whole run, that cannot be known, and the given line stands.
func (set *Set) lineThatTakesTime(part string, line int) (int, error) {
	holdsWholeRun := set.Doc.Run.Status != run.Running && set.Doc.Run.Sim.Trace.Horizon() == 0
	if !holdsWholeRun {
		return line, nil
	}
	lines := set.Selection.BreakFinder().LinesRun(part)
	next, exact := slices.BinarySearch(lines, line)
	if next == len(lines) {
		return 0, fmt.Errorf("no time passes on or below line %d of %s's script in this run", line, part)
	}
	if !exact {
		set.Notices.Post(fmt.Sprintf("No time passes on line %d in this run, so the breakpoint is on line %d.", line, lines[next]))
	}
	return lines[next], nil
}

// TrackLines keeps each breakpoint on its line, as the scripts of one bench become those of the next.
func (set *Set) TrackLines(was, now *bench.Bench) {
	for i, b := range set.All {
		before, after := was.Part(b.Part), now.Part(b.Part)
		if before != nil && after != nil && before.Script() != after.Script() {
			set.All[i].Line = lineAfterEdit(b.Line, before.Script(), bench.Splice(b.Part, before.Script(), after.Script()))
		}
	}
}

// lineAfterEdit is the number that a line of a script has after a splice.
func lineAfterEdit(line int, script string, splice bench.Op) int {
	letters := []rune(script)
	end := splice.At + splice.Delete
	first := strings.Count(string(letters[:splice.At]), "\n") + 1
	last := strings.Count(string(letters[:end]), "\n") + 1
	endsAtLineStart := end == 0 || letters[end-1] == '\n'
	isBelowEdit := line > last || line == last && endsAtLineStart
	if !isBelowEdit {
		return line
	}
	return line + first - last + strings.Count(splice.Text, "\n")
}
