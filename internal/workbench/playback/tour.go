package playback

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/run"
)

// TravelSeconds is the seconds that the playhead takes from one note to the next.
const TravelSeconds = 1.4

// TourState is the tour of a bench's notes.
type TourState struct {
	Note        int     // The note being shown, from 1, or 0.
	SecondsLeft float64 // Until the playhead reaches the note.
	// FromTime and FromSpan are the playhead and the span of the waveforms when the travel began.
	FromTime, FromSpan engine.Time
}

// Tour is what the page shows of the tour: how many notes there are, and the present one.
type Tour struct {
	Notes int    `json:"notes"`
	Note  int    `json:"note"`
	Text  string `json:"text,omitempty"`
}

// TourProgress says which note is being shown.
func (pl *Player) TourProgress() Tour {
	t := Tour{Notes: len(pl.Doc.Bench.Notes)}
	if pl.Tour.Note > 0 && pl.Tour.Note <= t.Notes {
		t.Note, t.Text = pl.Tour.Note, pl.Doc.Bench.Notes[pl.Tour.Note-1].Text
		t.Text = pl.caveat(t.Text) + t.Text
	}
	return t
}

// ReviewNotes follows an edit. Notes tell of the bench as it was when they were opened or last changed.
func (pl *Player) ReviewNotes(was, now *bench.Bench) {
	if was == nil || !slices.Equal(was.Notes, now.Notes) {
		pl.notedBench = now
	}
	pl.notesOutdated = pl.notedBench != nil && !pl.notedBench.RunsLike(now)
}

// caveat is what must be said ahead of a note that the run may no longer bear out.
func (pl *Player) caveat(note string) string {
	switch {
	case strings.Contains(note, "run has stalled") && pl.Doc.Run.Status == run.Done:
		return "The bench is mended, and now runs to its end. Before that: "
	case pl.notesOutdated:
		return "Before the bench was changed: "
	}
	return ""
}

// TravelToNote moves the playhead towards the tour's note, slowing as it nears.
func (pl *Player) TravelToNote(seconds float64) {
	pl.Tour.SecondsLeft = max(pl.Tour.SecondsLeft-seconds, 0)
	if pl.Tour.Note > len(pl.Doc.Bench.Notes) {
		pl.Tour = TourState{}
		return
	}
	note, left := pl.Doc.Bench.Notes[pl.Tour.Note-1], pl.Tour.SecondsLeft/TravelSeconds
	span := max(cmp.Or(note.Span, 4*waveview.FirstSpan), waveview.MinSpan)
	pl.Waves.Span = engine.Time(float64(span) * math.Pow(float64(pl.Tour.FromSpan)/float64(span), left))
	pl.Waves.Zoomed = true
	pl.At = note.At - engine.Time(float64(note.At-pl.Tour.FromTime)*math.Pow(left, 4))
	pl.Waves.CentreOn(pl.At)
}
