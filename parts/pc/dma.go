package pc

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

const (
	cascadeChannel = 4
	// setChannelBit, in a write to the request or single mask register, sets the channel's bit rather than clearing it.
	setChannelBit         = 0x04
	commandMemoryToMemory = 0x01
)

// controller is what one 8237 has besides its channels.
type controller struct {
	status, command, mask part.Cell
	requests              uint8 // Made by software.
	highByte              bool  // The flip-flop.
	first                 int   // The channel of highest priority, from 0 to 3.
}

type channel struct {
	address, count, page, mode part.Cell
	baseAddress, baseCount     uint16
	counting                   bool // The channel has a count, and has neither run out nor been stopped by dma().
}

// dmaPair is the AT's two 8237s and their page registers.
type dmaPair struct {
	env      *part.Env
	core     *processor.Core
	chips    [2]controller
	channels [8]channel
	spare    [16]uint8 // Page registers that no channel uses.
	terminal bool      // The last transfer reached terminal count.
}

func newDMAPair(env *part.Env) *dmaPair {
	d := &dmaPair{env: env}
	for i, r := range controllerRegs {
		d.chips[i] = controller{status: env.Cell(r.status), command: env.Cell(r.command), mask: env.Cell(r.mask)}
	}
	for i, r := range channelRegs {
		d.channels[i] = channel{address: env.Cell(r.address), count: env.Cell(r.count), page: env.Cell(r.page), mode: env.Cell(r.mode)}
	}
	return d
}

func (d *dmaPair) reset() {
	for i := range d.chips {
		d.chips[i].masterClear()
		d.chips[i].mask.Set(controllerRegs[i].mask.Reset)
	}
	for i := range d.channels {
		ch := &d.channels[i]
		ch.address.Set(0)
		ch.count.Set(0)
		ch.page.Set(0)
		ch.mode.Set(channelRegs[i].mode.Reset)
		ch.baseAddress, ch.baseCount, ch.counting = 0, 0, false
	}
	clear(d.spare[:])
}

func (c *controller) masterClear() {
	c.status.Set(0)
	c.command.Set(0)
	c.mask.Set(0x0F)
	c.requests, c.highByte, c.first = 0, false, 0
}

// flip returns the shift of the byte that the flip-flop selects, and toggles it.
func (c *controller) flip() int {
	c.highByte = !c.highByte
	if c.highByte {
		return 0
	}
	return 8
}

// decode finds the chip and register at an address.
func decode(address uint16) (chip, register int, ok bool) {
	switch {
	case address <= dma1Base+0x0F:
		return 0, int(address), true
	case address >= dma2Base && address <= dma2Base+0x1F:
		return 1, int(address-dma2Base) / 2, true
	}
	return 0, 0, false
}

func (d *dmaPair) pageAt(address uint16) *part.Cell {
	for n, port := range pagePort {
		if port == address {
			return &d.channels[n].page
		}
	}
	return nil
}

func (d *dmaPair) read(address uint16) uint8 {
	chip, register, ok := decode(address)
	c := &d.chips[chip]
	switch {
	case d.pageAt(address) != nil:
		return uint8(d.pageAt(address).Value)
	case address&^0x0F == pageBase:
		return d.spare[address&0x0F]
	case !ok:
	case register < dmaStatus && register%2 == 0:
		return uint8(d.channels[4*chip+register/2].address.Value >> c.flip())
	case register < dmaStatus:
		return uint8(d.channels[4*chip+register/2].count.Value >> c.flip())
	case register == dmaStatus:
		status := uint8(c.status.Value) | (d.core.Master.DRQs()>>(4*chip)|c.requests)<<4
		c.status.Set(0)
		return status
	case register == dmaMasterClear:
		return 0 // The temporary register, which only memory-to-memory transfers fill.
	}
	return 0xFF
}

func (d *dmaPair) write(address uint16, data uint8) {
	chip, register, ok := decode(address)
	c, bit, on := &d.chips[chip], uint8(1)<<(data&3), data&setChannelBit != 0
	switch {
	case d.pageAt(address) != nil:
		d.pageAt(address).Set(uint16(data))
	case address&^0x0F == pageBase:
		d.spare[address&0x0F] = data
	case !ok:
	case register < dmaStatus:
		d.channels[4*chip+register/2].load(register%2 == 1, c.flip(), data)
	case register == dmaStatus:
		c.command.Set(uint16(data))
		if data&commandMemoryToMemory != 0 {
			part.NotModelled(d.env.Scope, "memory-to-memory DMA", "8237, command register")
		}
	case register == dmaRequest:
		c.requests = setBit(c.requests, bit, on)
	case register == dmaSingleMask:
		c.mask.Set(uint16(setBit(uint8(c.mask.Value), bit, on)))
		if !on {
			d.publish(4*chip + int(data&3))
		}
	case register == dmaMode:
		d.channels[4*chip+int(data&3)].mode.Set(uint16(data))
	case register == dmaClearFlipFlop:
		c.highByte = false
	case register == dmaMasterClear:
		c.masterClear()
	case register == dmaClearMasks:
		c.mask.Set(0)
	case register == dmaAllMasks:
		c.mask.Set(uint16(data & 0x0F))
	}
}

