// Package breakpoint reads breakpoints as people type them, and finds the moments at which they are hit.
package breakpoint

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/tracequery"
)

// Finder reads breakpoints for a bench, and searches its run for them.
type Finder struct{ linkview.Source }

// Kind is a kind of breakpoint: one of the constants, or the word of a [bus.Trigger].
type Kind string

// The kinds of breakpoint that every bench has. Each says which fields of a [Breakpoint] it uses.
const (
	OnLine    Kind = "line"    // Part's script comes to Line.
	OnRise    Kind = "rises"   // Wire goes high.
	OnFall    Kind = "falls"   // Wire goes low.
	OnChange  Kind = "changes" // Wire goes to any other level.
	OnByte    Kind = "byte"    // A byte of Value crosses.
	OnFinding Kind = "finding" // There is a finding of Rule, or of any if that is empty.
)

// Breakpoint is a kind of moment to stop at. Without a Link, it holds on every link that it fits. One that names
// what the bench lacks is never hit.
type Breakpoint struct {
	Kind  Kind   `json:"kind"`
	Part  string `json:"part,omitempty"`
	Line  int    `json:"line,omitempty"`
	Link  string `json:"link,omitempty"`
	Wire  string `json:"wire,omitempty"`
	Value int    `json:"value,omitempty"`
	Rule  string `json:"rule,omitempty"`
	// ValueName is how the bus spells the Value of one of its own triggers.
	ValueName string `json:"valueName,omitempty"`
}

// String words the breakpoint as [Finder.Parse] reads it.
func (b Breakpoint) String() (text string) {
	switch b.Kind {
	case OnLine:
		return fmt.Sprintf("%s:%d", b.Part, b.Line)
	case OnFinding:
		return strings.TrimSpace("finding " + b.Rule)
	case OnByte:
		text = fmt.Sprintf("byte 0x%02X", b.Value)
	case OnRise, OnFall, OnChange:
		text = b.Wire + " " + string(b.Kind)
	default:
		text = strings.TrimSpace(string(b.Kind) + " " + b.ValueName)
	}
	if b.Link != "" {
		text += " on " + b.Link
	}
	return text
}

// NextHit returns the first time in (after, until] at which any of the breakpoints is hit, and which one that is.
func (s Finder) NextHit(points []Breakpoint, after, until engine.Time) (at engine.Time, which int, ok bool) {
	return s.hit(points, after, until, false)
}

// PreviousHit returns the last hit before t.
func (s Finder) PreviousHit(points []Breakpoint, t engine.Time) (at engine.Time, which int, ok bool) {
	return s.hit(points, -1, t-1, true)
}

func (s Finder) hit(points []Breakpoint, from, to engine.Time, backward bool) (at engine.Time, which int, ok bool) {
	// Each hit narrows the range that is left for the others.
	found := func(t engine.Time, i int) {
		at, which, ok = t, i, true
		if backward {
			from = t
		} else {
			to = t - 1
		}
	}
	for i, b := range points {
		for _, search := range s.searches(b) {
			search.Backward = backward
			if t, hit := search.Within(from, to); hit {
				found(t, i)
			}
		}
		for _, f := range s.Run.Sim.Journal.Findings {
			matches := b.Kind == OnFinding && (b.Rule == "" || strings.EqualFold(b.Rule, f.Rule))
			if matches && f.At > from && f.At <= to {
				found(f.At, i)
			}
		}
	}
	return at, which, ok
}

// lineColumns record the lines of a script that take time, themselves or in a function that they call.
var lineColumns = []string{firmware.LineColumn, firmware.CallColumn}

func (s Finder) searches(b Breakpoint) (all []tracequery.Search) {
	if v := s.Run.Views[b.Part]; b.Kind == OnLine && v != nil {
		for _, name := range lineColumns {
			all = append(all, tracequery.Equal(v.Column(name), ^uint64(0), uint64(b.Line)))
		}
		return all
	}
	for _, l := range s.Bench.Links {
		if b.Link == "" || b.Link == l.Name {
			all = append(all, s.searchesOn(l, b)...)
		}
	}
	return all
}

func (s Finder) searchesOn(l *bench.Link, b Breakpoint) []tracequery.Search {
	switch b.Kind {
	case OnLine, OnFinding:
		return nil
	case OnRise, OnFall, OnChange:
		return edgeSearches(s.Run.Nets(l.Name), b)
	case OnByte:
		// An internal bus is searched only if it is named, or if there is no other link.
		if linkview.Internal(l) && b.Link == "" && linkview.HasExternal(s.Bench) {
			return nil
		}
		return []tracequery.Search{byteSearch(s.Open(l).View, b.Value)}
	}
	if _, ok := triggerOf(l.Family(), string(b.Kind)); !ok {
		return nil
	}
	m := s.Open(l).Match(string(b.Kind), b.Value)
	matching := tracequery.Equal(m.Column, m.Mask, m.Value)
	if m.Accept != nil {
		matching = matching.And(func(e engine.Entry) bool { return m.Accept(e.Value) })
	}
	return []tracequery.Search{matching}
}

func edgeSearches(nets []*engine.Net, b Breakpoint) (all []tracequery.Search) {
	for _, net := range nets {
		wire := net.Wires.Mask(b.Wire)
		if wire == 0 {
			continue
		}
		isEdge := func(e engine.Entry) bool {
			level := net.At(e.At).Symbol(wire)
			if e.At == 0 || level == net.At(e.At-1).Symbol(wire) {
				return false
			}
			switch b.Kind {
			case OnRise:
				return level == '1'
			case OnFall:
				return level == '0'
			}
			return true
		}
		all = append(all, tracequery.Flips(net.Ones, wire).And(isEdge), tracequery.Flips(net.Unknown, wire).And(isEdge))
	}
	return all
}

func byteSearch(view *bus.View, wanted int) tracequery.Search {
	return tracequery.Equal(view.Bytes, 0, 0).And(func(e engine.Entry) bool {
		if e.Value == 0 {
			return false
		}
		data, size, _ := view.Contents(e.Value)
		for lane := range size {
			if int(byte(data>>(8*lane))) == wanted {
				return true
			}
		}
		return false
	})
}

// LinesRun lists the lines of a part's script on which time has passed so far. Only those can be stopped at.
func (s Finder) LinesRun(partName string) []int {
	v := s.Run.Views[partName]
	if v == nil {
		return nil
	}
	lines := map[int]bool{}
	for _, name := range lineColumns {
		maps.Copy(lines, linesIn(v.Column(name)))
	}
	return slices.Sorted(maps.Keys(lines))
}

func linesIn(c *engine.Column) map[int]bool {
	if c.Len() == 0 {
		return nil
	}
	memo := tracequery.MemoOf[struct {
		next  int
		lines map[int]bool
	}](c, "lines")
	if memo.lines == nil {
		memo.lines = map[int]bool{}
	}
	for memo.next = max(memo.next, c.First()); memo.next < c.Len(); memo.next++ {
		memo.lines[int(c.Entry(memo.next).Value)] = true
	}
	delete(memo.lines, 0)
	return memo.lines
}
