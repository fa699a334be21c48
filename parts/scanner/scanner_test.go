package scanner_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/parts/internal/fixture"
)

func TestScannerSendsItsPictureInEveryMode(t *testing.T) {
	const small = "scanner, width: 32, height: 20"
	for _, request := range []byte{0x00, 0x01, 0x10, 0x30, 0x40} {
		o := fixture.PinsTest{Device: small, Script: fmt.Sprintf("print(fetch(%d))", request)}.Run(t)
		pixels := o.Printed("dut")
		fixture.Equal(t, "pixels", len(pixels), 640)
		fixture.Equal(t, fmt.Sprint("request ", request), strings.ReplaceAll(o.Log(), " ", ""), fixture.List(pixels)+"\n")
		fixture.Equal(t, fmt.Sprint("compressed, for ", request), len(o.Transfers) < 320, request == 0x30)
	}
	fixture.PinsTest{Device: small + ", scan_after: 1ms", Actions: "20ms dut scan", Script: `
expect(fetch(ECP_RLE), [])
until(MS)
first = fetch(ECP_RLE)
expect([len(first), fetch(ECP_RLE)], [640, []])
until(21 * MS)
expect(fetch(ECP_RLE), first)`}.Run(t)
}
