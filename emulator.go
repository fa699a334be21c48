package strobe

import (
	"errors"
	"fmt"
	"iter"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/bridge"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/pc"
	"github.com/strobe/strobe/run"
)

// emptyBus is what a read gives once the run has ended, as when nothing answers.
const emptyBus = 0xFFFFFFFF

// PC is a run in which the caller is the processor of a pc. Simulated time passes only inside its methods, and each
// does what the script's function of that purpose does, so a script of the same calls has the same hash.
//
// Once the run has ended, reads give all ones, writes do nothing, and [PC.Err] says why.
type PC struct {
	*Run
	core      *processor.Core
	remainder Time // What Advance has been given and has not yet spent: less than a nanosecond.

	// The simulation is a coroutine, which pauses inside the pc's script between calls.
	resume func() (struct{}, bool)
	paused bool
	call   string // The call of a script's function that is to be made next.
	result any
	err    error
}

// Interrupt is an interrupt that the processor has taken.
type Interrupt struct {
	Line   int  // From 0 to 15.
	Vector byte // As the 8259 gives it. The BIOS leaves lines 0 to 7 at 0x08, and 8 to 15 at 0x70.
}

// vectorSource is what the board of a pc has beyond any processor's: the 8259s' vectors.
type vectorSource interface{ Vector(line int) byte }

// Attach is [Start] with the caller in place of the script of the named pc. The bench's until and patience do not
// apply, and its other scripts run in the background. The run must be closed.
func Attach(b *Bench, partName string, options ...RunOption) (*PC, error) {
	replaced, err := findPart(b, partName)
	if err != nil {
		return nil, err
	}
	if replaced.Type != pc.Type {
		return nil, fmt.Errorf("an emulator attaches to a pc, and the type of %s is %s", replaced.Name, replaced.Type.Name)
	}
	if err := bridge.CheckPower(b, replaced, "an emulator"); err != nil {
		return nil, err
	}
	edited, started, err := bridge.StartReplacing(b, replaced)
	if err != nil {
		return nil, err
	}
	script := started.Script(replaced.Name)
	p := &PC{Run: observe(edited, started, options), core: script.Host.(*processor.Core)}

	resume, stop := iter.Pull(func(pause func(struct{}) bool) {
		defer recoverClosed()
		script.Replace(func(standIn *firmware.StandIn) { p.serveCalls(standIn, pause) })
		for p.run.Status == run.Running {
			p.run.Step(engine.Never)
		}
	})
	p.resume = resume
	p.detach = func() {
		p.paused = false
		stop()
	}
	_, p.paused = resume()
	return p, nil
}

// serveCalls is the pc's script. It ends when the run is finished or closed.
func (p *PC) serveCalls(standIn *firmware.StandIn, pause func(struct{}) bool) {
	for pause(struct{}{}) {
		var err error
		p.result, err = standIn.Call(p.call)
		p.keepError(err)
	}
	if p.closed {
		panic(errClosed)
	}
	p.run.EndBy(p.Now() + bridge.MaxSettling)
}

// errClosed unwinds the simulation from where it is paused, so that closing a run lets no more time pass.
var errClosed = errors.New("closed")

func recoverClosed() {
	r := recover()
	if r != nil && r != errClosed { //nolint:errorlint // The very value that serveCalls panics with.
		panic(r)
	}
}

// evaluate has the pc's script make one call. It returns the call's result, if that is an integer.
func (p *PC) evaluate(format string, args ...any) (value int64, ok bool) {
	if !p.paused {
		return 0, false
	}
	p.call = fmt.Sprintf(format, args...)
	p.result = nil
	_, p.paused = p.resume()
	value, ok = p.result.(int64)
	return value, ok
}

func (p *PC) keepError(err error) {
	if p.err == nil {
		p.err = err
	}
}

// Err is the first reason that a call had no effect, or nil: the run has ended, as when another part's script fails,
// or the clock would have passed its limit.
func (p *PC) Err() error {
	if p.err != nil || p.paused {
		return p.err
	}
	if p.run.Status == Failed {
		for _, f := range p.Findings() {
			if f.Rule == "script" {
				return fmt.Errorf("the run has failed: %s", f.Text)
			}
		}
	}
	return errors.New("the run has ended")
}

func (p *PC) read(function string, port uint16) uint32 {
	value, ok := p.evaluate("%s(%d)", function, port)
	if !ok {
		return emptyBus
	}
	return uint32(value)
}

// In reads a byte from an I/O port. Like every bus cycle it takes 1 µs, or more if a chip or DMA holds the bus.
func (p *PC) In(port uint16) byte { return byte(p.read("inb", port)) }

// In16 reads 16 bits, as a script's inw does.
func (p *PC) In16(port uint16) uint16 { return uint16(p.read("inw", port)) }

// In32 reads 32 bits, as a script's inl does.
func (p *PC) In32(port uint16) uint32 { return p.read("inl", port) }

// Out writes a byte to an I/O port.
func (p *PC) Out(port uint16, value byte) { p.evaluate("outb(%d, %d)", port, value) }

// Out16 writes 16 bits, as a script's outw does.
func (p *PC) Out16(port, value uint16) { p.evaluate("outw(%d, %d)", port, value) }

// Out32 writes 32 bits, as a script's outl does.
func (p *PC) Out32(port uint16, value uint32) { p.evaluate("outl(%d, %d)", port, value) }

// Advance lets time pass while the processor does something else. The chips and DMA go on working. The clock moves in
// whole nanoseconds, and the rest is kept for the next call. A negative duration does nothing.
func (p *PC) Advance(duration Time) {
	if duration <= 0 || !p.clockAllows(duration) {
		return
	}
	duration += p.remainder
	p.remainder = duration % Nanosecond
	p.evaluate("delay(%d)", duration.Nanoseconds())
}

func (p *PC) clockAllows(duration Time) bool {
	allowed := duration <= bridge.LastTime-p.Now()
	if !allowed {
		p.keepError(fmt.Errorf("the clock cannot pass %v", bridge.LastTime))
	}
	return allowed
}

// Interrupting reports whether the 8259s ask for an interrupt: the processor's INTR pin. It takes no time. Every line
// is masked at power-on.
func (p *PC) Interrupting() bool { return p.paused && p.core.Board().Interrupting(processor.AllLines) }

// TakeInterrupt acknowledges an interrupt, which takes one bus cycle. If none is pending it waits for up to timeout,
// as a halted processor does, and then returns false. The handler must end the interrupt with an EOI.
func (p *PC) TakeInterrupt(timeout Time) (Interrupt, bool) {
	if !p.clockAllows(timeout) {
		return Interrupt{}, false
	}
	line, ok := p.evaluate("wait_irq(%d)", max(timeout, 0).Nanoseconds())
	if !ok {
		return Interrupt{}, false
	}
	vector := p.core.Board().(vectorSource).Vector(int(line))
	return Interrupt{Line: int(line), Vector: vector}, true
}

// ReadMemory fills data from the pc's 16 MiB of memory, which is what DMA reaches. It takes no time.
func (p *PC) ReadMemory(address int, data []byte) error { return p.core.Memory.Peek(address, data) }

// WriteMemory copies data into the pc's memory. It takes no time.
func (p *PC) WriteMemory(address int, data []byte) error { return p.core.Memory.Poke(address, data) }

// ShareMemory makes the emulator's own RAM the pc's memory from address 0 up, so that DMA reads and writes it in
// place. Its length must be a multiple of 64 KiB.
func (p *PC) ShareMemory(ram []byte) error { return p.core.Memory.Share(ram) }
