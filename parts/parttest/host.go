package parttest

import (
	"fmt"

	"github.com/strobe/strobe/engine"
)

// This file is an IEEE 1284 host for a rig's peripheral, written from the standard's Annex B. Each step checks the answer.

// HostAtRest is the host's levels in compatibility mode, between bytes.
const HostAtRest = "nStrobe=1 nAutoFd=1 nInit=1 nSelectIn=0 D=0"

// Negotiate runs events 0 to 6, and checks the Xflag that the peripheral answers with.
func (r *Rig) Negotiate(request byte, xflag int) {
	r.Helper()
	r.Step("0: data alone gets no answer", fmt.Sprint("D=", request), "nAck=1")
	r.Step("1, 2", "nSelectIn=1 nAutoFd=0", "nAck=0 PError=1 Select=1 nFault=1")
	r.Step("3", "nStrobe=0", "nAck=0")
	r.Step(fmt.Sprintf("4 to 6, for %#02x", request), "nStrobe=1 nAutoFd=1", fmt.Sprint("nAck=1 nFault=1 Select=", xflag))
}

// EnterECP negotiates an ECP request, which must be accepted, and runs events 30 and 31.
func (r *Rig) EnterECP(request byte) {
	r.Helper()
	r.Negotiate(request, 1)
	r.ExpectWires("5, for ECP (7.5.3)", "PError=0 Busy=0")
	r.Step("30, 31", "nAutoFd=0", "PError=1 Busy=0")
	r.Drive("nAutoFd=1")
}

// Terminate runs events 22 to 29, from a mode whose Xflag was as given.
func (r *Rig) Terminate(xflag int) {
	r.Helper()
	r.Step("22 to 24", "nSelectIn=0 nAutoFd=1", fmt.Sprint("Busy=1 nFault=1 nAck=0 Select=", 1-xflag))
	r.Step("25 to 27", "nAutoFd=0", "nAck=1 Busy=1 PError=0 Select=1 nFault=1")
	r.Step("28, 29", "nAutoFd=1", "Busy=0")
}

// handshake is events 34 to 37 and 32. The byte is good only at event 37, as in the port's compliance test.
func (r *Rig) handshake(b byte, hostAck int) {
	r.Helper()
	r.Drive(fmt.Sprint("D=0xAA nStrobe=0 nAutoFd=", 1-hostAck))
	r.Until("Busy=1")
	r.Drive(fmt.Sprint("D=", b, " nAutoFd=", hostAck))
	r.Drive("nStrobe=1")
	r.Until("Busy=0")
}

// Send sends data bytes in ECP's forward phase.
func (r *Rig) Send(data ...byte) {
	r.Helper()
	for _, b := range data {
		r.handshake(b, 1)
	}
}

// Command sends a run-length count or a channel address in ECP's forward phase.
func (r *Rig) Command(b byte) {
	r.Helper()
	r.handshake(b, 0)
}

// StrobeByte strobes a byte in compatibility mode, with Table 3's least times, and does not wait for an answer.
func (r *Rig) StrobeByte(b byte) {
	r.Drive(fmt.Sprint("D=", b))
	r.Wait(750 * engine.Nanosecond)
	r.Drive("nStrobe=0")
	r.Wait(750 * engine.Nanosecond)
	r.Drive("nStrobe=1")
}
