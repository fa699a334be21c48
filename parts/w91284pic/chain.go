package w91284pic

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

const (
	chainReset = 10 * engine.Microsecond // 4.6.1
	noAddress  = -1
	atRest     = nStrobe | nAutoFd | nInit
)

// chain is the daisy-chain controller (4.6, 4.7). The controller stands between both connectors and the state machine.
type chain struct {
	port, thru        *engine.Tap
	in                uint64 // The host's lines.
	chainEnabledByPin bool   // nDC_Enable is tied low.

	address  int
	selected bool
	latched  uint64 // The control lines that thru keeps while the chip is selected.

	packet        ieee1284.Packet // Its Answered is true if another chain device is behind this one.
	takingAddress bool            // The present strobe gives this chip its address, and goes no further.
	assigned      bool            // The chip has taken an address in this packet.
	answersYes    bool            // The last command has selected this chip, or found its latch set.

	interruptsEnabled, interruptLatch bool
	hostInterrupted                   bool // The host has been interrupted for the present request.
	hostInterrupt, resetting          *engine.Timer
	initReported                      bool // Firmware has been told that nInit is low.

	selectedPin, directionPin, shownAddress, shownPacket *engine.Column
}

func (c *chip) initChain() {
	e := c.env
	c.port, c.thru = e.Tap(e.Cables["port"]), e.Tap(e.Cables["thru"])
	c.chainEnabledByPin = e.Settings.Bool("chain")
	e.Strap(e.Cables["port"], e.Cables["thru"], ieee1284.Data) // Both connectors share the data lines (1.1).
	c.hostInterrupt = e.Timer(c.driveConnectors)
	c.resetting = e.Timer(func() {
		c.interruptsEnabled = false
		c.setSelected(!c.chained())
		c.reportInit()
		c.publish()
	})
	c.selectedPin, c.directionPin = e.Column(selectedColumn), e.Column(directionColumn)
	c.shownAddress, c.shownPacket = e.Column(addressColumn), e.Column(packetColumn)
}

func (c *chip) resetChain() {
	c.address, c.selected, c.latched, c.packet = noAddress, !c.chainEnabledByPin, atRest, ieee1284.Packet{}
	c.interruptsEnabled, c.interruptLatch, c.hostInterrupted, c.initReported = false, false, false, false
	c.port.PullUp(ieee1284.Control | ieee1284.Data)
	c.thru.PullUp(ieee1284.Status)
	// A chain device cannot vouch that what is behind it is compliant, so it leaves Logic High alone.
	if !c.chainEnabledByPin {
		c.port.Put(ieee1284.PeripheralLogicHigh, true)
	}
	c.in = highWires(c.port.Levels())
	c.port.Listen(ieee1284.Control|ieee1284.Data|ieee1284.HostLogicHigh, c.hostLinesChanged)
	c.thru.Listen(ieee1284.Status, func(engine.Levels, uint64) { c.driveConnectors() })
}

// highWires is the wires that read as 1, which Z and X do.
func highWires(l engine.Levels) uint64 { return l.Ones | l.Unknown }

func (c *chip) chained() bool { return c.chainEnabledByPin && !c.reg(pccr).Has(dcDisable) }

func (c *chip) hostLinesChanged(l engine.Levels, _ uint64) {
	was := c.in
	c.in = highWires(l)
	changed := was ^ c.in
	if changed&ieee1284.Data != 0 && c.chained() {
		c.packet.Data(was&ieee1284.Data|highWires(c.thru.Levels())&ieee1284.Status, c.in)
		if c.packet.Stage != ieee1284.Commands {
			c.takingAddress, c.assigned = false, false
		}
		c.answersYes = false
	}
	switch {
	case changed&ieee1284.Control == 0:
	case c.packet.Control(changed):
		c.commandStrobe()
	default:
		c.watchReset(changed)
		c.controlChanged(was, changed)
	}
	c.publish()
}

// watchReset looks for nInit: the interrupt (3.15), and with nSelectIn the chain's reset (4.6.1).
func (c *chip) watchReset(changed uint64) {
	resetting := c.low(nInit | nSelectIn)
	c.initReported = c.initReported && c.low(nInit)
	// A chip that is not selected sees nInit fall for other devices' ECP and EPP too.
	initFell := changed&nInit != 0 && c.low(nInit)
	meantForChip := c.selected || resetting
	if initFell && c.inCompatibility() && meantForChip {
		c.reportInit()
	}
	if !resetting {
		c.resetting.Cancel()
	} else if !c.resetting.Pending() {
		c.resetting.After(chainReset)
	}
}

// reportInit interrupts once for each pulse of nInit.
func (c *chip) reportInit() {
	if !c.initReported {
		c.initReported = true
		c.raise(isr2, initAsserted)
	}
}

