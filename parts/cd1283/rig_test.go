package cd1283_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/parttest"
)

const ns, us, ms = engine.Nanosecond, engine.Microsecond, engine.Millisecond

// chipRig is a rig around a CD1283.
type chipRig struct{ *parttest.Rig }

// newCD1283 is a chip on line, with DMA, requests and expansion off, that goes stale after 1 ms.
func newCD1283(t *testing.T, settings ...any) *chipRig {
	r := &chipRig{parttest.NewChip(t, "{type: cd1283, "+fmt.Sprint(settings...)+"}")}
	r.Drive(parttest.HostAtRest)
	r.Wait(500 * us)
	r.Out(spr, 13)
	r.Out(ner, RID|RLE|ECP|RVB|RVN)
	r.Out(ovr, XFlag|nDatAv)
	r.Out(pftr, 4)
	r.Out(sdtpr, 10)
	r.Out(pcr, E1284|ETxfr)
	return r
}

// receiving is a chip in ECP with RLE, with PFCR as given.
func receiving(t *testing.T, control byte, settings ...any) *chipRig {
	r := newCD1283(t, settings...)
	r.Out(pfcr, control|FIFOres, control)
	r.EnterECP(fixture.RequestECPWithRLE)
	return r
}

// drain runs DMA cycles for as long as they are requested, and checks the bytes, low one first.
func (r *chipRig) drain(note string, want ...byte) {
	r.Helper()
	var got []byte
	r.Drive("AEN=1 nDACK1=0 nWORD=0")
	for r.Requests.Levels().High(cpu.DRQ(1)) {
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
	got := ""
	for r.Wait(us); r.Cable.Levels().Low(ieee1284.NAck); r.Wait(us) {
		got += " "
		if r.Cable.Levels().Low(ieee1284.Busy) {
			got += "!"
		}
		got += fmt.Sprintf("%02X", r.In(mdr))
		r.Step("44, 45", "nAutoFd=1", "nAck=1")
		r.Drive("nAutoFd=0")
	}
	fixture.Equal(r, note, got, want)
}
