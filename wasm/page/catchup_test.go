package page

import (
	"testing"
	"time"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

func paintNothing([]draw.Shape, *draw.Theme) {}

// editedAt is the main example just after an edit, with the playhead paused at a time.
func editedAt(t *testing.T, at engine.Time) *App {
	t.Helper()
	a := appWith(t, "ecp-rle-dma")
	a.w.Simulate(time.Minute)
	a.w.Player.Seek(at)
	a.Frame(paintNothing)
	problem := call(t, a, `{"do": "set", "link": "cable", "name": "length", "text": "3m"}`).Problem
	if problem != nil {
		t.Fatal(problem)
	}
	return a
}

func TestTheFirstPictureAfterAnEditIsAtThePlayhead(t *testing.T) {
	const playhead = 11 * engine.Millisecond
	a := editedAt(t, playhead)
	for a.CatchUp() {
		a.putOff.since = time.Now() // However slow this machine is.
	}
	if shown := a.w.Player.Shown(); shown != playhead {
		t.Errorf("the picture is at %v, want %v", shown, playhead)
	}
	if now := a.w.Doc.Run.Sim.Now(); now > 2*playhead {
		t.Errorf("the picture has waited for the run to reach %v", now)
	}
}

func TestARunThatIsLongBehindIsPaintedAsItCatchesUp(t *testing.T) {
	a := editedAt(t, 11*engine.Millisecond)
	eventsAtZero := a.w.Doc.Run.Sim.Events()
	a.putOff.since = time.Now().Add(-2 * longestPutOff)
	for range 2 {
		if a.CatchUp() || a.w.Doc.Run.Sim.Events() != eventsAtZero {
			t.Error("the frame is still put off")
		}
	}
	call(t, a, `{"do": "undo"}`)
	a.CatchUp()
	if a.w.Doc.Run.Sim.Events() == eventsAtZero {
		t.Error("the next edit is not waited for")
	}
}

func TestThePagesFirstFrameIsNeverPutOff(t *testing.T) {
	a := appWith(t, "ecp-rle-dma")
	a.w.Player.Jump(11 * engine.Millisecond)
	if a.CatchUp() || !a.w.Behind() {
		t.Error("the frame is put off, and there is no older picture to show")
	}
}
