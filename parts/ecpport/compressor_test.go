package ecpport_test

import (
	"bytes"
	"testing"
)

// Table 13, and IEEE 1284's 6.9.1.
func TestPortCompresses(t *testing.T) {
	for n, want := range map[int]string{
		1: "55 66", 2: "!01 55 66", 3: "!02 55 66", 127: "!7E 55 66", 128: "!7F 55 66", 129: "!7F 55 55 66", 300: "!7F 55 !7F 55 !2B 55 66",
	} {
		p := sendingLongRuns(t)
		p.Out(ecr, modeECP|noInterrupts|dmaEn, modeECP|nErrIntrEn|dmaEn)
		p.feed(append(bytes.Repeat([]byte{0x55}, n), 0x66), true)
		p.expectOnCable(want)
	}
}

// Table 12, bit 2: a peripheral that takes nothing leaves no more in the port than its FIFO shows.
func TestPortKeepsItsFirstRunWithinTheFIFO(t *testing.T) {
	p := sending(t, true)
	p.Out(ecr, modeECP|noInterrupts|dmaEn, modeECP|nErrIntrEn|dmaEn)
	p.feed(bytes.Repeat([]byte{0x55}, 16+128+3), true)
	p.expectOnCable("!0F 55 !7F 55 !02 55")
}

func sendingLongRuns(t *testing.T) *portRig {
	const longFirstRun = 0x08
	p := sending(t, true)
	p.Out(ecr, modePS2|noInterrupts, modeConfig|noInterrupts)
	p.Out(cnfgA, longFirstRun)
	p.ExpectRead("the bit is kept", cnfgA, 0x14|longFirstRun)
	p.Out(ecr, modePS2|noInterrupts, modeECP|noInterrupts)
	return p
}

func TestPortHoldsARunOnlyWhileDMAFeedsIt(t *testing.T) {
	p := sendingLongRuns(t)
	p.Out(ecr, modeECP|noInterrupts|dmaEn, modeECP|nErrIntrEn|dmaEn)
	p.feed(bytes.Repeat([]byte{0x55}, 40), false)
	p.expectOnCable("")
	p.ExpectRead("not empty", ecr, modeECP|nErrIntrEn|dmaEn)
	p.Out(ecr, modeECP|noInterrupts|dmaEn)
	p.expectOnCable("!27 55")
	p.ExpectRead("empty", ecr, modeECP|noInterrupts|dmaEn|empty)
}

// Table 9: commands keep their place, and a byte after software's own count is not compressed again.
func TestPortCompressorPassesCommands(t *testing.T) {
	p := sending(t, true)
	p.stalled = true
	p.Out(fifo, 1, 2, 2)
	p.Out(data, 0x81)
	p.Out(fifo, 2)
	p.Out(data, 0x05)
	p.Out(fifo, 3, 3, 3)
	p.resume()
	p.expectOnCable("01 !01 02 !81 02 !05 03 !01 03")
}
