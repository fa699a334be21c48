package pc

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/strobe/strobe/parts/part"
)

// reasons is why the pc may not heed each interrupt line and DMA request, under the wire's name.
func reasons() (all []part.Reason) {
	for line := range 16 {
		all = append(all, lineReasons(line)...)
	}
	for n := range channelRegs {
		all = append(all, channelReasons(n)...)
	}
	for chip, r := range picRegs {
		all = append(all, part.Reason{
			For: []string{part.Finished}, When: func(v *part.View) bool { return v.Register(r.isr) != 0 }, Register: r.isr,
			Text:   "IRQ {detail} is left in service in {part}'s " + r.isr.Name + ": the script never sends it an EOI, so it cannot interrupt again",
			Detail: func(v *part.View) string { return fmt.Sprint(8*chip + bits.TrailingZeros16(v.Register(r.isr))) },
			Advice: "End each interrupt by writing 0x20 to port 0x20, and for IRQ 8 to 15 to port 0xA0 too.",
		})
	}
	return all
}

func lineReasons(line int) []part.Reason {
	wire := []string{fmt.Sprint("IRQ", line)}
	// blocked is the two ways in which one 8259 holds back one of its inputs.
	blocked := func(chip, input int, name string) []part.Reason {
		r := picRegs[chip]
		inService := func(v *part.View) uint16 { return v.Register(r.isr) & (2<<input - 1) }
		return []part.Reason{{
			For: wire, When: func(v *part.View) bool { return v.Register(r.imr)>>input&1 != 0 },
			Text: name + " is masked in {part}'s " + r.imr.Name + "{detail}", Detail: openLine, Register: r.imr, Final: true,
			Advice: fmt.Sprintf("The chip is on IRQ %d. Unmask that line, or change the chip's irq setting to the one that the script uses.", line),
		}, {
			For: wire, When: func(v *part.View) bool { return inService(v) != 0 },
			Text: "IRQ {detail} is still in service in {part}'s " + r.isr.Name + ": the script has sent it no EOI", Register: r.isr, Final: true,
			Detail: func(v *part.View) string { return fmt.Sprint(8*chip + bits.TrailingZeros16(inService(v))) },
		}}
	}
	own := blocked(line/8, line%8, fmt.Sprint("IRQ ", line))
	if line < 8 {
		return own
	}
	return slices.Concat(own, blocked(0, cascadeIRQ, "IRQ 2, on which the second 8259 hangs,"))
}

// openLine names the line that the script has unmasked instead, if there is just one.
func openLine(v *part.View) string {
	open := ^(v.Register(picRegs[0].imr) | v.Register(picRegs[1].imr)<<8 | 1<<cascadeIRQ)
	if bits.OnesCount16(open) != 1 {
		return ""
	}
	return fmt.Sprintf(", where only IRQ %d is open", bits.TrailingZeros16(open))
}

func channelReasons(n int) []part.Reason {
	wire, chip, mode := []string{fmt.Sprint("DRQ", n)}, controllerRegs[n/4], channelRegs[n].mode
	masked := func(n int) func(*part.View) bool {
		return func(v *part.View) bool { return v.Register(controllerRegs[n/4].mask)>>(n%4)&1 != 0 }
	}
	all := []part.Reason{
		{When: masked(n), Text: fmt.Sprintf("channel %d is masked in {part}'s %s", n, chip.mask.Name), Register: chip.mask},
		{When: part.Has(chip.command, commandDisable), Text: "{part}'s 8237 is disabled in " + chip.command.Name, Register: chip.command},
		{
			When: func(v *part.View) bool { return modeKind.Get(v.Register(mode)) == cascade },
			Text: fmt.Sprintf("{part}'s channel %d is in cascade mode, so it runs no cycles", n), Register: mode,
		},
	}
	if n < cascadeChannel {
		all = append(all, part.Reason{
			When: masked(cascadeChannel), Text: "channel 4, on which the first 8237 hangs, is masked in {part}'s MASK2", Register: controllerRegs[1].mask,
		})
	}
	for i := range all {
		all[i].For, all[i].Final = wire, true
	}
	return all
}