func setBit(value, bit uint8, on bool) uint8 {
	if on {
		return value | bit
	}
	return value &^ bit
}

// load writes one byte of the address or the count, to both its base and its current register.
func (ch *channel) load(count bool, shift int, data uint8) {
	base, current := &ch.baseAddress, &ch.address
	if count {
		base, current, ch.counting = &ch.baseCount, &ch.count, true
	}
	keep, put := ^(uint16(0xFF) << shift), uint16(data)<<shift
	*base = *base&keep | put
	current.Set(current.Value&keep | put)
}

// served gives a channel the lowest priority, if priorities rotate.
func (c *controller) served(n int) {
	c.first = 0
	if c.command.Has(commandRotate) {
		c.first = (n + 1) % 4
	}
}

// pick is the chip's unmasked channel of highest priority that has a request.
func (c *controller) pick(lines uint8) (n int, ok bool) {
	if c.command.Has(commandDisable) {
		return 0, false
	}
	lines = lines&^uint8(c.mask.Value) | c.requests
	for rank := range 4 {
		n = (c.first + rank) % 4
		if lines>>n&1 != 0 {
			return n, true
		}
	}
	return 0, false
}

func (d *dmaPair) Grant(requests uint8) (int, bool) {
	if requests|d.chips[0].requests|d.chips[1].requests == 0 { // So it is after almost every cycle of a program.
		return 0, false
	}
	for n := range d.channels { // A channel in cascade mode runs no cycles of its own.
		if requests>>n&1 != 0 && modeKind.Get(d.channels[n].mode.Value) == cascade {
			requests &^= 1 << n
		}
	}
	low, wanted := d.chips[0].pick(requests)
	wanted = wanted && modeKind.Get(d.channels[cascadeChannel].mode.Value) == cascade
	high, ok := d.chips[1].pick(setBit(requests>>4, 1, wanted))
	if high == 0 && wanted {
		return low, ok
	}
	return 4 + high, ok
}

func sizeOf(n int) int { return 1 + n/4 }

// addressOf is where the next transfer goes. The 8237 never carries into the page.
func (d *dmaPair) addressOf(n int) int {
	ch := &d.channels[n]
	if n < 4 {
		return int(ch.page.Value)<<16 | int(ch.address.Value)
	}
	return int(ch.page.Value&^1)<<16 | int(ch.address.Value)<<1
}

func (d *dmaPair) Begin(n int, wide bool) cpu.Transfer {
	ch := &d.channels[n]
	t := cpu.Transfer{Size: sizeOf(n), Last: ch.count.Value == 0}
	if wide && t.Size == 1 {
		d.env.Report(engine.Finding{
			Severity: engine.Warning, Rule: "dma-width", Source: "8237",
			Text:   "a chip that moves words is on one of the byte channels 0 to 3, so half of each word is lost; use 5, 6 or 7",
			Advice: "Move the chip, and its driver, to one of those channels.",
		})
	}
	switch modeTransfer.Get(ch.mode.Value) {
	case toMemory:
		t.Strobe = cpu.NRD
	case fromMemory:
		t.Strobe, t.Data = cpu.NWR, d.core.Fetch(d.addressOf(n), t.Size)
	}
	return t
}

func (d *dmaPair) End(n int, t cpu.Transfer) {
	ch, c, bit := &d.channels[n], &d.chips[n/4], uint16(1)<<(n%4)
	if t.Strobe == cpu.NRD {
		d.core.Store(d.addressOf(n), t.Size, t.Data)
	}
	step := uint16(1)
	if ch.mode.Has(modeDecrement) {
		step = 0xFFFF
	}
	ch.address.Set(ch.address.Value + step)
	ch.count.Set(ch.count.Value - 1)
	c.served(n % 4)
	if n < cascadeChannel {
		d.chips[1].served(0)
	}
	d.terminal, ch.counting = t.Last, true
	if t.Last {
		c.status.Set(c.status.Value | bit)
		c.requests &^= uint8(bit)
		ch.counting = ch.mode.Has(modeAutoInit)
		if ch.counting {
			ch.address.Set(ch.baseAddress)
			ch.count.Set(ch.baseCount)
		} else {
			c.mask.Set(c.mask.Value | bit)
		}
	}
	d.publish(n)
}

func (d *dmaPair) Holds(n int, requested, _ bool) bool {
	kind := modeKind.Get(d.channels[n].mode.Value)
	return !d.terminal && (kind == block || kind == demand && requested)
}

func (d *dmaPair) Left(n int) int {
	if ch := &d.channels[n]; ch.counting {
		return (int(ch.count.Value) + 1) * sizeOf(n)
	}
	return 0
}

func (d *dmaPair) publish(n int) {
	ch := &d.channels[n]
	d.core.Publish(processor.Progress{
		Channel: n, Out: modeTransfer.Get(ch.mode.Value) == fromMemory, Address: d.addressOf(n),
		Left: d.Left(n), Total: (int(ch.baseCount) + 1) * sizeOf(n), Repeats: ch.mode.Has(modeAutoInit),
	})
}
