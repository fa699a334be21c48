package ieee1284

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strobe/strobe/bus/ieee1284/internal/analog"
	"github.com/strobe/strobe/engine"
)

// voltRules gives the rule of each kind of flaw.
var voltRules = [...]rule{
	analog.SlowEdge: {name: "rise-time", clause: "8.3.2.2 h",
		advice: "Use a shorter cable, stronger pull-ups or push-pull drivers."},
	analog.Overshoot: {name: "overshoot", clause: "8.3",
		advice: "Match the driver to the cable with a series resistor, or slow its edges."},
	analog.DoubleCrossing: {name: "double-crossing", clause: "8.3.2.2 and 8.3.3.2",
		advice: "Match the driver to the cable with a series resistor, or use a shorter cable."},
	analog.NeverReached: {name: "level", clause: "8.3.2.2 and 8.3.3.2",
		advice: "Use a stronger driver, or a lighter load."},
	analog.ShortPulse: {name: "short-pulse", clause: "8.3.2.2 and 8.3.3.2",
		advice: "Make the pulse longer, or the edges faster with a shorter cable or stronger pull-ups."},
	analog.Crosstalk: {name: "crosstalk", clause: "8.3.1 h",
		advice: "Use a cable in which each signal is twisted with its own ground, or slow the edges."},
}

const (
	unjudgedRule = "volts-unjudged"

	// judgeEvery is how many changes of the wires pass before they are judged. It is far fewer than the trace holds.
	judgeEvery = 64
	// maxSolvedSteps bounds the work on wires that never come to rest.
	maxSolvedSteps = 40_000_000
)

func voltRuleNames() []string {
	names := []string{cableDelay.name}
	for _, r := range voltRules {
		names = append(names, r.name)
	}
	return names
}

// voltChecker judges the voltages of a cable by 8.3, a little behind the run.
type voltChecker struct {
	*voltSource
	link    string
	models  []*wireModel
	judges  []*analog.Judge // Of models, once the run has begun.
	last    drivers
	judged  engine.Time // The time up to which the trace has been read.
	waiting int         // Changes since then.
	gaveUp  bool
	flaws   map[flawKey]*flawTally
}

type flawKey struct {
	kind analog.Kind
	side int // Whose edge it is.
}

// flawTally holds the earliest flaw of one [flawKey], with its wire, and all the wires that have such flaws.
type flawTally struct {
	analog.Flaw
	side        int
	wire, wires uint64
	count       int
	worstPeak   int64 // Of overshoots.
}

func newVoltChecker(r *voltSource, link string) *voltChecker {
	c := &voltChecker{voltSource: r, link: link, flaws: map[flawKey]*flawTally{}}
	for _, wire := range cableOrder {
		c.models = append(c.models, r.model(wire))
	}
	r.nets[hostSide].Watch(func(at engine.Time, _ engine.Levels) {
		c.waiting++
		if c.waiting >= judgeEvery && at > c.judged {
			c.judgeUntil(at - 1) // The present instant may have more changes to come.
		}
	})
	return c
}

func (c *voltChecker) judgeUntil(to engine.Time) {
	if c.gaveUp {
		return
	}
	for at, d := range c.changes(c.judged, to) {
		if c.judges == nil {
			c.start(d)
		}
		if changed := d.differing(&c.last); changed != 0 {
			for i, m := range c.models {
				if changed&m.mask != 0 {
					c.judges[i].Change(at, d.inputs(m))
				}
			}
			c.last = *d
		}
	}
	var solved int64
	for _, j := range c.judges {
		solved += j.Solved
	}
	c.judged, c.waiting = to, 0
	c.gaveUp = solved > maxSolvedSteps
}

func (c *voltChecker) start(d *drivers) {
	c.last = *d
	for i, m := range c.models {
		tally := func(f analog.Flaw) { c.tally(f, m.wires[0], c.judges[i].Inputs()[0]) }
		c.judges = append(c.judges, analog.NewJudge(&m.Model, d.inputs(m), tally))
	}
}

