package multimeter_test

import (
	"slices"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

const prelude = fixture.GPIBCodes + `def say(text): write(22, text + "\n")
def ask(text):
    say(text)
    return str(bytes(read(22, 5 * MS))).strip()
def error(): return ask("SYST:ERR?").split(",")[0]
`

func run(t *testing.T, settings, actions, script string) *benchtest.Outcome {
	t.Helper()
	return benchtest.PassWithLeftovers(t, meterBench(settings, actions), "c", prelude+script)
}

func meterBench(settings, actions string) string {
	return "version: 1\nparts: {c: {type: gpib-controller}, m: {type: multimeter, " + settings + "}}\n" +
		"links: {gpib: {ends: [c.port, m.port]}}\nactions: [" + actions + "]"
}

func TestCommonCommands(t *testing.T) {
	run(t, "id: 'A,B,1,2'", "", `
expect(ask("*idn?"), "A,B,1,2")
expect(ask("*TST?;*OPC?"), "0;1")
expect(ask("*ESR?;*ESR?"), "128;0", "power on, cleared by the read")
expect(ask("*ESE 36;*SRE 255;*RST;*CLS;*ESE?;*SRE?"), "36;191")
expect(ask("*SRE 0;INIT;*OPC;*ESR?"), "0", "the measurement is still going")
expect(ask("*WAI;*ESR?"), "1")
write(22, "*TST", end=False)
write(22, "?")
expect(read(22), "0\n", "EOI alone ends a message")`)
}

func TestStatusByteAndSRQ(t *testing.T) {
	run(t, "", "", `
say("*CLS;*ESE 32;*SRE 32")
expect(wait_srq(MS), False)
say("NONSENSE")
expect(wait_srq(MS), True)
expect(ask("*STB?"), "96", "MSS")
expect([spoll(22), wait_srq(0), spoll(22)], [0x60, False, 0x20], "a poll clears only RQS")
expect(ask("*STB?"), "96", "MSS stays")
say("*CLS;*SRE 16;*IDN?")
expect(wait_srq(MS), True)
read(22)
expect([wait_srq(0), spoll(22)], [False, 0], "the reason has gone")`)
}

func TestErrorQueue(t *testing.T) {
	run(t, "", "", `
expect(ask("*CLS;SYST:ERR?"), '+0,"No error"')
for text, code, event in [
    ("BOGUS", -113, 32), ("*ESE", -109, 32), ("*CLS 1", -108, 32), ("*ESE x", -104, 32), ("*ESE 256", -222, 16),
    ("FETC?", -230, 16), ("TRIG:SOUR X", -224, 16), ("TRIG:SOUR BUS;READ?;*RST", -214, 16), ("INIT;INIT;ABOR", -213, 16),
    ("*TRG;*TRG;ABOR", -211, 16), ("X" * 1025, -363, 8), ("*IDN?", -410, 4),
]:
    say(text)
    expect([error(), ask("*ESR?")], [str(code), str(event)], text[:20])
expect([read(22, MS), error()], [None, "-420"])
say("X;" * 25)
expect([error() for _ in range(21)], ["-113"] * 19 + ["-350", "+0"])`)
}

func TestMeasurements(t *testing.T) {
	run(t, "volts: -1.23456789", "{at: 10ms, part: m, do: set-volts, value: 50mV}", `
for text in ["MEAS:VOLT:DC?", ":measure:voltage:dc? 10,0.001", "READ?", "INIT;FETC?"]:
    expect(ask(text), "-1.23456789E+00", text)
expect(ask("CONF:VOLT:DC 1;:READ?"), "+9.90000000E+37", "overload")
expect(ask("SENS:VOLT:DC:RANG 50;RANG?"), "+1.00000000E+02", "the path carries over")
delay(10 * MS)
expect(ask("MEAS?;VOLT:RANG?"), "+5.00000000E-02;+1.00000000E-01")
expect(error(), "+0")`)
}

func TestTrigger(t *testing.T) {
	o := benchtest.Run(t, meterBench("", ""), "c", prelude+`
say("TRIG:SOUR BUS;:INIT;FETC?")
expect(read(22, MS), None)
command([UNL, GET])
expect(read(22, MS), None, "GET is for listeners")
command([LISTEN + 22, GET])
expect(read(22, MS), "+1.23450000E+00\n")
expect([ask("INIT;*TRG;FETC?"), error()], ["+1.23450000E+00", "+0"])`)
	if !o.Passed() || !slices.Equal(o.Rules(), []string{"unheard-command"}) {
		t.Errorf("the run ended %s with %+v", o.Status, o.Sim.Journal.Findings)
	}
}

func TestDeviceClear(t *testing.T) {
	run(t, "", "", `
for clear in [[UNL, DCL], [SDC]]:
    say("*ESE 4;BOGUS;*IDN?")
    expect(spoll(22), 0x10)
    write(22, "*RS", end=False)
    command(clear)
    expect([spoll(22), ask("*ESE?"), error(), error()], [0, "4", "-113", "+0"])
say("TRIG:SOUR BUS;:INIT;*WAI")
command([DCL])
expect(ask("TRIG:SOUR?"), "BUS")`)
}

func TestTerminatorAndSpeed(t *testing.T) {
	run(t, "terminator: eoi", "", `say("*TST?")
expect(read(22), "0")`)
	run(t, "terminator: crlf", "", `say("*TST?")
expect(read(22, MS, partial=True), "0\r\n")
expect(now() > MS, True, "no EOI has ended the read")
say("*TST?")
expect(read(22, eos=10), "0\r\n")`)
	run(t, "speed: 1000, terminator: crlf-eoi", "", `say("*TST?")
expect([read(22), now() // MS], [[0x30, 13, 10], 8], "5.5 ms in and 3 ms out")`)
}

func TestParallelPoll(t *testing.T) {
	run(t, "", "", `
command([LISTEN + 22, PPC, PPE + 7])
expect(ppoll(), 0x80, "sense 0")
expect(ask("*ESE 128;*PRE 32;*IST?"), "1")
expect(ppoll(), 0)
for disable in [[PPC, PPD], [UNL, PPU]]:
    command([LISTEN + 22, PPC, PPE + PPE_SENSE + 1])
    expect(ppoll(), 0x02)
    command(disable)
    expect(ppoll(), 0)`)
}

func TestSecondaryAddress(t *testing.T) {
	run(t, "secondary: 3", "", `
expect([listens(a) for a in [22, (22, 2), (22, 3), (22, 0x63), (21, 3)]], [False, False, True, True, False])
write((22, 3), "*TST?")
expect([read(22, MS), read((22, 2), MS), read((22, 3))], [None, None, [0x30, 10]])`)
}

func TestRemoteAndLocal(t *testing.T) {
	o := run(t, "", "{at: 1ms, part: m, do: local}, {at: 3ms, part: m, do: local}", `
ren(True)
say("*CLS")
delay(2 * MS)
expect(ask("*ESR?"), "64")
command([LLO])
delay(2 * MS)
expect(ask("*ESR?"), "0", "the key is locked out")
command([LISTEN + 22, GTL])
ren(False)`)
	got, states := "", o.Sim.Trace.Column("m", "remote")
	for i := range states.Len() {
		got += states.States[states.Entry(i).Value].Name + " "
	}
	if got != "REMS LOCS REMS RWLS LWLS LOCS " {
		t.Errorf("the states are %s", got)
	}
}

func TestFunctionsAndCounts(t *testing.T) {
	run(t, "ohms: 4700, hertz: 50", "", `
expect(ask("MEAS:RES? 10 kOHM,1;:RES:NPLC?;RANG:AUTO?"), "+4.70000000E+03;+2.00000000E-02;0")
expect([ask("CONF:VOLT 5000;:CONF:CURR 1,X;:CONF?"), error(), error()], ['"RES +1.000000E+04,+1.000000E+00"', "-222", "-104"])
expect(ask('FUNC "PER";:SAMP:COUN 2;:READ?;*OPC?'), "+2.00000000E-02,+2.00000000E-02;1")
expect(ask("TRIG:COUN 3;:INIT;*WAI;DATA:POIN?"), "+6")
expect([ask("SAMP:COUN 171;:INIT;*OPC?"), error()], ["1", "+531"])
expect(ask("*RST;CALC:STAT ON;NULL:OFFS 1;:READ?"), "+2.34500000E-01")
expect(error(), "+0")`)
}
