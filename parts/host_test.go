package parts_test

import "fmt"

// This file is a host for a rig's peripheral, written from IEEE 1284's Annex B. Each step checks the answer.

const hostAtRest = "nStrobe=1 nAutoFd=1 nInit=1 nSelectIn=0 D=0"

// negotiate runs events 0 to 6, and checks the Xflag that the peripheral answers with.
func (r *rig) negotiate(request byte, xflag int) {
	r.Helper()
	r.step("0: data alone gets no answer", fmt.Sprint("D=", request), "nAck=1")
	r.step("1, 2", "nSelectIn=1 nAutoFd=0", "nAck=0 PError=1 Select=1 nFault=1")
	r.step("3", "nStrobe=0", "nAck=0")
	r.step(fmt.Sprintf("4 to 6, for %#02x", request), "nStrobe=1 nAutoFd=1", fmt.Sprint("nAck=1 nFault=1 Select=", xflag))
}

func (r *rig) enterECP(request byte) {
	r.Helper()
	r.negotiate(request, 1)
	r.wires("5, for ECP (7.5.3)", "PError=0 Busy=0")
	r.step("30, 31", "nAutoFd=0", "PError=1 Busy=0")
	r.drive("nAutoFd=1")
}

// terminate runs events 22 to 29, from a mode whose Xflag was as given.
func (r *rig) terminate(xflag int) {
	r.Helper()
	r.step("22 to 24", "nSelectIn=0 nAutoFd=1", fmt.Sprint("Busy=1 nFault=1 nAck=0 Select=", 1-xflag))
	r.step("25 to 27", "nAutoFd=0", "nAck=1 Busy=1 PError=0 Select=1 nFault=1")
	r.step("28, 29", "nAutoFd=1", "Busy=0")
}

// handshake is events 34 to 37 and 32. The byte is good only at event 37, as in the port's compliance test.
func (r *rig) handshake(b byte, hostAck int) {
	r.Helper()
	r.drive(fmt.Sprint("D=0xAA nStrobe=0 nAutoFd=", 1-hostAck))
	r.until("Busy=1")
	r.drive(fmt.Sprint("D=", b, " nAutoFd=", hostAck))
	r.drive("nStrobe=1")
	r.until("Busy=0")
}

func (r *rig) send(data ...byte) {
	r.Helper()
	for _, b := range data {
		r.handshake(b, 1)
	}
}

func (r *rig) command(b byte) {
	r.Helper()
	r.handshake(b, 0)
}

// pulse strobes a byte in compatibility mode, with Table 3's least times, and does not wait for an answer.
func (r *rig) pulse(b byte) {
	r.drive(fmt.Sprint("D=", b))
	r.wait(750 * ns)
	r.drive("nStrobe=0")
	r.wait(750 * ns)
	r.drive("nStrobe=1")
}

// ramp is the bytes 1, 2, 3 and so on.
func ramp(n int) (data []byte) {
	for i := range n {
		data = append(data, byte(i+1))
	}
	return data
}
