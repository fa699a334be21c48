package workbench

import (
	"slices"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

func TestAWiresButtonOpensAndClosesItsVolts(t *testing.T) {
	w := opened(t, "hello-printer")
	busy := slices.Index(w.Waves.Signals().Shown, "cable.Busy")
	button := draw.Pt(w.Waves.Plot().X-10, w.Waves.Area.Y+render.RulerHeight+w.Waves.Top(busy)+10)
	for _, want := range []string{"cable.Busy volts", "cable.nAutoFd"} {
		w.drag(button, button)
		if below := w.Waves.Signals().Shown[busy+1]; below != want {
			t.Errorf("the row under Busy is %s, want %s", below, want)
		}
	}
	w.Waves.Chosen = "cable.bytes"
	if w.Waves.ToggleVolts() == nil {
		t.Error("a row of bytes has volts")
	}
}
