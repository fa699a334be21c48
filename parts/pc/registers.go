package pc

import (
	"fmt"

	"github.com/strobe/strobe/parts/part"
)

// The 8237's mode register.
var (
	modeKind      = part.Bits("MODE", 7, 6, "When the channel gives up the bus.", "DEMAND", "SINGLE", "BLOCK", "CASCADE")
	modeDecrement = part.Bit("DECREMENT", 5, "The address counts down.")
	modeAutoInit  = part.Bit("AUTOINIT", 4, "Terminal count reloads the channel, and does not mask it.")
	modeTransfer  = part.Bits("TRANSFER", 3, 2, "The direction.", "VERIFY", "TO_MEMORY", "FROM_MEMORY")
	modeChannel   = part.Bits("CHANNEL", 1, 0, "The channel that the write is for.")
)

// Values of modeKind and modeTransfer.
const (
	demand, single, block, cascade = 0, 1, 2, 3
	toMemory, fromMemory           = 1, 2
)

// The 8237's command register.
var (
	commandRotate  = part.Bit("ROTATE", 4, "The channel just served gets the lowest priority.")
	commandDisable = part.Bit("DISABLE", 2, "The chip serves no channel.")
)

// The 8237's registers after the channels' eight. The second chip has each at twice the offset.
const (
	dmaStatus        = 0x08 // Command, when written.
	dmaRequest       = 0x09
	dmaSingleMask    = 0x0A
	dmaMode          = 0x0B
	dmaClearFlipFlop = 0x0C
	dmaMasterClear   = 0x0D
	dmaClearMasks    = 0x0E
	dmaAllMasks      = 0x0F
)

// pagePort is where each channel's page register is.
var pagePort = [8]uint16{0x87, 0x83, 0x81, 0x82, 0x8F, 0x8B, 0x89, 0x8A}

// dmaPort is the address of one of a channel's controller's registers.
func dmaPort(channel, register int) uint16 {
	if channel < 4 {
		return dma1Base + uint16(register)
	}
	return dma2Base + 2*uint16(register)
}

type picRegisters struct{ imr, irr, isr *part.Register }

type controllerRegisters struct{ status, command, mask *part.Register }

type channelRegisters struct{ address, count, page, mode *part.Register }

var (
	picRegs        = [2]picRegisters{declarePIC(1, pic1Base, 0), declarePIC(2, pic2Base, 8)}
	controllerRegs = [2]controllerRegisters{declareController(1, 0), declareController(2, 4)}
	channelRegs    = func() (all [8]channelRegisters) {
		for n := range all {
			all[n] = declareChannel(n)
		}
		return all
	}()
)

// numbered declares n one-bit fields, from the top down, the lowest at bit lo and named for first.
func numbered(prefix string, first, lo, n int, doc string) (fields []*part.Field) {
	for i := n - 1; i >= 0; i-- {
		fields = append(fields, part.Bit(fmt.Sprint(prefix, first+i), lo+i, doc))
	}
	return fields
}

func declarePIC(chip int, base uint16, first int) picRegisters {
	register := func(name string, offset, reset uint16, access part.Access, doc, bit string) *part.Register {
		return &part.Register{
			Name: fmt.Sprint(name, chip), Offset: offset, Reset: reset, Access: access, Section: "8259", Doc: doc,
			Fields: numbered("IRQ", first, 0, 8, bit),
		}
	}
	return picRegisters{
		imr: register("IMR", base+1, 0xFF, part.ReadWrite, "Interrupt mask", "The line is masked."),
		irr: register("IRR", base, 0, part.ReadOnly, "Interrupt requests", "The line has risen and is waiting."),
		isr: register("ISR", base, 0, part.ReadOnly, "Interrupts in service", "The line has been taken and has had no EOI."),
	}
}

func declareController(chip, first int) controllerRegisters {
	register := func(name string, offset int, reset uint16, access part.Access, doc string, fields []*part.Field) *part.Register {
		return &part.Register{
			Name: fmt.Sprint(name, chip), Offset: dmaPort(first, offset), Reset: reset, Access: access, Section: "8237", Doc: doc, Fields: fields,
		}
	}
	masked := uint16(0x0F)
	if first == 4 {
		masked = 0x0E // Channel 4 is open, to cascade the first chip.
	}
	return controllerRegisters{
		status: register("STATUS", dmaStatus, 0, part.ReadOnly, "DMA status",
			numbered("TC", first, 0, 4, "The channel has reached terminal count. A read clears it, and gives the DRQ lines in bits 7:4.")),
		command: register("COMMAND", dmaStatus, 0, part.WriteOnly, "DMA command", []*part.Field{commandRotate, commandDisable}),
		mask:    register("MASK", dmaAllMasks, masked, part.WriteOnly, "DMA masks", numbered("CH", first, 0, 4, "The channel is masked.")),
	}
}

func declareChannel(n int) channelRegisters {
	register := func(name string, offset uint16, access part.Access, doc string) *part.Register {
		return &part.Register{Name: fmt.Sprint(name, n), Offset: offset, Access: access, Section: "8237", Doc: fmt.Sprintf("Channel %d %s", n, doc)}
	}
	r := channelRegisters{
		address: register("ADDR", dmaPort(n, 2*(n%4)), part.ReadWrite, "address"),
		count:   register("COUNT", dmaPort(n, 2*(n%4)+1), part.ReadWrite, "count, less 1"),
		page:    register("PAGE", pagePort[n], part.ReadWrite, "page"),
		mode:    register("MODE", dmaPort(n, dmaMode), part.WriteOnly, "mode"),
	}
	r.address.Wide, r.count.Wide = true, true
	r.mode.Fields = []*part.Field{modeKind, modeDecrement, modeAutoInit, modeTransfer, modeChannel}
	if n == 4 {
		r.mode.Reset = modeKind.Of(cascade)
	}
	return r
}

func registers() (all []*part.Register) {
	for _, r := range picRegs {
		all = append(all, r.imr, r.irr, r.isr)
	}
	for _, r := range controllerRegs {
		all = append(all, r.status, r.command, r.mask)
	}
	for _, r := range channelRegs {
		all = append(all, r.address, r.count, r.page, r.mode)
	}
	return all
}
