package wd9914_test

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/wd9914"
)

//go:embed testdata/linux.star
var linux string

const library = `load("wd9914.star", "DCL", "LISTEN", "PPC", "PPE", "PPU", "TRIGGER", "UNL", "command", "find_listeners",
    "idle", "ifc", "open_controller", "open_instrument", "pass_control", "ppoll", "read", "read_dma", "receive", "receive_dma", "send",
    "send_dma", "set_ist", "set_status", "spoll", "standby", "transfer", "wait_control", "wait_srq", "write", "write_dma")
`

// station is a processor with a WD9914, or another device on the bus.
type station struct {
	processor, chip, script, device string
	leavesBytes                     bool
}

func runStations(t *testing.T, all ...station) *benchtest.Outcome {
	t.Helper()
	var parts, links string
	var ends, scripts []string
	for i, s := range all {
		name := fmt.Sprint("p", i)
		if s.device != "" {
			parts += fmt.Sprintf("  %s: {%s}\n", name, s.device)
			ends = append(ends, name+".port")
		} else {
			parts += fmt.Sprintf("  %s: {type: %s}\n  chip%d: {type: wd9914, %s}\n", name, s.processor, i, s.chip)
			links += fmt.Sprintf("  bus%d: {ends: [%s.bus, chip%[1]d.bus]}\n", i, name)
			ends = append(ends, fmt.Sprintf("chip%d.port", i))
		}
		if s.script != "" {
			scripts = append(scripts, name, s.script)
		}
	}
	pass := benchtest.Pass
	if all[0].leavesBytes {
		pass = benchtest.PassWithLeftovers
	}
	return pass(t, "version: 1\nparts:\n"+parts+"links:\n"+links+"  gpib: {ends: ["+strings.Join(ends, ", ")+"]}\n", scripts...)
}

func withLibrary(processor, script string) station {
	return station{processor: processor, script: library + script}
}

// leavingBytes marks a controller that leaves a byte unsent on purpose.
func leavingBytes(s station) station {
	s.leavesBytes = true
	return s
}

const echo = "chip = open_instrument(9)\nwhile True:\n    send(chip, receive(chip))"

func TestLinuxSequences(t *testing.T) {
	runStations(t, station{processor: "pc", script: codes + linux + `
for text in ["one", "and another\n"]:
    write(9, text)
    expect(read(9), text)
write(22, "*IDN?\n")
expect(read(22), "A,B,0,1\n")`}, withLibrary("mcu, background: true", echo), station{device: `type: multimeter, id: "A,B,0,1"`})
}

func TestLibraryRunsTheInstruments(t *testing.T) {
	for _, processor := range []string{"pc", "mcu"} {
		runStations(t, leavingBytes(withLibrary(processor, `
card = open_controller(fast = True)
delay(MS)
expect(find_listeners(card), [5, 22])
expect(write(card, 7, "nobody"), False)
write(card, 22, "*SRE 16;MEAS:VOLT:DC?")
expect(wait_srq(card, 1000 * MS), True)
expect(spoll(card, 22), 0x50)
expect(mem_read(0, read_dma(card, 22, 0, 100)), "+2.50000000E+00\n")
write(card, 5, "OI;")
expect(read(card, 5)[-1], 10)
expect(spoll(card, 7, MS), None)`)), station{device: "type: multimeter, volts: 2.5"}, station{device: "type: plotter"})
	}
}

func TestLibraryServesTheController(t *testing.T) {
	for _, processor := range []string{"pc", "mcu"} {
		runStations(t, station{device: "type: gpib-controller", script: fixture.GPIBCodes + `
SECONDARY = 0x60
delay(MS)
write((9, 3), "half a mess", end = False)
command([DCL])
write((9, 3), "hello")
expect(wait_srq(MS), True)
expect([spoll((9, 3)), spoll((9, 3))], [0x45, 0x05])
expect(read((9, 4), MS), None)
expect(read((9, 3), 10 * MS), "hello")
command([UNL, LISTEN + 9, SECONDARY + 3, PPC, PPE + PPE_SENSE + 2, UNL])
expect(ppoll(), 0x04)
command([PPU])
expect(ppoll(), 0)`}, withLibrary(processor+", background: true", `
chip = open_instrument(9, secondary = 3)
set_ist(chip, True)
while True:
    message = receive(chip)
    set_status(chip, 5, request = True)
    send(chip, message)`))
	}
}

func TestLibraryRunsAnotherChip(t *testing.T) {
	for _, pair := range [][2]string{{"pc", "mcu"}, {"mcu", "pc"}} {
		runStations(t, leavingBytes(withLibrary(pair[0], `
card = open_controller()
write(card, 9, "never read")
write(card, 9, "a,b,cdef")
expect([read(card, 9, eos = 44), read(card, 9, limit = 3), read(card, 9)], [[97, 44], [98, 44, 99], [100, 101, 102]])
write(card, 9, "cleared")
command(card, [DCL])
expect(read(card, 9, timeout = MS), None)
write(card, 9, "for three")
expect(transfer(card, 9, [3]), True)
command(card, [UNL, LISTEN + 3, TRIGGER, PPC, PPE + 6, UNL])
expect(ppoll(card), 0x40)
write(card, 3, "go")
pass_control(card, 3)
expect(receive(card), "in charge")
expect(receive(card), "x")
delay(20 * US)
ifc(card)
write(card, 9, "back")
expect(read(card, 9), "back")`)), withLibrary(pair[1]+", background: true", echo), withLibrary(pair[1], `
chip = open_instrument(3)
expect([receive(chip), receive(chip)], [list(bytes(m).elems()) for m in ["for three", "go"]])
expect([chip["triggers"], chip["clears"]], [1, 1])
expect(wait_control(chip), True)
write(chip, 0, "in charge")
standby(chip)  # The system controller must seize a bus whose data lines this chip drives.
send(chip, "x")
idle(chip, MS)`))
	}
}