func (c *chip) commandStrobe() {
	if c.high(nStrobe) {
		c.assigned, c.takingAddress = c.assigned || c.takingAddress, false
		return
	}
	command := ieee1284.ChainCommand(dataOf(c.in))
	verb, address := command.Split()
	mine := address == c.address
	switch {
	case verb == ieee1284.ChainAssign && !c.assigned:
		c.address, c.takingAddress = address, true
	case verb == ieee1284.ChainSelect:
		c.answersYes = mine
		c.setSelected(mine)
	case command == ieee1284.ChainDeselect:
		c.setSelected(false)
	case command == ieee1284.ChainEnable, command == ieee1284.ChainDisable:
		c.interruptsEnabled, c.hostInterrupted = command == ieee1284.ChainEnable, false
	case !mine:
	case verb == ieee1284.ChainQuery:
		c.answersYes = c.wantsService()
	case verb == ieee1284.ChainSetLatch:
		c.interruptLatch = true
	case verb == ieee1284.ChainClearLatch:
		c.interruptLatch = false
		c.reg(ier2).Put(serviceRequest, false)
	case verb == ieee1284.ChainSelectECP, verb == ieee1284.ChainSelectEPP:
		c.warn("chain-command", "Table 6", "the chip ignores %02X (%v); only E0 to E3 select it", byte(command), command)
	}
}

func (c *chip) wantsService() bool { return c.interruptLatch || c.reg(ier2).Has(serviceRequest) }

func (c *chip) setSelected(on bool) {
	if on == c.selected {
		return
	}
	if !c.inCompatibility() {
		c.warn("deselected-in-mode", "4.6", "the chip is deselected before the host has terminated to compatibility mode")
		c.changeMode(false, true)
	}
	c.selected, c.latched = on, c.in&ieee1284.Control|nStrobe
	c.resetMachine()
}

// reply is the chip's answer to a packet, given the status that comes from behind it.
func (c *chip) reply(behind uint64) uint64 {
	last := !c.packet.Answered
	switch {
	case c.packet.Stage == ieee1284.AfterFF:
		return ieee1284.ReplyToFF
	case c.packet.Stage == ieee1284.After87, c.assigned && last: // PError low: no device awaits an address.
		return ieee1284.ReplyTo87
	case c.assigned:
		return behind & ieee1284.ReplyLines
	}
	yesFromBehind := !last && behind&nFault == 0
	yes := c.answersYes || yesFromBehind
	return pError | xflag | engine.WiresIf(busy, last) | engine.WiresIf(nFault, !yes)
}

// idleOnChain reports whether the chip has an address, is not selected, and sees no packet under way.
func (c *chip) idleOnChain() bool {
	return !c.selected && c.address != noAddress && c.packet.Stage == ieee1284.NoPacket
}

// interruptHost pulses nAck once for a request for service, between packets (4.7).
func (c *chip) interruptHost() {
	if !c.wantsService() {
		c.hostInterrupted = false
	} else if c.interruptsEnabled && !c.hostInterrupted && c.idleOnChain() {
		c.hostInterrupted = true
		c.hostInterrupt.After(c.scaled500ns())
	}
}

// driveConnectors is the multiplexer: the host gets the status of the chip, or of the device behind it.
func (c *chip) driveConnectors() {
	c.interruptHost()
	behind := highWires(c.thru.Levels())
	status, control := behind&^engine.WiresIf(nAck, c.hostInterrupt.Pending()), c.in
	if c.selected {
		status, control = c.status(), c.latched
	}
	if c.packet.Stage != ieee1284.NoPacket {
		status = status&nAck | c.reply(behind)
	}
	if c.packet.Stage == ieee1284.Commands { // Only another chain device may see the strobe.
		control = control&^nStrobe | c.in&nStrobe | engine.WiresIf(nStrobe, c.takingAddress || !c.packet.Answered)
	}
	c.port.Drive(ieee1284.Status, status)
	c.thru.Drive(ieee1284.Control|ieee1284.HostLogicHigh, control&ieee1284.Control|c.in&ieee1284.HostLogicHigh)

	drivesManually := c.selected && c.drivesManually()
	switch {
	case drivesManually:
		c.port.Drive(ieee1284.Data, ieee1284.Byte(c.dataOut))
	case c.driving:
		c.port.Drive(ieee1284.Data, ieee1284.Byte(c.offer))
	default:
		c.port.Release(ieee1284.Data)
	}
	now := c.env.Now()
	c.directionPin.Set(now, part.Flag(drivesManually || c.driving))
	c.selectedPin.Set(now, part.Flag(c.selected))
	c.shownAddress.Set(now, uint64(c.address+1))
	c.shownPacket.Set(now, uint64(c.packet.Stage))
}
