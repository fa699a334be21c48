package visasim_test

import (
	"errors"
	"regexp"
	"testing"

	"github.com/strobe/strobe/internal/fuzztest"
	"github.com/strobe/strobe/internal/visasim"
)

const everyFeature = `spec: "1.1"
resources: {"GPIB0::8::INSTR": {device: supply, channel_ids: {outputs: [1, 3]}}}
devices:
  supply:
    eom: {GPIB INSTR: {q: "\n", r: "\r\n"}}
    delimiter: ";"
    error:
      response: {command_error: BAD}
      status_register: [{q: "*ESR?", command_error: 32}]
      error_queue: [{q: "ERR?", default: "0", command_error: "-100"}]
    dialogues: [{q: "*IDN?", r: Supply}, {q: "*TRG"}]
    properties:
      volts: {default: 1, getter: {q: "V?", r: "{:+.2E}"}, setter: {q: "V {:f}", e: RANGE}, specs: {type: float, max: 6}}
      range: {default: 2, getter: {q: "R?", r: "{0:*^#8x}"}, setter: {q: "R {:d}", r: OK}, specs: {type: int, valid: [2, 20]}}
    channels:
      outputs:
        ids: [1, 2]
        can_select: True
        properties:
          state: {default: OFF, getter: {q: "OUT{ch_id}?", r: "{}"}, setter: {q: "OUT{ch_id} {}"}}
`

func FuzzDefinition(f *testing.F) {
	f.Add(everyFeature, "V 2.5;V?;V 7.0;R 20;R?;OUT3 x;OUT1?;what;*ESR?;ERR?")
	f.Add(`{spec: "1.0", devices: {d: {properties: {p: {default: &a [*a], setter: {q: "{:#x}{a}"}}}}}}`, "0x1")
	f.Add(`{spec: "1.0", devices: {d: {dialogues: [{q: A, r: "{RANDOM(0, 1, 9):.2f}"}]}}}`, "A")
	namesAPlace := regexp.MustCompile(`^(line \d+: |it is )`)
	f.Fuzz(func(t *testing.T, definition, message string) {
		var device *visasim.Device
		var err error
		fuzztest.Allocates(t, 256*fuzztest.MiB, func() { device, err = firstDevice(definition) })
		if err != nil {
			fuzztest.Readable(t, err, definition)
			if !namesAPlace.MatchString(err.Error()) && !errors.Is(err, visasim.ErrWhichDevice) {
				t.Fatalf("the error names no place: %v", err)
			}
			return
		}
		for _, command := range append(device.Commands(message), device.Queries()...) {
			var outcome visasim.Outcome
			fuzztest.Allocates(t, 32*visasim.MaxReplyBytes, func() { outcome = device.Answer(command) })
			if outcome.Problem != nil {
				fuzztest.Readable(t, outcome.Problem, definition+message)
			}
			if outcome.Reply != nil && (!outcome.Known || len(*outcome.Reply) > visasim.MaxReplyBytes) {
				t.Fatalf("%q is answered with %d bytes, and Known is %v", command, len(*outcome.Reply), outcome.Known)
			}
			if !outcome.Known {
				device.Refuse()
			}
		}
		device.Properties()
	})
}

func firstDevice(definition string) (*visasim.Device, error) {
	file, err := visasim.Read([]byte(definition))
	if err != nil {
		return nil, err
	}
	return file.Device(file.Names()[0], 8)
}
