package panels

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/notice"
	"github.com/strobe/strobe/internal/workbench/playback"
	"github.com/strobe/strobe/internal/workbench/pointer"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/run"
)

// Transport is what changes with every frame. Times go as strings, since JavaScript's numbers cannot hold them all.
type Transport struct {
	Clock     string        `json:"clock"`
	At        engine.Time   `json:"at,string"`
	Playing   bool          `json:"playing"`
	Speed     engine.Time   `json:"speed,string"`
	Status    string        `json:"status"`
	Narration bus.Line      `json:"narration"`
	Cursor    string        `json:"cursor"`
	Notice    notice.Notice `json:"notice"`
	CanUndo   bool          `json:"canUndo"`
	CanRedo   bool          `json:"canRedo"`
	Findings  int           `json:"findings"`
	Failing   bool          `json:"failing"` // One of the findings is an error.
	Stalled   bool          `json:"stalled"` // The run has a hang to explain.
	Looping   bool          `json:"looping"` // That hang is a loop, and the run goes on until it is stopped.
	Read      int           `json:"read"`    // The percentage of a capture, while it is being read.
	Ended     bool          `json:"ended"`
	Cursors   [2]bool       `json:"cursors"`
	Measured  string        `json:"measured"`
	Row       string        `json:"row"`
	Tour      playback.Tour `json:"tour"`
}

// Transport describes the playhead and the run.
func (pn *Panels) Transport() Transport {
	at := pn.Player.Shown()
	findings := pn.Doc.Run.Sim.Journal.Findings
	t := Transport{
		Clock:     format.Clock(at),
		At:        at,
		Playing:   pn.Player.Playing,
		Speed:     pn.Player.Speed,
		Status:    string(pn.Doc.Run.Status),
		Narration: pn.narration(),
		Cursor:    pn.Pointer.Shape(),
		Notice:    pn.Notices.Latest,
		CanUndo:   pn.Doc.CanUndo() && pn.Doc.ReadOnly == "",
		CanRedo:   pn.Doc.CanRedo() && pn.Doc.ReadOnly == "",
		Findings:  len(findings),
		Failing:   slices.ContainsFunc(findings, func(f engine.Finding) bool { return f.Severity == engine.Error }),
		Ended:     pn.Player.Ended(),
		Cursors:   [2]bool{pn.Waves.Cursors[0].Set, pn.Waves.Cursors[1].Set},
		Measured:  pn.Waves.Measurement(),
		Row:       pn.Player.RowReading(),
		Tour:      pn.Player.TourProgress(),
	}
	_, t.Stalled = pn.Inquiry.Stall()
	_, t.Looping = pn.Doc.Run.Loop()
	t.Read = pn.Doc.ReadPercent()
	switch {
	case pn.Doc.Problem != nil:
		t.Status, t.Findings, t.Failing = "error", 1, true
	case pn.Doc.Run.Status == run.Running:
		t.Status = "running"
	}
	return t
}

// maxNarratedEvents is how many recent events the narration can follow. With more, it sums the traffic up.
const maxNarratedEvents = 60

// narration is the line under the bench. The cases are in order of urgency.
func (pn *Panels) narration() bus.Line {
	s, at := pn.Selection.Narrator(), pn.Player.Shown()
	hang, hung := pn.Inquiry.StalledLine()
	closing := pn.closingNote()
	search := pn.Player.Replays.Busy(replay.Search)
	waitsForRun := pn.Player.At > at && pn.Doc.Run.Status == run.Running && !pn.Player.Playing
	catchingUp := waitsForRun && pn.Doc.Run.Sim.Trace.SlicesRecorded() > 0
	switch {
	case pn.Pointer.LinkRefusal != "":
		return bus.Line{Label: "Does not fit", Text: pn.Pointer.LinkRefusal + ".", Tone: bus.ToneInterrupt}
	case pn.Pointer.Gesture == pointer.Linking && pn.Pointer.Dragged:
		return bus.Line{Label: "Link", Text: "Let go on a port that is lit.", Tone: bus.TonePeripheral}
	case pn.Doc.Problem != nil:
		return bus.Line{Label: "Error", Text: document.ProblemOf(pn.Doc.Problem).Message, Tone: bus.ToneInterrupt}
	case len(pn.Doc.Bench.Parts) == 0:
		return bus.Line{Label: "Empty", Text: "Drag parts from the palette, or open one of the examples.", Tone: bus.TonePlain}
	case search != nil:
		return bus.Line{Label: "Searching", Text: "The search needs more than is in memory: " + search.Status() + ".", Tone: bus.ToneWarning}
	case catchingUp:
		return bus.Line{Label: "Replaying", Text: fmt.Sprintf("The run is on its way to %v.", pn.Player.At.Rounded()), Tone: bus.ToneWarning}
	case hung:
		return hang
	case closing != "" && at >= pn.Selection.Activity():
		return bus.Line{Label: "Note", Text: closing, Tone: bus.ToneWarning}
	case pn.recentEvents() > maxNarratedEvents:
		return bus.Line{Label: engine.Time(pn.Player.Rate).Rounded().String() + " a second", Text: s.Traffic(at), Tone: bus.ToneWarning}
	case pn.Doc.Run.Status == run.Done && at >= pn.Selection.Activity() && linkview.HasExternal(s.Bench):
		return pn.doneLine(s.Traffic(at))
	}
	return s.At(at)
}

// recentEvents counts the events on cables and GPIBs that playback has just passed.
func (pn *Panels) recentEvents() (count int) {
	const afterglows = 8
	at := pn.Player.Shown()
	for _, l := range pn.Selection.Source().External() {
		count += l.Events.Count(at) - l.Events.Count(at-afterglows*pn.Player.Afterglow())
	}
	return count
}

// doneLine is the narration at the end of a run, after a sentence on its traffic.
func (pn *Panels) doneLine(traffic string) bus.Line {
	if slices.ContainsFunc(pn.Doc.Run.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Severity != engine.Note }) {
		return bus.Line{Label: "Done", Text: traffic + " Something went wrong on the way: see Findings.", Tone: bus.ToneWarning}
	}
	return bus.Line{Label: "Done", Text: traffic + " Click the waveforms to look back.", Tone: bus.TonePeripheral}
}

// closingNote is the text of a note at the very instant at which the run has ended. A bridge tells of a hang in one.
func (pn *Panels) closingNote() string {
	for _, note := range slices.Backward(pn.Doc.Bench.Notes) {
		if pn.Doc.Run.Status != run.Running && note.At == pn.Doc.Run.Sim.Now() {
			return note.Text
		}
	}
	return ""
}
