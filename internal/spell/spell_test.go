package spell

import (
	"slices"
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	names := []string{"pc", "mcu", "ecp-port", "cd1283", "printer", "irq", "dma", "base"}
	for typed, want := range map[string]string{
		"ecp-prot": "ecp-port", "ECP_PORT": "ecp-port", "ecp": "ecp-port", "priner": "printer", "iqr": "irq", "cd1284": "cd1283", "bsae": "base",
	} {
		if got := Nearest(typed, names); got != want {
			t.Errorf("%q leads to %q, want %q", typed, got, want)
		}
	}
}

func TestOnlyANearNameIsSuggested(t *testing.T) {
	names := []string{"pc", "len", "ecp-port", "printer", "irq", "delay", "write_threshold", "pc.dma", "pc.polling"}
	for typed, want := range map[string]string{
		"ecp": "ecp-port", "ECP_PORT": "ecp-port", "laserprinter": "printer", "iqr": "irq", "dealy": "delay", "pd": "pc",
		"threshold": "write_threshold", "pc.poll": "pc.polling", "pd.dma": "pc.dma",
		"sleep": "", "oscilloscope": "", "length_of_page": "", "pc.foo": "", "x": "", "": "",
	} {
		if got, ok := Suggest(typed, names); got != want || ok != (want != "") {
			t.Errorf("%q leads to %q, want %q", typed, got, want)
		}
	}
	if err := Unknown("type", "modem", names[:2]); err.Error() != `unknown type "modem"; choose from: pc, len` {
		t.Errorf("among few names the error is %q", err)
	}
	if err := Unknown("type", "modem", slices.Repeat(names, 9)); strings.Contains(err.Error(), ";") {
		t.Errorf("among many names the error is %q", err)
	}
}

func TestMatchPrefersTheExactCase(t *testing.T) {
	if i, ok := Match("pc", []string{"PC", "pc"}); !ok || i != 1 {
		t.Errorf("Match = %d, %v", i, ok)
	}
}

func TestIntegerReadsEveryCommonSpelling(t *testing.T) {
	for _, text := range []string{"888", "0x378", "0X378", "378h", "0378H", "$378", "0b11_0111_1000", "0o1570", " 0888 ", "888.0"} {
		if got, ok := Integer(text); !ok || got != 888 {
			t.Errorf("%q is %d (%v), want 888", text, got, ok)
		}
	}
	for _, text := range []string{"", "h", "37g", "1.5", "99999999999999999999"} {
		if got, ok := Integer(text); ok {
			t.Errorf("%q is taken as %d", text, got)
		}
	}
}

func TestCount(t *testing.T) {
	for n, want := range map[int]string{0: "0", 999: "999", 1000: "1,000", 2097152: "2,097,152", -123456: "-123,456"} {
		if got := Count(n); got != want {
			t.Errorf("Count(%d) = %q", n, got)
		}
	}
}
