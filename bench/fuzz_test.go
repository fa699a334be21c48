package bench_test

import (
	"encoding/json"
	"errors"
	"slices"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// mustTravel checks what a session relies on: that a bench's text gives the same bench, and the same text, elsewhere.
func mustTravel(t *testing.T, b *bench.Bench) {
	t.Helper()
	again, err := bench.Parse(b.Source())
	if err != nil || again.Source() != b.Source() || !slices.Equal(facts(again), facts(b)) {
		t.Fatalf("%q does not read back the same: %v", b.Source(), err)
	}
}

func FuzzBench(f *testing.F) {
	f.Add(fixture(f))
	f.Add(`{"version": 1, "parts": {"c": {"type": "gpib-controller", "script": "write(22, 'READ?')\nprint(read(22))"}, "d": {"type": "multimeter",
"volts": "-2mV"}}, "links": {"g": {"ends": ["c.port", "d.port"]}}, "actions": [{"at": "1us", "part": "c", "do": "send", "value": "22 *IDN?"}]}`)
	f.Add(`version: 1
parts:
  m: {type: mcu, script: "x = {1: [2] * 3}\nfor k in sorted(x): outb(k, len('%s' % x) << 1)"}
  a: &chip {type: cd1283}
  b: {<<: *chip, irq: 2}
  p: {type: pins, connector: host, pos: [1.5, 2]}
links: {l: {ends: [m.bus, a.bus]}, c: {ends: [p.port, a.port], mode: ecp, length: 6ft}}
actions: [{at: 0, part: a, do: write, value: PFCR=58h}, {at: 1us, part: m, do: power-off}]
expect: [stall, {rule: t-setup, link: c}]
notes: [{at: 1ms, text: "One, two", part: a, span: 2us}]`)
	f.Add("version: 1\nparts: {p: {type: printer, id: }}\nactions: [{at: 0, part: p, do: power-off, value: }]")
	f.Add("\ufeff\ufeffversion: 1")
	f.Add("version: 1\r\r\r\ntitle: \xe9\x1a")
	f.Fuzz(func(t *testing.T, source string) {
		b, err := bench.Parse(source)
		if err != nil {
			if e, ok := errors.AsType[*bench.Error](err); !ok || e.Line < 1 || e.Column < 1 {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		mustTravel(t, b)
		if edited, _, err := b.Apply(); err != nil || !slices.Equal(facts(edited), facts(b)) {
			t.Fatalf("writing it out changes it: %v", err)
		}
		r, err := run.Start(b, run.Options{})
		if err != nil {
			return
		}
		defer r.Close()
		for range 8 {
			r.Step(100 * engine.Microsecond)
		}
	})
}

func FuzzOps(f *testing.F) {
	for _, seed := range []string{
		`{"op":"add","part":"m","text":"{type: mcu, pos: [1, 2], script: a}"},{"op":"move","part":"m","pos":[3,4]},{"op":"splice","part":"m","at":1,"text":"é\n"}`,
		`{"op":"remove","part":"lpt1"},{"op":"link","link":"x","ends":["pc.bus"]},{"op":"unlink","link":"isa"}`,
		`{"op":"set","key":"expect","text":"[a, {rule: b, part: pc}]"},{"op":"remove","part":"pc"},{"op":"set","part":"printer","key":"modes","text":"[ecp]"}`,
		`{"op":"act","action":{"at":"5","part":"lpt1","do":"write","value":"ecr=1"}},{"op":"unact","action":{"at":"2000000000","part":"printer","do":"paper-out"}}`,
		`{"op":"note","note":{"at":"1","text":"a","link":"cable"}},{"op":"unlink","link":"cable","ends":["lpt1.port","printer.port"]},{"op":"unnote","note":{"at":"1","text":"a"}}`,
		`{"op":"set","link":"cable","key":"length","text":"1m"},{"op":"set","key":"title","text":"\u2028"}`,
		`{"op":"link","ends":[""]},{"op":"unlink"}`, `{"op":"add","text":"{type: pc}"},{"op":"remove"}`,
		`{"op":"replace","text":"version: 1"}`,
	} {
		f.Add("[" + seed + "]")
	}
	b := benchtest.Parse(f, fixture(f))
	before := facts(b)
	f.Fuzz(func(t *testing.T, text string) {
		var ops []bench.Op
		if json.Unmarshal([]byte(text), &ops) != nil {
			return
		}
		next, inverse, err := b.Apply(ops...)
		if err != nil {
			return
		}
		mustTravel(t, next)
		if back, _, err := next.Apply(inverse...); err != nil || !slices.Equal(facts(back), before) {
			t.Fatalf("%+v does not take it back: %v", inverse, err)
		}
	})
}
