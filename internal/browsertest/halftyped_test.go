//go:build !js

package browsertest

import (
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/server"
)

const benchWithEveryField = `version: 1
parts:
  pc: {type: pc}
  lpt1: {type: ecp-port}
  lpt2: {type: ecp-port, base: 0x278, irq: 5, dma: 1}
  uno: {type: arduino-uno}
links: {isa: {ends: [pc.bus, lpt1.bus, lpt2.bus]}}
`

func TestHalfTypedFieldsOutlastAReloadAndStayWithTheirBench(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new")
	b.eval(nil, "strobe.load(%s)", benchWithEveryField)
	type field struct{ part, tab, name, text string }
	breakpoint := field{"", "breakpoints", "breakpoint", "Busy ri"}
	register := field{"lpt1", "registers", "ecr", "0x3"}
	fields := []field{{"uno", "serial", "serial", "*IDN"}, {"pc", "memory", "address", "1F0"}, register, {"", "transfers", "search", "1B 4"}, breakpoint}
	reveal := func(f field) (selector string) {
		if f.part != "" {
			b.selectPart(f.part)
		}
		b.press(`[data-tab="`+f.tab+`"]`, "")
		return `input[name="` + f.name + `"]`
	}
	expect := func(when string, f field, want string) {
		t.Helper()
		if got := b.value(`document.querySelector(%s).value`, reveal(f)); got != want {
			t.Errorf("%s, the field %s holds %q, want %q", when, f.name, got, want)
		}
	}
	for _, f := range fields {
		selector := reveal(f)
		if f == register {
			b.press(`[data-register="ecr"] summary`, "")
		}
		b.press(selector, "")
		b.keys(f.text)
	}

	b.reload()
	b.awaitText(`input[name="breakpoint"]:focus`, breakpoint.text)
	for _, f := range fields {
		expect("after a reload", f, f.text)
	}
	expect("on another part", field{"lpt2", "registers", "ecr", ""}, "")

	b.press(reveal(register), "") // Its row has unfolded by itself.
	b.keys(kb.End + "4")
	b.reload()
	b.awaitText(`input[name="ecr"]:focus`, "0x34")
	b.shot("reloaded")
	b.keys(kb.Enter)
	b.awaitSource("ecr=0x34")
	b.selectPart("pc")
	expect("once it is entered", register, "")

	b.eval(nil, "strobe.load(%s)", benchWithEveryField)
	for _, f := range fields {
		expect("in the next bench", f, "")
	}
}
