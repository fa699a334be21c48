package main

import (
	"testing"

	"github.com/strobe/strobe"
)

func TestNarration(t *testing.T) {
	b, err := strobe.LoadFile("hello.yaml", strobe.WithParts(terminalType))
	if err != nil {
		t.Fatal(err)
	}
	r, err := strobe.Start(b)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	r.Finish()
	for at, want := range map[strobe.Time]string{
		2 * strobe.Microsecond: "Clock is high, so 48 is valid.",
		3 * strobe.Microsecond: "Clock is low, so the data lines may change.",
		5 * strobe.Microsecond: "Clock is high, so 69 is valid.",
	} {
		if got := r.Narration(at); got != want {
			t.Errorf("at %v the narration is %q, want %q", at, got, want)
		}
	}
}
