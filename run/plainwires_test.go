package run_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

const chipOnACable = `version: 1
parts:
  pc: {type: pc}
  lpt1: {type: ecp-port}
  chip: {type: CHIP}
  mcu: {type: mcu, background: true}
  first: {type: lamp, wires: pin=first}
  second: {type: lamp, wires: pin=second}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, chip.port]}
  local: {ends: [mcu.bus, chip.bus]}
`

// CD1283, pins 49 and 51: EBDIR is 0 while the data bus is an output, and PDBEN is 1 only while it is being driven.
func TestEBDIRAndPDBENSteerABuffer(t *testing.T) {
	o := benchtest.PassWithLeftovers(t, strings.Replace(chipOnACable, "CHIP", `cd1283, wires: "EBDIR=first, PDBEN=second"`, 1),
		"mcu", `load("cd1283.star", "open_chip", "receive", "send")
chip = open_chip()
receive(chip, 0, 2)
send(chip, 0, 2)`,
		"pc", `load("ieee1284.star", "BYTE", "byte_read", "compat_write", "negotiate", "open_port", "terminate", "wait_online")
port = open_port()
wait_online(port)
compat_write(port, "AB")
delay(MS)
negotiate(port, BYTE)
expect(byte_read(port, 2), [65, 66])
terminate(port)`)
	expectLevels := func(when string, at engine.Time, ebdir, pdben bool) {
		gotDir, gotEnable := o.PlainWire("first").At(at).High(part.PlainWire), o.PlainWire("second").At(at).High(part.PlainWire)
		if gotDir != ebdir || gotEnable != pdben {
			t.Errorf("%s, at %v: EBDIR is %v and PDBEN %v", when, at, gotDir, gotEnable)
		}
	}
	var data []bus.Transfer
	for _, tr := range o.Transfers {
		if tr.What == "data" {
			data = append(data, tr)
		}
	}
	if len(data) != 4 {
		t.Fatalf("the cable carried %+v", data)
	}
	expectLevels("receiving", data[1].At, true, false)
	expectLevels("sending", data[3].At, false, true)
	expectLevels("after termination", o.Sim.Now(), true, false)
}

// W91284PIC, pin 84: IMD_Term comes with Mode_Change only after an immediate termination.
func TestIMDTermTellsAnAbortFromATermination(t *testing.T) {
	const abortNegotiation = "outb(0x37A, 0x06); wait_for(0x379, 0x40, 0); outb(0x37A, 0x0C)"
	for ending, pulses := range map[string]int{"negotiate(port, ECP); terminate(port)": 0, abortNegotiation: 1} {
		source := strings.Replace(chipOnACable, "CHIP", `w91284pic, wires: "Mode_Change=first, IMD_Term=second"`, 1) +
			"checks: [{that: first.pulses, at_least: 1}, {that: second.pulses, at_least: 0}]\n"
		o := benchtest.Run(t, source, "mcu", `load("w91284pic.star", "open_chip")
open_chip()`, "pc", `load("ieee1284.star", "ECP", "negotiate", "open_port", "terminate", "wait_online")
port = open_port()
wait_online(port)
`+ending)
		verdicts := o.Judge(benchtest.Parse(t, source).Checks)
		if !run.AllOK(verdicts) || verdicts[1].Got != int64(pulses) {
			t.Errorf("%s: the lamps counted %+v", ending, verdicts)
		}
	}
}

func TestAVCDHasThePlainWires(t *testing.T) {
	b := benchtest.Parse(t, `version: 1
parts:
  key: {type: button, wires: pin=$end}
  lamp: {type: lamp, wires: pin=$end}
actions: [{at: 5us, part: key, do: press}]`)
	r, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	var text strings.Builder
	vcd := r.RecordVCD(&text, "test", b.Links)
	r.Finish()
	err = vcd.Close(r.Sim.Now())
	const want = "$scope module plain_wires $end\n$var wire 1 % _end $end\n$upscope $end\n$enddefinitions $end\n#0\n1%\n#5000\n0%\n"
	if err != nil || !strings.Contains(text.String(), want) {
		t.Errorf("%v; the VCD is\n%s", err, text.String())
	}
}
