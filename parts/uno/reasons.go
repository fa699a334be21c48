package uno

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// reasons explains why the Uno does not move a wire that another part waits for.
func (c *connector) reasons() (reasons []part.Reason) {
	anything := []string{part.Anything}
	for _, wire := range c.wires {
		reasons = append(reasons, part.Reason{
			For: []string{wire}, Text: "{part}'s wiring has no pin for " + wire, Final: true,
			Advice: "Give " + wire + " a pin, or tie it to GND or 5V.",
			When: func(v *part.View) bool {
				w, _ := c.wiringOf(v.Settings)
				return w.wires&c.wires.Mask(wire) == 0
			},
		})
	}
	for _, wire := range c.wires {
		for _, high := range []bool{false, true} {
			reasons = append(reasons, part.Reason{
				For: anything, Text: "{part} waits for {detail}", Detail: describeWait, Column: programColumn,
				Then: engine.Wait{Port: port, Wire: wire, High: high},
				When: func(v *part.View) bool {
					wait := v.State(programColumn).Wait
					return wait.Wire == wire && wait.High == high
				},
			})
		}
	}
	return append(reasons,
		part.Reason{For: anything, When: part.Waits(programColumn), Text: "{part} waits for {detail}", Detail: describeWait, Column: programColumn},
		part.Reason{For: anything, When: part.InState(programColumn, "no program"), Text: "{part} has no firmware", Final: true},
		part.Reason{
			For: anything, When: part.InState(programColumn, "stopped"), Column: programColumn, Final: true,
			Text: "{part}'s program has stopped at an illegal instruction",
		},
		part.Reason{For: anything, Text: "{part}'s program is {detail}", Detail: describeActivity, Column: sourceColumn},
	)
}

func describeWait(v *part.View) string { return v.State(programColumn).Wait.For }

func describeActivity(v *part.View) string {
	doing := v.State(programColumn).Name
	if place := v.State(sourceColumn).Name; place != "" {
		return doing + ", and last moved a wire in " + place
	}
	return doing + ", and has moved no wire"
}