func (c *voltChecker) tally(f analog.Flaw, wire uint64, in analog.Input) {
	if in.Damage != analog.Whole {
		return // A cut or a short rings too, but the bench has asked for it.
	}
	side := 1 - f.End
	drivesItself := in.Drives[f.End] == analog.Low || in.Drives[f.End] == analog.High
	if wire&outputs[f.End] != 0 || f.Kind == analog.Overshoot && drivesItself {
		side = f.End
	}
	key := flawKey{f.Kind, side}
	if c.flaws[key] == nil {
		c.flaws[key] = &flawTally{Flaw: f, wire: wire, side: side, worstPeak: f.Volts}
	}
	t := c.flaws[key]
	if f.At < t.At {
		t.Flaw, t.wire = f, wire
	}
	if excess(f.Volts) > excess(t.worstPeak) {
		t.worstPeak = f.Volts
	}
	t.wires |= wire
	t.count++
}

// excess returns how far a peak is outside the limits.
func excess(volts int64) int64 { return max(volts-analog.HighestPeak, analog.LowestPeak-volts) }

// flush judges the rest of the run, and reports all that was found.
func (c *voltChecker) flush() {
	now := c.sim.Now()
	c.judgeUntil(now)
	for _, j := range c.judges {
		j.Change(c.judged, j.Inputs())
	}
	if slowest := c.delay + c.skew; slowest > maxCableDelay {
		c.sim.Report(engine.Finding{
			At: 1, Severity: engine.Warning, Rule: cableDelay.name, Link: c.link, Source: standard + "8.3.1 f", Advice: cableDelay.advice,
			Text: fmt.Sprintf("an edge takes %v to cross the cable, and at most %v is allowed; a real device may time out "+
				"before its answer is back", slowest, maxCableDelay),
		})
	}
	inOrder := slices.SortedFunc(maps.Values(c.flaws), func(a, b *flawTally) int {
		return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.side, b.side))
	})
	for _, t := range inOrder {
		finding := engine.Finding{
			At: max(t.At, 1), Severity: engine.Warning, Rule: voltRules[t.Kind].name, Link: c.link, Part: c.parts[t.side],
			Wires: Wires.Of(t.wire), Source: standard + voltRules[t.Kind].clause, Text: c.describe(t), Advice: voltRules[t.Kind].advice,
		}
		for range t.count {
			c.sim.Report(finding)
		}
	}
	if c.judged < now {
		c.sim.Report(engine.Finding{
			At: c.judged, Severity: engine.Note, Rule: unjudgedRule, Link: c.link, Advice: "Judge a shorter transfer.",
			Text: fmt.Sprintf("the voltages were judged only up to %v: the wires seldom come to rest, so each edge must be solved anew", c.judged.Rounded()),
		})
	}
}

// describe says what was measured, what a real receiver might have done, and which settings are outside the standard.
func (c *voltChecker) describe(t *flawTally) string {
	text := measurement(t, c.parts[t.End])
	if t.Kind == analog.Overshoot && excess(t.worstPeak) > excess(t.Volts)+100*analog.Millivolt {
		text += ", and a later peak is " + formatVolts(t.worstPeak)
	}
	text += "; " + consequence(t)
	if others := Wires.Of(t.wires &^ t.wire); others != nil {
		text += ". It also happens on " + strings.Join(others, ", ")
	}
	if departures := c.departures(t.side); departures != nil {
		text += ". Outside the standard: " + strings.Join(departures, "; ")
	}
	return text
}

