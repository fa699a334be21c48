package wd9914

import (
	"fmt"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

var advice = part.Advice{
	"aux-spacing":           "Leave five clocks between auxiliary commands.",
	"aux-unknown":           "Check the command's code, and that D0 is wired as the top bit.",
	"not-system-controller": "Make this chip the system controller, or leave IFC and REN to the one that is.",
	"overwritten":           "Wait for BO before each write of DataOut.",
	"push-pull-poll":        "Keep PE low during a parallel poll.",
	"short-t1":              "Use the long T1, or raise PE for push-pull drivers.",
}

func (c *chip) warn(rule, passage, text string) {
	c.env.Report(engine.Finding{
		Severity: engine.Warning, Rule: rule, Source: "WD9914, " + passage, Text: text,
		Advice: advice[rule],
	})
}

// noteInterruptCause follows a read of an interrupt status register, for [chip.checkDataIn].
func (c *chip) noteInterruptCause(offset, status uint16) {
	if offset != intStatus0.Offset || status&^int1.Mask == 0 {
		return
	}
	c.nonByteCause = 0
	if status&(intBI.Mask|intEND.Mask) == 0 {
		c.nonByteCause = status & c.reg(intMask0).Value
	}
}

// checkDataIn finds firmware that takes every interrupt for a byte.
func (c *chip) checkDataIn(old uint16) {
	if c.nonByteCause != 0 && !c.incoming.full && c.reg(intMask0).Has(intBI) {
		c.env.Trouble(part.Trouble{
			Rule: "stale-read", Source: "WD9914, Interrupt Mask and Status Registers", Advice: "Test BI in IntStatus0 before reading DataIn.",
			Text: fmt.Sprintf("DataIn is read with no new byte in it, and gives 0x%02X: the interrupt was for %s, which IntMask0 also lets through",
				old, part.FieldsIn(intMask0, c.nonByteCause)),
		})
	}
	c.nonByteCause = 0
}

// checkPollSample finds firmware that reads a parallel poll's answer only after it has ended the poll.
func (c *chip) checkPollSample(lines uint16) {
	if c.unreadPoll != 0 && !c.has(rpp) && lines != c.unreadPoll {
		c.env.Trouble(part.Trouble{
			Rule: "late-sample", Source: "WD9914, Table 3", Advice: "Read CmdPassThru while rpp is still set.",
			Text: fmt.Sprintf("CmdPassThru is read after rpp has ended the parallel poll, so it gives 0x%02X, and the answer, 0x%02X, has gone", lines, c.unreadPoll),
		})
	}
	c.unreadPoll, c.pollRead = 0, c.has(rpp)
}

// notePollAnswer notes the answer to a parallel poll as firmware ends the poll, unless it has read that answer.
func (c *chip) notePollAnswer(on bool) {
	if !on && c.has(rpp) && !c.pollRead {
		c.unreadPoll = c.reg(cmdPassThru).Value
	}
	c.pollRead = false
}

// checkMasks finds firmware that ends swrst with a mask as it powered up: 0 here, and random on a real chip.
func (c *chip) checkMasks(resetting bool) {
	if resetting || !c.has(swrst) {
		return
	}
	for _, mask := range []*part.Register{intMask0, intMask1} {
		if !c.written[mask.Offset] {
			c.env.Trouble(part.Trouble{
				Rule: "random-mask", Source: "WD9914, Interrupt Mask and Status Registers", Advice: "Write both masks before clearing swrst.",
				Text: "swrst is cleared before " + mask.Name + " is written; a real chip powers up with random bits there",
			})
		}
	}
}

func (c *chip) checkSystemController(code auxCommand, set bool) {
	if set && !c.isSN75161 && c.sc == low {
		c.warn("not-system-controller", "Transceiver Connections",
			auxNames[code]+" is set while SC is low, so the line does not reach the bus")
	}
}
