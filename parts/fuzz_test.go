package parts_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// afterMessage sends any bytes to an instrument, clears it, and expects it to say who it is.
func afterMessage(t *testing.T, instrument string, message []byte, end bool) *benchtest.Outcome {
	t.Helper()
	o := benchtest.Run(t, `version: 1
until: 1h
parts:
  ctl: {type: gpib-controller}
  it: {address: 9, id: Me, `+instrument+`}
links: {gpib: {ends: [ctl.port, it.port]}}`, "ctl", fmt.Sprintf(`
write(9, b%s, %d, 10 * MS)
read(9, 10 * MS, partial = True)
spoll(9)
command([0x14])
write(9, "*IDN?\n")
expect(read(9, 10 * MS), "Me\n")`, strconv.QuoteToASCII(string(message)), map[bool]int{true: 1}[end]))
	if o.Status != run.Done {
		t.Fatalf("the run ended %s: %+v", o.Status, o.Sim.Journal.Findings)
	}
	return o
}

func FuzzSCPI(f *testing.F) {
	for _, seed := range []string{
		"*RST;*CLS;*ESE 255;*SRE 48;*OPC;:MEAS:VOLT:DC? 10,0.001;*STB?\n",
		"TRIG:SOUR BUS;SOUR?;:INIT;*TRG;FETC?\nsyst:err?\n*WAI;*OPC?",
		"SENS:VOLT:DC:RANG -1e3;RANG? ;:CONF MAX;READ?;ABOR;DISP:TEXT 'a;\"b';TEXT:CLE\n*PRE nan;*IST?;*ESE 0x1p4",
		strings.Repeat("READ?;", 200),
	} {
		f.Add([]byte(seed), true)
	}
	f.Fuzz(func(t *testing.T, message []byte, end bool) { afterMessage(t, "type: multimeter", message, end) })
}

func FuzzHPGL(f *testing.F) {
	for _, seed := range []string{
		"IN;SP1;IP0,0,9,9;SC0,100,0,75;PU5,5;PD+9-3,4.5,6;EA95,70;CI18,1;AA1,2,90;AR1,2,-400,0;OA;OE;",
		"SP2;DT#;DI0,1;SR2,3;SI-1,.5;LBHi\r\n\b~#PR1,1PDOS;IM255,255,255;OP;*idn?\n",
		"SP1;IP0,0,0,0;SC0,.0000000000000000000001,0,1;PD32768,-32768;CI32768;ER1,1;SR32768,32768;DI.0001,0;LBW\x03OA;",
	} {
		f.Add([]byte(seed), true)
	}
	f.Fuzz(func(t *testing.T, message []byte, end bool) {
		o := afterMessage(t, "type: plotter, speed: 0", message, end)
		v := o.View("it", o.Sim.Now())
		v.Type.Products(v)
	})
}
