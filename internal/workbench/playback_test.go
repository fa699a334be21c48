package workbench

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

func TestDoneComesWhenThePaperIsComplete(t *testing.T) {
	for _, speed := range []int{20000, 50} { // The slower draws for longer than the quiet that ends a run.
		w := loaded(t, fmt.Sprintf(`{version: 1, parts: {ctl: {type: gpib-controller, script: 'write(5, "SP1;PU0,0;PD5000,5000;")'},
  plotter: {type: plotter, speed: %d}}, links: {gpib: {ends: [ctl.port, plotter.port]}}}`, speed))
		w.Player.Play()
		w.settle(t)
		inked := bytes.Contains(w.product("plotter")[0].Picture.Pix, []byte{0})
		if label := w.Panels.Transport().Narration.Label; label != "Done" || !inked {
			t.Errorf("at speed %d playback ends with %q at %v; ink: %v", speed, label, w.Player.At, inked)
		}
	}
	w := loaded(t, printing("speed: 50", "compat_write(port, '0123456789')"))
	w.Player.ToEnd()
	w.settle(t)
	if w.Player.At < 200*engine.Millisecond {
		t.Errorf("ten letters at 50 a second end at %v", w.Player.At)
	}
}

func TestDoneIsNotGreenBesideBytesThatNeverArrived(t *testing.T) {
	for script, green := range map[string]bool{"compat_write(port, 'ab')": true, "compat_write(port, 'ab'); dma(3, 'out', 0, 256)": false} {
		w := loaded(t, printing("", script))
		w.Player.ToEnd()
		w.settle(t)
		line := w.Panels.Transport().Narration
		if line.Label != "Done" || strings.Contains(line.Text, "see Findings") == green || (line.Tone == bus.TonePeripheral) != green {
			t.Errorf("%s ends with %+v", script, line)
		}
	}
}

func TestAPlayheadAtTheEndGoesToTheNewEnd(t *testing.T) {
	w := loaded(t, printing("", "compat_write(port, 'ab')"))
	w.Player.ToEnd()
	w.settle(t)
	for _, line := range []string{"compat_write(port, 'ab", "compat_write(port, 'a much longer text')"} {
		must(t, w.Doc.Edit(bench.Op{Kind: bench.OpReplace, Text: printing("", line)}))
		w.settle(t)
	}
	if got := string(w.product("printer")[0].Bytes); got != "a much longer text" {
		t.Errorf("at the playhead the paper has %q", got)
	}
}

func TestAFixedSpeedStopsAtDone(t *testing.T) {
	w := opened(t, "hello-printer")
	w.Player.SetSpeed(100 * engine.Microsecond)
	w.Player.Play()
	w.settle(t)
	if w.Player.At > 110*engine.Microsecond || w.Panels.Transport().Narration.Label != "Done" {
		t.Errorf("16 bytes of 6 µs stop at %v", w.Player.At)
	}
}

func TestAnEditAtTheEndLeavesZoomedWaveformsWhereTheyAre(t *testing.T) {
	w := opened(t, assets.FirstExample)
	w.Player.ToEnd()
	w.settle(t)
	w.Waves.ZoomAbout(10*engine.Millisecond, 4)
	from, span, end := w.Waves.From, w.Waves.Span, w.Player.At
	if err := w.Doc.Edit(bench.Op{Kind: bench.OpSet, Link: "cable", Key: "length", Text: "9m"}); err != nil {
		t.Fatal(err)
	}
	w.settle(t)
	if w.Waves.From != from || w.Waves.Span != span || w.Player.At == end {
		t.Errorf("the waveforms show %v from %v, and the playhead is at %v", w.Waves.Span, w.Waves.From, w.Player.At)
	}
}
