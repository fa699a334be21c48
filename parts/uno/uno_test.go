package uno_test

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/avr/avrtest"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/run"
)

const firmwareFolder = "../../assets/examples/firmware/"

// benchOf is a bench with an Uno. The rest goes on from its parts.
func benchOf(firmware []byte, settings, rest string) string {
	return fmt.Sprintf("version: 1\nfiles: {fw: {base64: %s}}\nparts:\n  uno: {type: arduino-uno, firmware: fw, %s}\n%s",
		base64.StdEncoding.EncodeToString(firmware), settings, rest)
}

func expectFinding(t *testing.T, o *benchtest.Outcome, rule, pattern string) {
	t.Helper()
	if !slices.ContainsFunc(o.Sim.Journal.Findings, func(f engine.Finding) bool {
		return f.Rule == rule && regexp.MustCompile(pattern).MatchString(f.Text)
	}) {
		t.Errorf("want %s: %s\ngot %+v", rule, pattern, o.Sim.Journal.Findings)
	}
}

func TestTheExamplesHexFilesAreBuiltFromTheirSources(t *testing.T) {
	for hex, args := range map[string][]string{
		"print-capture.hex":       {firmwareFolder + "print-capture.c"},
		"print-capture-lossy.hex": {firmwareFolder + "print-capture.c", "-DLOSSY"},
		"gpib-controller.hex":     {firmwareFolder + "gpib-controller.c"},
	} {
		elf := t.TempDir() + "/out.elf"
		avrtest.Run(t, "avr-gcc", append(args, "-mmcu=atmega328p", "-Os", "-g", "-Wall", "-Werror", "-o", elf)...)
		built, kept := avrtest.Hex(t, avrtest.Read(t, elf)), avrtest.Read(t, firmwareFolder+hex)
		if !slices.EqualFunc(bytes.Fields(built), bytes.Fields(kept), bytes.Equal) {
			t.Errorf("%s is stale; the head of its source says how to build it", hex)
		}
	}
}

func TestTheLossyGadgetLosesBytesAndItsFixDoesNot(t *testing.T) {
	const line = "Every byte of this line should arrive.\n"
	source, _ := assets.Example("uno-loses-bytes")
	if got := benchtest.Run(t, source).Printed("uno"); len(got) > len(line)/2 {
		t.Errorf("the lossy gadget sent %q", got)
	}
	fixed := benchtest.Run(t, strings.NewReplacer("firmware: print-capture-lossy", "firmware: print-capture", "expect: [t-busy]", "").Replace(source))
	if got := string(fixed.Printed("uno")); got != line || fixed.Rules() != nil {
		t.Errorf("the fixed gadget sent %q, with %v", got, fixed.Rules())
	}
}

func TestStockArduinoCalls(t *testing.T) {
	elf := avrtest.Sketch(t, `#include <EEPROM.h>
volatile int edges;
void count() { edges++; }
void setup() {
  Serial.begin(115200);
  byte boots = EEPROM.read(5) + 1;
  EEPROM.write(5, boots);
  pinMode(12, OUTPUT);
  digitalWrite(12, HIGH);
  pinMode(2, INPUT_PULLUP);
  attachInterrupt(digitalPinToInterrupt(2), count, FALLING);
  delay(50);
  Serial.println(String("boot ") + boots + " at " + (millis() + 1) / 5 * 5 + " with " + edges);
}
void loop() {
  if (Serial.available()) Serial.println(Serial.parseInt() * 2);
  while (Serial.available()) Serial.read();
}`)
	o := benchtest.Run(t, benchOf(elf, "connector: peripheral, wiring: {nAutoFd: 2, Select: D12}", `  host: {type: pins}
links: {cable: {ends: [host.port, uno.port]}}
actions:
  - {at: 60ms, part: uno, do: serial, value: "21\n"}
  - {at: 70ms, part: uno, do: power-off}
  - {at: 80ms, part: uno, do: power-on}
`), "host", `delay(10 * MS)
expect(sense("Select"), 1)
for level in [0, 1] * 3:
    drive("nAutoFd", level)
    delay(MS)
`)
	if got, want := string(o.Printed("uno")), "boot 0 at 50 with 3\r\n42\r\nboot 1 at 50 with 0\r\n"; got != want || o.Status != run.Done {
		t.Errorf("the sketch sent %q and ended %s, want %q", got, o.Status, want)
	}
	if slices.Contains(o.Rules(), "not-modelled") {
		t.Errorf("findings %+v", o.Sim.Journal.Findings)
	}
	if got := o.View("uno", 9*engine.Millisecond).State("source").Name; !strings.HasSuffix(got, "(sketch.ino:10), through pinMode") {
		t.Errorf("the last move is in %q", got)
	}
}

