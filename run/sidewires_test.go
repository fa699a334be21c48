package run_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

func TestGPIOReadsAButtonLightsALampAndIsReset(t *testing.T) {
	o := benchtest.Pass(t, `version: 1
parts:
  mcu: {type: mcu}
  chip: {type: cd1283, wires: "GP0=Key, gp1=light, RESET*=reset"}
  key: {type: button, wires: pin=key}
  reset: {type: button, wires: pin=reset}
  lamp: {type: lamp, wires: pin=light}
links:
  local: {ends: [mcu.bus, chip.bus]}
actions:
  - {at: 600us, part: key, do: press}
  - {at: 700us, part: reset, do: press}
  - {at: 710us, part: reset, do: release}
`, "mcu", `load("cd1283", "GFRCR", "GPDIR", "GPIO")
wait_for(GFRCR, 0xFF, 0x25)
outb(GPDIR, 2)
expect(inb(GPIO), 1)
wait_for(GPIO, 1, 0)
outb(GPIO, 2)
delay(200 * US)
expect(inb(GPDIR), 0, "after the reset")`)
	lamp := o.View("lamp", o.Sim.Now())
	if lamp.Value("count") != 1 || lamp.Value("active") != 0 {
		t.Errorf("the lamp lit %d times and is now %d; want once, and dark", lamp.Value("count"), lamp.Value("active"))
	}
}

func TestTRInterruptsThroughAWire(t *testing.T) {
	benchtest.Pass(t, `version: 1
parts:
  mcu: {type: mcu, wires: IRQ4=trigger}
  chip: {type: wd9914, wires: TR=trigger}
links:
  local: {ends: [mcu.bus, chip.bus]}
`, "mcu", `AUX, SET_FGET = 3, 0x86
expect(wait_irq(10 * US), None)
outb(AUX, SET_FGET)
expect(wait_irq(10 * US), 4)`)
}

func TestBadSideWiresAreNamed(t *testing.T) {
	const chip = "version: 1\nparts:\n  chip: {type: wd9914, wires: 'WIRES'}\n"
	for wires, want := range map[string]string{"TR": "TR=NAME", "TQ=a": "TQ", "TR=a, tr=b": "twice", "TR=a RESET*=b": "commas"} {
		_, err := bench.Parse(strings.Replace(chip, "WIRES", wires, 1))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %q", wires, err, want)
		}
	}
	wantWarning(t, strings.Replace(chip, "WIRES", "TR=a", 1), "loose-wire", "chip.TR alone")
}

func TestAPaddedReplyFillsAWidePort(t *testing.T) {
	benchtest.Pass(t, `version: 1
parts:
  pc: {type: pc}
  lpt1: {type: ecp-port, pword: 4}
  printer: {type: printer, reply: ABCDE, pad: 4}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
`, "pc", `load("ieee1284.star", "ECP", "ecp_read", "negotiate", "open_port", "terminate", "wait_online")
port = open_port()
wait_online(port)
negotiate(port, ECP)
expect(ecp_read(port, 8), [65, 66, 67, 68, 69, 0, 0, 0])
terminate(port)`)
}

func TestSynchronousDMAOnISAIsWarnedOf(t *testing.T) {
	const onPC = `version: 1
parts:
  chip: {type: cd1283, base: 0x300, irq: 5, dma: 5}
  pc:
    type: pc
    script: |
      load("cd1283", "AsyncDMA", "DMAdir", "DMAen", "FIFOres", "GFRCR", "PACR", "PFCR", "PFTR")
      wait_for(0x300 + GFRCR, 0xFF, 0x25)
      outb(0x300 + PACR, 0)
      outb(0x300 + PFTR, 8)
      outb(0x300 + PFCR, FIFOres | DMAdir)
      dma(5, "out", 0, 8)
      outb(0x300 + PFCR, DMAen | DMAdir)
      delay(50 * US)
      expect(dma_left(5), 0)
links:
  isa: {ends: [pc.bus, chip.bus]}
`
	wantWarning(t, onPC, "async-dma", "AsyncDMA clear")
	benchtest.PassWithLeftovers(t, strings.Replace(onPC, "PACR, 0)", "PACR, AsyncDMA)", 1))
}

func TestADMARequestLightsALamp(t *testing.T) {
	o := benchtest.PassWithLeftovers(t, `version: 1
parts:
  mcu: {type: mcu}
  pic: {type: w91284pic, wires: DMA_REQ=request}
  lamp: {type: lamp, wires: pin=request}
links:
  local: {ends: [mcu.bus, pic.bus]}
`, "mcu", `load("w91284pic", "DMADir", "DMAEn", "PCCR")
load("w91284pic.star", "open_chip")
open_chip()
delay(MS)
outb(PCCR, inb(PCCR) | DMADir | DMAEn)`)
	before, after := o.View("lamp", engine.Millisecond).Value("active"), o.View("lamp", o.Sim.Now()).Value("active")
	if before != 0 || after != 1 {
		t.Errorf("the lamp is %d before DMA is enabled and %d after", before, after)
	}
}
