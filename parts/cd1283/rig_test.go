package cd1283_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/parttest"
)

const ns, us, ms = engine.Nanosecond, engine.Microsecond, engine.Millisecond

// Section and table numbers in the cd1283's tests are its data sheet's. These are Tables 1 to 5.
const (
	rcr, livr, pcr, mdr, pcier, pcisr, spr, ner, nsr, scr, ovr, ivr = 0x05, 0x18, 0x20, 0x21, 0x22, 0x23, 0x26, 0x28, 0x29, 0x2A, 0x2B, 0x2E
	dmabuf, pfcr, pfsr, der, hrsr, pfhr1, pfhr2, rlcr, pffp, pfep   = 0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39
	pfqr, pftr, sdtpr, sdtcr, pacr                                  = 0x3A, 0x3B, 0x3C, 0x3D, 0x3F
	pivr, gfrcr, eosrr, pir, svrr, aer, pcrr                        = 0x40, 0x4F, 0x60, 0x61, 0x67, 0x68, 0x6C
)

// chipRig is a rig around a CD1283.
type chipRig struct{ *parttest.Rig }

// newCD1283 is a chip on line, with DMA, requests and expansion off, that goes stale after 1 ms.
func newCD1283(t *testing.T, settings ...any) *chipRig {
	r := &chipRig{parttest.NewChip(t, "{type: cd1283, "+fmt.Sprint(settings...)+"}")}
	r.Drive(parttest.HostAtRest)
	r.Wait(500 * us)
	for _, w := range [][2]byte{{spr, 13}, {ner, 0x4F}, {ovr, 0x18}, {pftr, 4}, {sdtpr, 10}, {pcr, 0x60}} {
		r.Out(uint16(w[0]), w[1])
	}
	return r
}

// receiving is a chip in ECP with RLE, with PFCR as given.
func receiving(t *testing.T, control byte, settings ...any) *chipRig {
	r := newCD1283(t, settings...)
	r.Out(pfcr, control|0x80, control)
	r.EnterECP(0x30)
	return r
}

// drain runs DMA cycles for as long as they are requested, and checks the bytes, low one first.
func (r *chipRig) drain(note string, want ...byte) {
	r.Helper()
	var got []byte
	for r.Drive("AEN=1 nDACK1=0 nWORD=0"); r.Requests.Levels().High(1 << 1); {
		word := r.BusStrobe("nRD", 0)
		got = append(got, byte(word), byte(word>>8))
	}
	r.Drive("AEN=0 nDACK1=1 nWORD=1")
	fixture.Equal(r, note, string(got), string(want))
}

// transmitting is a chip in ECP's reverse phase, with PFCR as given.
func transmitting(t *testing.T, control byte, settings ...any) *chipRig {
	r := receiving(t, control, settings...)
	r.Step("38 to 40", "D=Z nAutoFd=0 nInit=0", "PError=0")
	return r
}

func (r *chipRig) writeDMABUF(words ...uint16) {
	for _, word := range words {
		r.Drive("nWORD=0")
		r.BusCycle("nWR", dmabuf, word)
		r.Drive("nWORD=1")
	}
}

// expectReverse reads all that comes in ECP's reverse phase. A command is written with a leading !.
func (r *chipRig) expectReverse(note, want string) {
	r.Helper()
	got, level := "", func(wire string) uint64 {
		return r.Cable.Levels().Field(r.Run.Views["dut"].Cables["port"].Wires.Mask(wire))
	}
	for r.Wait(us); level("nAck") == 0; r.Wait(us) {
		got += fmt.Sprintf(" %s%02X", []string{"!", ""}[level("Busy")], r.In(mdr))
		r.Step("44, 45", "nAutoFd=1", "nAck=1")
		r.Drive("nAutoFd=0")
	}
	fixture.Equal(r, note, got, want)
}
