package run_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/internal/benchtest"
)

// edges is a script made from words: a wire's name asserts it, "-name" releases it, and a number is a delay.
func edges(words string) string {
	script := "delay(1000)\n"
	for word := range strings.FieldsSeq(words) {
		switch {
		case word[0] <= '9' && word[0] >= '0':
			script += "delay(" + word + ")\n"
		case word[0] == '-':
			script += fmt.Sprintf("drive(%q, None)\n", word[1:])
		default:
			script += fmt.Sprintf("drive(%q, 0)\n", word)
		}
	}
	return script
}

const barePins = "version: 1\nparts: {p: {type: pins, connector: gpib}}\nlinks: {gpib: {ends: [p.port]}}"

// Each rule is tripped by one sequence, and not by its twin, which is at the limit where there is one.
func TestEachGPIBRule(t *testing.T) {
	const cross = " DAV 100 NRFD 100 -NDAC 100 -DAV 100 NDAC 100 -NRFD 100 "
	tripped := map[string]bool{"two-talkers": true} // It takes two parts; see below.
	for _, row := range []struct{ rule, words, bad, good string }{
		{"handshake", "NDAC NRFD 1000 %s DAV 100", "1", "-NRFD 1"},
		{"handshake", "NDAC 1000 DAV 100 NRFD 100 %s -DAV", "1", "-NDAC 1"},
		{"handshake", "NDAC 1000 DAV 100 %s -NDAC", "1", "NRFD 1"},
		{"handshake", "NDAC 1000 DAV 100 NRFD 100 -NDAC 100 %s -NRFD", "1", "-DAV 1"},
		{"data-hold", "NDAC 1000 DAV 100 NRFD 100 %s DIO1", "1", "-NDAC 1"},
		{"no-listener", "%s 1000 DAV", "1", "NDAC"},
		{"no-listener", "ATN %s 1000 DAV", "1", "NDAC"},
		{"stray-eoi", "NDAC 1000 %s 1000 -EOI", cross + "EOI", "EOI 1000" + cross},
		{"stray-eoi", "NDAC ATN 1000 -ATN 100 %s EOI 1000 -EOI", "1", "DIO2"},
		{"t1", "NDAC DIO1 %s" + cross, "699", "700"},
		{"t1", "NDAC 1000" + cross + "DIO1 %s" + cross, "349", "350"},
		{"t1-open-collector", "NDAC DIO1 1000" + cross + "-DIO1 %s" + cross, "1999", "2000"},
		{"t2", "ATN %s NDAC", "201", "200"},
		{"t2", "NDAC 1000 DAV 100 NRFD -NDAC 100 ATN %s -DAV", "201", "200"},
		{"t4", "NDAC IFC %s DAV", "100001", "100000"},
		{"t5", "ATN EOI %s DIO3 2000 -EOI", "201", "200"},
		{"t6", "ATN EOI %s -EOI", "1999", "2000"},
		{"t7", "ATN %s -ATN", "499", "500"},
		{"t7", "NDAC ATN %s DAV", "499", "500"},
		{"short-ifc", "IFC %s -IFC", "99999", "100001"},
		{"short-ren", "REN 1000 -REN %s REN", "99999", "100001"},
		{"t9", "NDAC ATN EOI 2000 %s 1500 DAV", "1", "-EOI"},
		{"t10", "NDAC 1000 DAV 100 NRFD %s ATN 100 -DAV", "100", "-NDAC 100 -DAV 1500"},
		// A talker may hold EOI after its byte, until ATN and again after it, or into its next byte's settling.
		{"t6", "NDAC EOI 1000" + cross + "5000 ATN %s -EOI 3000 -ATN 100 EOI 5000 -EOI DIO1 1000" + cross, "1000", "200"},
	} {
		tripped[row.rule] = true
		for fill, want := range map[string][]string{row.bad: {row.rule}, row.good: nil} {
			words := fmt.Sprintf(row.words, fill)
			if o := benchtest.Run(t, barePins, "p", edges(words)); !slices.Equal(byDecoder(o.Rules()), want) {
				t.Errorf("%s: got %+v, want %v", words, o.Sim.Journal.Findings, want)
			}
		}
	}
	for _, name := range gpib.RuleNames() {
		if !tripped[name] {
			t.Errorf("no bench trips %s", name)
		}
	}
}

// byDecoder leaves out the diagnoses that a review adds to the decoder's own findings.
func byDecoder(rules []string) []string {
	return slices.DeleteFunc(rules, func(rule string) bool { return rule == "late-eoi" || rule == "stale-wait" })
}

func TestTwoMetersAtOneAddressAreTwoTalkers(t *testing.T) {
	o := benchtest.Run(t, `version: 1
parts: {c: {type: gpib-controller}, a: {type: multimeter, volts: 1}, b: {type: multimeter, volts: 2}}
links: {gpib: {ends: [c.port, a.port, b.port]}}`, "c", `write(22, "READ?")
expect(read(22), "+3.00000000E+00\n")`)
	if f := o.Sim.Journal.Findings; !slices.Equal(o.Rules(), []string{"two-talkers", "duplicate-address"}) || !strings.Contains(f[0].Text, "a and b") {
		t.Errorf("findings = %+v", f)
	}
}

func TestAGPIBFindingNamesThePartAtFault(t *testing.T) {
	o := benchtest.Run(t, barePins, "p", edges("IFC 1000 -IFC"))
	if f := o.Sim.Journal.Findings[0]; f.Part != "p" || f.Link != "gpib" || !slices.Equal(f.Wires, []string{"IFC"}) {
		t.Errorf("finding = %+v", f)
	}
}