func randomMessages(r *rand.Rand, longest int) string {
	messages := make([][]int, 3)
	for i := range messages {
		for range 1 + r.IntN(longest) {
			messages[i] = append(messages[i], r.IntN(256))
		}
	}
	return "MESSAGES = " + strings.ReplaceAll(fmt.Sprint(messages), " ", ", ") + "\n"
}

func randomStation(r *rand.Rand, script string) station {
	period := []int{200, 250, 500, 2000}[r.IntN(4)]
	s := withLibrary([]string{"pc", "mcu"}[r.IntN(2)], fmt.Sprintf("SETUP = {'period': %d, 'fast': %d}\n%s", period, r.IntN(2), script))
	s.chip = fmt.Sprint("clock: ", 1_000_000_000/period)
	return s
}

func TestRandomMessagesReachEveryListener(t *testing.T) {
	for seed := range uint64(28) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r, listeners := rand.New(rand.NewPCG(seed, 1)), 1+int(seed%14)
			messages := randomMessages(r, 24)
			all := []station{randomStation(r, messages+fmt.Sprintf(`card = open_controller(**SETUP)
for m in MESSAGES:
    expect(write(card, list(range(1, %d)), m), True)`, listeners+1))}
			for address := range listeners {
				all = append(all, randomStation(r, messages+fmt.Sprintf(`chip = open_instrument(%d, **SETUP)
for m in MESSAGES:
    for i, byte in enumerate(m):
        expect([receive(chip, 1), chip["end"]], [[byte], i == len(m) - 1])
        delay(%d)`, address+1, r.IntN(50_000))))
			}
			runStations(t, all...)
		})
	}
}

func TestRandomBlocksCrossByDMA(t *testing.T) {
	for seed := range uint64(40) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 2))
			longest := []int{4, 200}[seed%2]
			messages := randomMessages(r, longest) + fmt.Sprintf("ROOM = %d\n", 1+r.IntN(longest))
			runStations(t, randomStation(r, messages+`card = open_controller(**SETUP)
for m in MESSAGES:
    mem_write(0, m)
    expect(write_dma(card, 9, 0, len(m)), True)
    expect(mem_read(0x1000, read_dma(card, 9, 0x1000, 300)), m)`), randomStation(r, messages+`chip = open_instrument(9, **SETUP)
for m in MESSAGES:
    got = receive_dma(chip, 0, ROOM)
    while not chip["end"]:
        got += receive_dma(chip, got, ROOM)
    expect(mem_read(0, got), m)
    expect(send_dma(chip, 0, got), True)`))
		})
	}
}

func TestStartersFindEachOther(t *testing.T) {
	starter := func(base, irq int64) string {
		settings := part.Settings{"base": {Int: base}, "irq": {Int: irq}, "dma": {Int: 1}}
		return wd9914.Type.Starter(part.Wiring{Settings: settings}).Script
	}
	o := runStations(t, station{processor: "pc, background: true", script: starter(0x300, 5)}, station{processor: "mcu, background: true", script: starter(0, 1)})
	if want := "received \"*IDN?\"\n9 is \"Strobe,WD9914 instrument,0,1\\n\"\n"; o.Log() != want {
		t.Errorf("the log is %q, want %q", o.Log(), want)
	}
}

// Holdoff on End: firmware that forgets rhdf takes one message, and the stall says why there is no second.
func TestStallNamesTheHoldoff(t *testing.T) {
	o := benchtest.Run(t, `version: 1
patience: 5ms
parts:
  ctl: {type: gpib-controller, script: "delay(MS)\nwrite(9, 'a')\nwrite(9, 'b')"}
  chip: {type: wd9914}
  mcu: {type: mcu, background: true}
links:
  gpib: {ends: [ctl.port, chip.port]}
  local: {ends: [mcu.bus, chip.bus]}
`, "mcu", codes+`
outb(INT_MASK_0, 0)
outb(INT_MASK_1, 0)
outb(ADDRESS, 9)
outb(AUXILIARY_CMD, SET | HDFE)
delay(US)
outb(AUXILIARY_CMD, CLEAR | SWRST)
while wait_for(INT_STATUS_0, INT_BI, INT_BI):
    print(inb(DATA_IN))`)
	if found := o.Sim.Journal.Findings; o.Log() != "97\n" || len(found) != 1 || !strings.Contains(found[0].Text, "which only rhdf releases") {
		t.Errorf("the log is %q and the findings are %+v", o.Log(), found)
	}
}

func TestManualCoversTheLibrary(t *testing.T) {
	page := benchtest.ReadFiles(t, "../../docs/parts/wd9914.md")
	for _, def := range regexp.MustCompile(`(?m)^def ([a-z]\w+)\(`).FindAllStringSubmatch(benchtest.ReadFiles(t, "wd9914*.star"), -1) {
		if !strings.Contains(page, "`"+def[1]+"(") {
			t.Errorf("the page lacks %s", def[1])
		}
	}
}

func TestExamplesRun(t *testing.T) {
	for _, name := range []string{"instrument", "pass-control", "plot-dma"} {
		t.Run(name, func(t *testing.T) {
			t.Log(benchtest.Pass(t, benchtest.ReadFiles(t, "../../assets/examples/wd9914-"+name+".yaml")).Log())
		})
	}
}