func measurement(t *flawTally, place string) string {
	wire, volts, lasted := nameOf(t.wire), formatVolts(t.Volts), t.Lasted/engine.Nanosecond*engine.Nanosecond
	level, moves, threshold, limit := "low", "falls", int64(analog.LowThreshold), int64(analog.LowestPeak)
	if t.High {
		level, moves, threshold, limit = "high", "rises", analog.HighThreshold, analog.HighestPeak
	}
	switch t.Kind {
	case analog.SlowEdge:
		return fmt.Sprintf("as %s %s it spends %v between 0.8 V and 2.0 V at %s, and at most %v is allowed", wire, moves, lasted, place, analog.SlowestEdge)
	case analog.Overshoot:
		return fmt.Sprintf("%s peaks at %s at %s, past the limit of %s", wire, volts, place, formatVolts(limit))
	case analog.DoubleCrossing:
		return fmt.Sprintf("%s %s at %s, and %v later rings back through %s", wire, moves, place, lasted, volts)
	case analog.NeverReached:
		return fmt.Sprintf("%s should be %s, but rests at %s at %s, short of %s", wire, level, volts, place, formatVolts(threshold))
	case analog.ShortPulse:
		return fmt.Sprintf("a %s pulse of %v on %s gets only to %s at %s, short of %s", level, lasted, wire, volts, place, formatVolts(threshold))
	}
	return fmt.Sprintf("%s should stay %s, but an edge on the wire beside it pushes it through %s at %s", wire, level, volts, place)
}

func consequence(t *flawTally) string {
	const withstandsLow, withstandsHigh = -2 * analog.Volt, 7 * analog.Volt // 8.3.2.2 i and 8.3.3.2 a.
	switch {
	case t.Kind == analog.Overshoot && (t.worstPeak < withstandsLow || t.worstPeak > withstandsHigh):
		return "a real receiver need withstand only −2 V to 7 V, and might have latched up or been damaged"
	case t.Kind == analog.Overshoot:
		return "a real receiver should survive that, but its clamp diode might have conducted and upset the inputs beside it"
	case t.wire&Data != 0:
		return "a real receiver that latched the byte then might have read this bit wrongly"
	case t.Kind == analog.NeverReached:
		return "a real receiver might have read either level, and waited for ever"
	case t.Kind == analog.ShortPulse:
		return "a real receiver might have missed the pulse, and lost a byte or waited for ever"
	case t.Kind == analog.SlowEdge:
		return "a real receiver might have switched late, or several times on noise"
	case t.wire&(NStrobe|NAck) != 0:
		return "a real receiver might have seen an extra clock, and taken a byte twice"
	}
	return "a real receiver might have seen an extra edge, and lost its place in the handshake"
}

// departures lists the settings that break 8.3, of the cable and of the devices, when one side drives.
func (e *electrical) departures(side int) (list []string) {
	note := func(broken bool, format string, args ...any) {
		if broken {
			list = append(list, fmt.Sprintf(format, args...))
		}
	}
	driver, receiver := e.devices[side], e.devices[1-side]
	picofarads := max(driver.picofarads, receiver.picofarads)
	note(e.impedance < 56 || e.impedance > 68, "the cable is %d Ω, not 62 ± 6 Ω", e.impedance)
	note(e.crosstalk > 100, "crosstalk is %g%%, over 10%%", float64(e.crosstalk)/10)
	note(e.skew > 2500*engine.Picosecond, "skew is %v, over 2.5 ns", e.skew)
	note(driver.kind == level2 && (driver.driver < 45 || driver.driver > 55), "the driver is %d Ω, not 45 to 55 Ω", driver.driver)
	note(driver.kind != level2 && driver.driver > interfaces[level1].driver, "the driver is %d Ω, too weak to sink 14 mA at 0.4 V", driver.driver)
	note(receiver.kind == level2 && (receiver.pullUp < 1140 || receiver.pullUp > 1260), "the pull-up is %d Ω, not 1.2 kΩ", receiver.pullUp)
	note(receiver.kind != level2 && receiver.pullUp < 446, "the pull-up is %d Ω, under 470 Ω", receiver.pullUp)
	note(picofarads > 50, "a pin has %d pF, over 50 pF", picofarads)
	return list
}

func formatVolts(microvolts int64) string {
	hundredths := (max(microvolts, -microvolts) + 5*analog.Millivolt) / (10 * analog.Millivolt)
	text := strings.TrimSuffix(fmt.Sprintf("%d.%02d", hundredths/100, hundredths%100), "0") + " V"
	if microvolts < 0 && hundredths > 0 {
		return "−" + text
	}
	return text
}
