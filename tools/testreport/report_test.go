package main

import (
	"errors"
	"strings"
	"testing"
)

const passAndSkip = `{"Action":"output","Package":"p","Test":"TestA","Output":"    a_test.go:3: chatter\n"}
{"Action":"pass","Package":"p","Test":"TestA"}
{"Action":"output","Package":"p","Test":"TestB/sub","Output":"=== RUN   TestB/sub\n"}
{"Action":"output","Package":"p","Test":"TestB/sub","Output":"    b_test.go:9: sigrok-cli is not installed\n"}
{"Action":"output","Package":"p","Test":"TestB/sub","Output":"--- SKIP: TestB/sub (0.00s)\n"}
{"Action":"skip","Package":"p","Test":"TestB/sub"}
{"Action":"output","Package":"p","Output":"ok  p\n"}
{"Action":"output","Package":"q","Output":"?  q [no test files]\n"}
{"Action":"skip","Package":"q"}
`

func TestSkipsAreListedWithTheirReasonAndFailOnlyInCI(t *testing.T) {
	const want = "ok  p\n\n1 passed, 0 failed, 1 skipped\nSKIP p TestB/sub\n    b_test.go:9: sigrok-cli is not installed\n"
	for inCI, wantErr := range map[bool]error{false: nil, true: errSkipped} {
		var out strings.Builder
		err := writeReport(&out, strings.NewReader(passAndSkip), inCI)
		if out.String() != want || !errors.Is(err, wantErr) {
			t.Errorf("in CI %v: error %v, and\n%s", inCI, err, &out)
		}
	}
}

func TestFailuresTimeoutsAndBuildErrorsArePrinted(t *testing.T) {
	const events = `{"Action":"build-output","ImportPath":"r","Output":"r.go:1: undefined: x\n"}
{"Action":"output","Package":"p","Test":"TestA","Output":"got 1, want 2\n"}
{"Action":"fail","Package":"p","Test":"TestA"}
{"Action":"output","Package":"p","Test":"TestB","Output":"panic: test timed out\n"}
{"Action":"fail","Package":"p"}
not JSON
`
	const want = "r.go:1: undefined: x\ngot 1, want 2\npanic: test timed out\nnot JSON\n\n0 passed, 1 failed, 0 skipped\n"
	var out strings.Builder
	if err := writeReport(&out, strings.NewReader(events), true); err != nil || out.String() != want {
		t.Errorf("error %v, and\n%s", err, &out)
	}
}
