package workbench

import (
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
)

func TestAStallOffersItsMendAndTheTourSaysWhenItIsMended(t *testing.T) {
	w := opened(t, "dma-stalls-on-busy")
	last := len(w.Doc.Bench.Notes)
	w.ShowNote(last)
	w.Inquiry.AskWhyStalled()
	mend := w.Inquiry.Answer().Mend
	if mend == nil || mend.Text != "power-off on printer" {
		t.Fatalf("the mend is %+v", mend)
	}
	must(t, w.Doc.Edit(bench.Op{Kind: bench.OpUnact, Action: &mend.Action}))
	w.settle(t)
	if tour := w.Player.TourProgress(); tour.Note != 0 {
		t.Errorf("the tour goes on with %q", tour.Text)
	}
	for note, want := range map[int]string{last: "The bench is mended", 2: "Before the bench was changed"} {
		w.ShowNote(note)
		if text := w.Player.TourProgress().Text; !strings.HasPrefix(text, want) {
			t.Errorf("note %d says %q", note, text)
		}
	}
}

func TestATourTravelsToEachNoteUnlessMotionIsUnwanted(t *testing.T) {
	w := loaded(t, "version: 1\nparts: {p: {type: printer}}\nnotes: [{at: 1ms, text: One}, {at: 2ms, part: p, span: 50us, text: Two}]")
	w.ShowNote(1)
	w.Frame(time.Second / 10)
	if w.Player.At == 0 || w.Player.At >= engine.Millisecond {
		t.Errorf("after a frame the playhead is at %v", w.Player.At)
	}
	w.Player.ReducedMotion = true
	w.ShowNote(2)
	showsItsTime := w.Player.At == 2*engine.Millisecond && w.Waves.Span == 50*engine.Microsecond
	if !showsItsTime || w.Selection.Primary.Part != "p" || w.Player.TourProgress().Text != "Two" {
		t.Errorf("the second note is at %v, with %+v", w.Player.At, w.Player.TourProgress())
	}
	must(t, w.Editor.RemoveNote(2))
	w.Frame(time.Second)
	if w.Player.TourProgress().Note != 0 {
		t.Errorf("with its note gone the tour is %+v", w.Player.TourProgress())
	}
}
