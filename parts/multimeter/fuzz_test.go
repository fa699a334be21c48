package multimeter_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/fuzztest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

func FuzzSCPI(f *testing.F) {
	for _, seed := range []string{
		"*RST;*CLS;*ESE 255;*SRE 48;*OPC;:MEAS:VOLT:DC? 10,0.001;*STB?\n",
		"TRIG:SOUR BUS;SOUR?;:INIT;*TRG;FETC?\nsyst:err?\n*WAI;*OPC?",
		"SENS:VOLT:DC:RANG -1e3;RANG? ;:CONF MAX;READ?;ABOR;DISP:TEXT 'a;\"b';TEXT:CLE\n*PRE nan;*IST?;*ESE 0x1p4",
		strings.Repeat("READ?;", 200),
	} {
		f.Add([]byte(seed), true)
	}
	fuzztest.LimitMinimizing(f)
	f.Fuzz(func(t *testing.T, message []byte, end bool) {
		fixture.SendAnyMessage(t, "type: multimeter", message, end)
	})
}
