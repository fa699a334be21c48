package custom_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

const supply = `spec: "1.1"
devices:
  supply:
    error: {status_register: [{q: "*ESR?", command_error: 32}]}
    dialogues: [{q: "*IDN?", r: Supply}, {q: "*TRG", r: FIRED}]
    properties:
      volts: {default: 1, getter: {q: "V?", r: "{:+.2E}"}, setter: {q: "V {:f}", e: RANGE}, specs: {type: float, max: 6}}
    channels:
      outputs:
        ids: [1, 2]
        properties:
          state: {default: OFF, getter: {q: "OUT{ch_id}?", r: "{}"}, setter: {q: "OUT{ch_id} {}"}}
`

const bench = `version: 1
files: {supply.yaml: {text: %q}}
parts: {c: {type: gpib-controller}, i: {type: instrument, %s}}
links: {gpib: {ends: [c.port, i.port]}}`

const prelude = fixture.GPIBCodes + `def ask(text):
    write(8, text + "\n")
    return str(bytes(read(8, 5 * MS)))
`

func TestDefinitionOnTheBus(t *testing.T) {
	benchtest.PassWithLeftovers(t, fmt.Sprintf(bench, supply, "definition: supply.yaml"), "c", prelude+`
expect([ask("*IDN?"), ask("V 2.5;V?"), ask("V 7.0")], ["Supply\n", "+2.50E+00\n", "RANGE\n"])
expect([ask("OUT2 ON;OUT1?;OUT2?"), read(8)], ["OFF\n", [79, 78, 10]], "each reply has its own EOI")
write(8, "*SRE 32;V 5\n")
expect([wait_srq(MS), spoll(8), ask("*ESR?"), spoll(8)], [True, 0x60, "32\n", 0], "{:f} needs two digits")
command([LISTEN + 8, GET])
expect(read(8), "FIRED\n")
write(8, "*IDN?")
expect(spoll(8), 0x10)
command([DCL])
expect([spoll(8), ask("V?")], [0, "+2.50E+00\n"])`)
}

func TestScriptOnTheBus(t *testing.T) {
	benchtest.Pass(t, fmt.Sprintf(bench, supply, "address: 8"), "i", `
state = {"n": 0}
def on_message(text):
    delay(MS)
    return state["n"] if text == "N?" else b"\x01\n\x02"
def on_trigger():
    state["n"] += 1
    request_service(1)
def on_clear(): state["n"] = 0
`, "c", prelude+`
expect([ask("N?\r"), ask("RAW?")], ["0\n", "\x01\n\x02"])
command([LISTEN + 8, GET])
expect([wait_srq(MS), spoll(8), spoll(8), ask("N?")], [True, 0x41, 0x01, "1\n"])
command([DCL])
expect(ask("N?"), "0\n")`)
}