func TestAProgramsFaultsAreNamedWithTheirPlace(t *testing.T) {
	for _, c := range []struct{ source, rule, text string }{
		{`int main() { ADCSRA = 0xC0; while (ADCSRA & 0x40); SPCR = 0x50; for (;;); }`, "not-modelled", `^the ADC is not modelled, in main \(test.c:1\)`},
		{`int main() { ADCSRA = 0xC0; SPCR = 0x50; for (;;); }`, "not-modelled", `^SPI is not modelled`},
		{`int main() { asm(".word 0x95D8"); }`, "illegal-instruction", `0x95D8 at address 0x0080 .* ELPM`},
		{`int main() { ((void (*)())0x2000)(); }`, "illegal-instruction", `erased flash`},
		{"char big[1000];\nint down(int n) { return n ? down(n + big[n & 7] + 1) ^ PINB : 0; } int main() { return down(1); }",
			"stack-overflow", `variables, which end at 0x04E7, in down \(test.c:2\)`},
		{`char big[1500]; int main() { volatile char local[600]; local[PINB] = big[PINC]; }`, "stack-overflow", `variables`},
		{`int main() { *(volatile char *)0x1234 = 1; }`, "bad-address", `writes to 0x1234`},
		{`int main() { for (;;); }`, "uart-off", `never got 5 typed bytes`},
		{`int main() { UCSR0B = _BV(RXEN0); for (;;); }`, "uart-overrun", `has not read`},
	} {
		o := benchtest.Run(t, benchOf(avrtest.Compile(t, c.source), "", "actions: [{at: 0, part: uno, do: serial, value: hello}]"))
		expectFinding(t, o, c.rule, c.text)
	}
}

const withMeter = "  dmm: {type: multimeter}\nlinks: {gpib: {ends: [uno.port, dmm.port]}}\n"

func TestAFindingNamesTheLineThatMovedThePin(t *testing.T) {
	elf := avrtest.Compile(t, "int main() {\n DDRB |= 1;\n _delay_us(10);\n DDRB &= ~1;\n for (;;); }")
	expectFinding(t, benchtest.Run(t, benchOf(elf, "wiring: ar488", withMeter)), "short-ifc", `uno last moved IFC in main \(test.c:4\)`)
}

func TestAHangSaysWhichWireTheLoopReads(t *testing.T) {
	elf := avrtest.Compile(t, string(avrtest.Read(t, firmwareFolder+"gpib-controller.c")))
	o := benchtest.Run(t, benchOf(elf, "wiring: ar488", withMeter+`actions: [{at: 1ms, part: uno, do: serial, value: "NONSENSE?\n"}]`))
	expectFinding(t, o, "stall", `uno waits for DAV to be low: it keeps reading D11 in \w+ \(test.c:72\) ← DAV has been high`)

	const host = "  host: {type: pins}\nlinks: {cable: {ends: [host.port, uno.port]}}\npatience: 10ms\n"
	elf = avrtest.Compile(t, "int main() { DDRB = PORTB = 0x10;\n while (PIND & 4);\n PORTB = 0; }")
	o = benchtest.Run(t, benchOf(elf, "connector: peripheral, wiring: print-capture", host), "host", "drive('nStrobe', 1)\ndelay(MS)\nwait_pin('Busy', 0)")
	expectFinding(t, o, "stall", `uno waits for nStrobe to be low: it keeps reading D2 in main \(test.c:2\)`)
}

func TestOpenCollectorPinsShareAWireBetweenTwoBoards(t *testing.T) {
	elf := avrtest.Compile(t, `int main() { UCSR0B = _BV(TXEN0);
		while (PIND & 4); TCCR1B = 2; while (!(PIND & 4)); UDR0 = (TCNT1 + 5) / 10; for (;;); }`)
	pulser := avrtest.Compile(t, `int main() { _delay_us(20); DDRD |= 4; _delay_us(100); DDRD &= ~4; for (;;); }`)
	source := benchOf(elf, "wiring: {SRQ: D2}", "  other: {type: arduino-uno, firmware: fw2, wiring: {SRQ: PD2}}\nlinks: {gpib: {ends: [uno.port, other.port]}}\nuntil: 1ms\n")
	source = strings.Replace(source, "files: {", "files: {fw2: {base64: "+base64.StdEncoding.EncodeToString(pulser)+"}, ", 1)
	if got := benchtest.Run(t, source).Printed("uno"); !bytes.Equal(got, []byte{20}) { // 100 µs, in units of 5 µs.
		t.Errorf("the pulse measured %v", got)
	}
}

