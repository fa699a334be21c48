package w91284pic_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/w91284pic"
	"github.com/strobe/strobe/run"
)

func TestPICStarterRunsOnEitherProcessor(t *testing.T) {
	for _, processor := range []string{"mcu", "pc"} {
		source := strings.Replace(chainOf(pinsHost, 1, "", ""), "mcu, background: false", processor+", background: true", 1)
		starter := w91284pic.Type.Starter(part.Wiring{Settings: benchtest.Parse(t, source).Part("pic0").Settings})
		host := onPins(t, "wait_pin('Busy', 0)\nexpect(read_id()[:11], 'MFG:Strobe;')\nwrite('a line that is longer than the FIFO')")
		if o := benchtest.Pass(t, source, "host", host, "mcu0", starter.Script); o.Log() != "received \"a line that is longer than the FIFO\"\n" {
			t.Errorf("on the %s the starter printed %q", processor, o.Log())
		}
	}
}

func TestPICStartsAfreshAfterAPowerCut(t *testing.T) {
	source := chainOf(pinsHost, 1, "", "") + "actions:\n  - {at: 200us, part: pic0, do: power-off}\n  - {at: 300us, part: pic0, do: power-on}\n"
	benchtest.PassWithLeftovers(t, source,
		"host", onPins(t, "assign()\npacket(SELECT)\nwrite('x')\nuntil(400 * US)\nexpect(packet(SELECT), False, 'the address is gone')"),
		"mcu0", onRegisters(t, "start(DATA_RECEIVE, ON_CHAIN)\noutb(DATA_REGISTER, 1)\ndelay(400 * US)\nexpect([inb(r) for r in (PCCR, PCSR, ISR1, FDSR, TCPR)], [0, 0, 0, 5, 8])"))
}

// Tables 9 to 11, at 16 MHz: nCS lasts for two clock edges, and DMA_REQ rests for two or three clocks after nDMA_ACK.
func TestPICBusCyclesKeepTheirClocks(t *testing.T) {
	const clock = 62500 * engine.Picosecond
	o := runWithHost(t, "", "", "give('dma', list(range(9)))")
	cs := pulses(o, "cs")
	for i := 0; i < len(cs); i += 2 {
		if cs[i+1]-cs[i] < 2*clock {
			t.Errorf("nCS is low from %v to %v", cs[i], cs[i+1])
		}
	}
	bus := o.View("pic0", 0).Bus
	var rests []engine.Time
	for at, released, low := engine.Time(0), engine.Time(0), false; at < 20*engine.Microsecond; at += engine.Nanosecond {
		acknowledged := bus.Cycle.At(at).Low(cpu.NDACK(1))
		if low && !acknowledged {
			released = at
		}
		low = acknowledged
		if released != 0 && bus.Requests.At(at).High(cpu.DRQ(1)) {
			rests, released = append(rests, at-released), 0
		}
	}
	for _, rest := range rests {
		if rest < 2*clock || rest > 3*clock+engine.Nanosecond {
			t.Errorf("DMA_REQ came back after %v", rest)
		}
	}
	if len(cs) == 0 || len(rests) != 9 {
		t.Errorf("there were %d accesses and %d DMA cycles", len(cs)/2, len(rests))
	}
}

// Random edges and random writes may draw any finding, but a reset of the interface must leave the chip working.
func TestPICSurvivesNoise(t *testing.T) {
	for seed := range 40 {
		random := fmt.Sprintf("seed = [%d]\ndef pick(n):\n  seed[0] = (seed[0] * 1103515245 + 12345) %% (1 << 31)\n  return (seed[0] >> 8) %% n\n", seed)
		host := onPins(t, random+`
while now() < 2 * MS:
    if pick(12) == 0:
        for levels in [dict(nSelectIn = 0, nInit = 1, nStrobe = 1, nAutoFd = 1), dict(D = [0, 1, 4, 0x10, 0x40][pick(5)]),
                dict(nSelectIn = 1, nAutoFd = 0), dict(nStrobe = 0), dict(nStrobe = 1, nAutoFd = 1)]:
            put(**levels)
            delay(US)
    drive(["nStrobe", "nAutoFd", "nAutoFd", "nAutoFd", "nInit", "nSelectIn"][pick(6)], pick(2))
    delay(pick(1500))
put(nStrobe = 1, nAutoFd = 1, nSelectIn = 0, nInit = 0)
until(2200 * US)
put(nInit = 1)
until(2400 * US)
expect(fetch(1), [7])`)
		client := onRegisters(t, random+`
while now() < 2 * MS:
    register = ([DATA_REGISTER] * 4 + [CADR, PCCR, NEMR, FDCR, SSCR, TCPR])[pick(10)]
    inb(register) if pick(3) == 0 else outb(register, pick(256) | (DC_DISABLE | INTERFACE_EN if register == PCCR and pick(9) else 0))
    delay(pick(9000))
delay(250 * US)
for register, value in [(FDCR, 0x0F), (FDCR, 0x0C), (NEMR, 0x51), (SSCR, 0x1A), (DATA_REGISTER, 7)]:
    outb(register, value)
start()`)
		if o := benchtest.Run(t, chainOf(pinsHost, 1, "", ""), "host", host, "mcu0", client); o.Status != run.Done {
			t.Errorf("seed %d ends %s: %+v", seed, o.Status, o.Sim.Journal.Findings[len(o.Sim.Journal.Findings)-1])
		}
	}
}
