package breakpoint

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/benchtest"
)

func finder(t *testing.T, example string) (Finder, *benchtest.Outcome) {
	t.Helper()
	o := benchtest.Run(t, benchtest.Example(t, example))
	return Finder{linkview.Source{Bench: o.Bench, Run: o.Run}}, o
}

func TestBreakpointsAreHitAtTheSameTimesBothWays(t *testing.T) {
	s, o := finder(t, "hello-printer")
	printed := o.Printed("printer")
	const refused = -1
	for text, want := range map[string]int{
		"nStrobe falls": len(printed), "NSTROBE goes high on cable": len(printed), "byte 'l'": bytes.Count(printed, []byte("l")),
		"byte 6Ch": bytes.Count(printed, []byte("l")), "event 36": 0, "finding": 0, "finding lost-bytes": 0, "finding unread-bytes": 0,
		"6Ch": refused, "pc:999": refused, "command SPE": refused, "Bsuy": refused, "finding lost-bites": refused,
	} {
		b, err := s.Parse(text)
		if (err != nil) != (want == refused) {
			t.Errorf("%q: %v", text, err)
		}
		if err != nil {
			continue
		}
		if again, _ := s.Parse(b.String()); again != b {
			t.Errorf("%q is written %q, which reads as %+v", text, b, again)
		}
		var forward, backward []engine.Time
		points := []Breakpoint{b}
		for at, _, ok := s.NextHit(points, 0, engine.Never); ok; at, _, ok = s.NextHit(points, at, engine.Never) {
			forward = append(forward, at)
		}
		for at, _, ok := s.PreviousHit(points, s.Run.Sim.Now()); ok; at, _, ok = s.PreviousHit(points, at) {
			backward = slices.Insert(backward, 0, at)
		}
		if len(forward) != want || !slices.Equal(forward, backward) {
			t.Errorf("%q is hit at %v, and backward at %v; want %d times", text, forward, backward, want)
		}
	}
}

func TestAGPIBCommandAndALineAreBreakpoints(t *testing.T) {
	s, o := finder(t, "gpib-serial-poll")
	const serialPollEnable = 0x18
	spe := o.Transfers[slices.IndexFunc(o.Transfers, func(x bus.Transfer) bool { return x.What == "command" && x.Byte == serialPollEnable })]
	b, _ := s.Parse("spe")
	if at, _, _ := s.NextHit([]Breakpoint{b}, 0, engine.Never); at != spe.At {
		t.Errorf("SPE is hit at %v, and sent at %v", at, spe.At)
	}
	s, _ = finder(t, "paper-out")
	line := 1 + strings.Count(strings.Split(s.Bench.Part("pc").Script(), "terminate(port)")[0], "\n")
	b, _ = s.Parse(fmt.Sprint("line ", line))
	if at, _, ok := s.NextHit([]Breakpoint{b}, 0, engine.Never); !ok || at < 250*engine.Microsecond {
		t.Errorf("terminate is reached at %v, though the paper comes back only at 250 µs", at)
	}
}

func TestABusLendsItsOwnWordsOnlyToItsOwnBenches(t *testing.T) {
	for example, cases := range map[string]map[string]string{
		"gpib-serial-poll": {
			"RFD": "NRFD rises", "event DAV": "DAV falls", "ATN released": "ATN rises", "command": "command", "command 0x98": "command serial poll enable",
			"event 36": "numbered events happen only on an IEEE 1284 cable",
		},
		"hello-printer": {"event 36": "event 36", "Busy asserted": "Busy rises", "command SPE": "commands are sent only on a GPIB"},
	} {
		s, _ := finder(t, example)
		for text, want := range cases {
			b, err := s.Parse(text)
			got := b.String()
			if err != nil {
				got = err.Error()
			}
			if got != want {
				t.Errorf("%s: %q reads as %q, want %q", example, text, got, want)
			}
		}
	}
}