func TestASpinningProgramYieldsAndTheUARTKeepsTheRunGoing(t *testing.T) {
	elf := avrtest.Compile(t, `int main() { UCSR0B = _BV(TXEN0); for (char i = 0; i < 3; i++) { _delay_ms(90); UDR0 = 'x'; } for (;;); }`)
	r, err := run.Start(benchtest.Parse(t, benchOf(elf, "", "")), run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	for before := r.Sim.Now(); r.Step(engine.Never); before = r.Sim.Now() {
		if took := r.Sim.Now() - before; took > 2*engine.Millisecond {
			t.Fatalf("one step ran for %v", took)
		}
	}
	if r.Status != run.Done || r.Sim.Now()/engine.Millisecond != 370 {
		t.Errorf("the run ended %s at %v", r.Status, r.Sim.Now())
	}
}

func TestBadWiringIsRefused(t *testing.T) {
	for settings, want := range map[string]string{
		"wiring: {DAV: D11, NRFD: 11}":      "DAV and NRFD are both on pin D11",
		"wiring: {DAV: D11, dav: D12}":      "DAV is given twice",
		"wiring: {DAV: D20}":                `DAV: .*"D20"`,
		"wiring: {Busy: D2}":                `"Busy"`,
		"connector: host, wiring: ar488":    `"ar488"`,
		"connector: gpib, wiring: [D1, D2]": "wiring",
	} {
		_, err := bench.Parse("version: 1\nparts:\n  uno: {type: arduino-uno, " + settings + "}\n")
		if err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("%s: got %v, want %s", settings, err, want)
		}
	}
}

func TestAnEditOfTheWiringIsUndone(t *testing.T) {
	before := benchtest.Parse(t, "version: 1\nparts:\n  uno: {type: arduino-uno, wiring: {DAV: D11}}\n")
	after, undo, err := before.Apply(bench.Op{Kind: bench.OpSet, Part: "uno", Key: "wiring", Text: "{DAV: D3, EOI: GND}"})
	if err != nil || !strings.Contains(after.Source(), "wiring: {DAV: D3, EOI: GND}") {
		t.Fatalf("got %v, %v", after, err)
	}
	if back, _, err := after.Apply(undo...); err != nil || back.Source() != before.Source() {
		t.Errorf("undone to %v, %v", back, err)
	}
}

// A pin has four states, by its bits of DDR and PORT (ATmega328P, Table 14-1). Each change of one bit reaches the wire.
func TestEachChangeOfAPinsStateReachesItsWire(t *testing.T) {
	elf := avrtest.Sketch(t, `void setup() {
  delay(1); PORTB = 4;
  delay(2); DDRB = 4;
  delay(2); PORTB = 0;
  delay(2); DDRB = 0;
  delay(2); DDRB = 4;
  delay(2); PORTB = 4;
  delay(2); DDRB = 0;
  delay(2); PORTB = 0;
}
void loop() {}`)
	o := benchtest.Run(t, benchOf(elf, "connector: host, wiring: {D0: 10}", "  far: {type: pins, connector: peripheral}\nlinks: {cable: {ends: [uno.port, far.port]}}\n"))
	net, wire := o.View("uno", 0).Cables["port"], ieee1284.Byte(1)
	var got []string
	for at := engine.Time(0); at <= 16*engine.Millisecond; at += 2 * engine.Millisecond {
		state := "floating"
		switch {
		case explain.Drivers(net, at, wire, true) != nil:
			state = "high"
		case explain.Drivers(net, at, wire, false) != nil:
			state = "low"
		case net.At(at).High(wire):
			state = "pulled-up"
		}
		got = append(got, state)
	}
	if want := "floating pulled-up high low floating low high pulled-up floating"; strings.Join(got, " ") != want {
		t.Errorf("the wire was %v, want %s", got, want)
	}
}

func TestAMissingProgramOrStrobeIsNoted(t *testing.T) {
	const printer = "  printer: {type: printer}\nlinks: {cable: {ends: [uno.port, printer.port]}}\n"
	expectFinding(t, benchtest.Run(t, "version: 1\nparts:\n  uno: {type: arduino-uno, connector: host}\n"+printer), "no-firmware", "has no program")
	elf := avrtest.Sketch(t, "void setup() { pinMode(3, OUTPUT); }\nvoid loop() {}")
	expectFinding(t, benchtest.Run(t, benchOf(elf, "connector: host, wiring: {D0: 3}", printer)), "not-wired", "no pin for nStrobe")
}
