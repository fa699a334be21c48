package peripheral_test

import (
	"fmt"
	"math/bits"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/parttest"
)

// This file is the conformance suite's host, written from Annex B. It answers as early as the standard lets it, and
// holds each of the peripheral's events to its levels and its times.

// Table 4, and Table 1's bit that tells a channel address from a count.
const (
	requestNibble, requestByte, requestID = 0x00, 0x01, 0x04
	requestECP, requestRLE                = 0x10, 0x30
	requestEPP, requestLink               = 0x40, 0x80

	channelAddress = 0x80
)

// Tables 3 and 5, and 6.7.
const (
	tHost            = 750 * ns // The host's least setup, strobe and hold in compatibility mode.
	tBusy            = 500 * ns
	tAckMin, tAckMax = 500 * ns, 10 * us
	tH, tL, tS, tP   = 1000 * ms, 35 * ms, 35 * ms, 500 * ns
	tES, tEL, tER    = 125 * ns, 10 * us, 50 * us
	tRelease         = us
)

// silence is long enough for any of the parts to have answered, if it were going to.
const silence = 20 * us

const compatibleStatus = "nAck=1 Busy=0 PError=0 Select=1 nFault=1"

type host struct {
	*parttest.Rig
	subject
	firmware
	reply            string
	xflag            uint64          // Of the last negotiation.
	changedAt        [64]engine.Time // By wire.
	acks             int             // Falls of nAck.
	ackFellAt        engine.Time
	flowControlWaits int // Times that the peripheral has kept the host waiting until firmware made room.
}

func (h *host) watch() {
	was := h.Cable.Levels()
	h.Run.Views["dut"].Cables["port"].Watch(func(at engine.Time, now engine.Levels) {
		for changed := now.Changed(was); changed != 0; changed &= changed - 1 {
			h.changedAt[bits.TrailingZeros64(changed)] = at
		}
		if was.High(ieee1284.NAck) && now.Low(ieee1284.NAck) {
			h.acks++
			h.ackFellAt = at
		}
		was = now
	})
}

func (h *host) has(d difference) bool { return h.differs[d] != "" }

func (h *host) level(wires uint64) uint64 { return h.Cable.Levels().Field(wires) }

func (h *host) lastChange(wires uint64) (at engine.Time) {
	for ; wires != 0; wires &= wires - 1 {
		at = max(at, h.changedAt[bits.TrailingZeros64(wires)])
	}
	return at
}

// waitForLevel waits for a wire to have a level, and reports whether it did within the limit.
func (h *host) waitForLevel(wire, level uint64, limit engine.Time) bool {
	start := h.Now()
	for step := 5 * ns; h.level(wire) != level; step = max(step, (h.Now()-start)/100) {
		if h.Now()-start >= limit {
			return false
		}
		h.Wait(step)
	}
	return true
}

// await waits for an event of the peripheral's, which is an edge of one wire, and checks the other wires then.
func (h *host) await(event int, wire, level uint64, limit engine.Time, want string) {
	h.Helper()
	if !h.waitForLevel(wire, level, limit) {
		h.Fatalf("event %d has not come within %v, at %v", event, limit, h.Now())
	}
	h.ExpectWires(fmt.Sprint("event ", event), want)
}

// expectSetUp checks that some wires were steady for T_P before nAck's last edge.
func (h *host) expectSetUp(event int, wires uint64) {
	h.Helper()
	if setUp := h.lastChange(ieee1284.NAck) - h.lastChange(wires); setUp < tP {
		h.Errorf("event %d has %v of setup, and T_P is %v", event, setUp, tP)
	}
}

func (h *host) expectAckWidth(least, most engine.Time) {
	h.Helper()
	if width := h.lastChange(ieee1284.NAck) - h.ackFellAt; width < least || width > most {
		h.Errorf("nAck was low for %v, want %v to %v", width, least, most)
	}
}

// expectNoAck checks that nAck does not fall in answer to what the host has just done.
func (h *host) expectNoAck(note string) {
	h.Helper()
	before := h.acks
	h.Wait(silence)
	if h.acks != before {
		h.Errorf("%s: nAck fell at %v", note, h.ackFellAt)
	}
}

// expectDataFree checks that the peripheral does not drive the data lines, by driving them both ways.
func (h *host) expectDataFree(note string) {
	h.Helper()
	for _, levels := range []string{"D=0x00", "D=0xFF"} {
		h.Drive(levels)
		h.ExpectWires(note+": the data lines are free", levels)
	}
	h.Drive("D=Z")
}

func (h *host) expectEqual(what string, got, want any) {
	h.Helper()
	if got != want {
		h.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}

// expectReceived checks all the data that has reached the part's far side.
func (h *host) expectReceived(want string) {
	h.Helper()
	got, _ := h.collect()
	if !h.has(keepsNoData) {
		h.expectEqual("the data received", got, want)
	}
}

// awaitBusy waits for an edge of Busy that a full peripheral may withhold, and then has firmware make room.
func (h *host) awaitBusy(event int, level uint64) {
	h.Helper()
	if !h.waitForLevel(ieee1284.Busy, level, silence) {
		h.flowControlWaits++
		h.collect()
		h.await(event, ieee1284.Busy, level, silence, "")
	}
}

// print sends bytes in compatibility mode (7.3). The data is good only for as long as Table 3 demands.
func (h *host) print(text string) {
	h.Helper()
	for _, b := range []byte(text) {
		h.awaitBusy(0, 0)
		acks := h.acks
		h.Drive(fmt.Sprint("D=", b))
		h.Wait(tHost)
		h.Drive("nStrobe=0")
		h.Wait(tBusy)
		h.ExpectWires("T_busy", "Busy=1 nAck=1")
		h.Wait(tHost - tBusy)
		h.Drive("nStrobe=1")
		h.Wait(tHost)
		h.Drive(fmt.Sprint("D=", ^b))
		h.awaitBusy(0, 0)
		h.ExpectWires("T_nbusy", "nAck=1")
		h.expectEqual("pulses of nAck for a byte", h.acks-acks, 1)
		h.expectAckWidth(tAckMin, tAckMax)
	}
}

// startNegotiation is events 0 to 2.
func (h *host) startNegotiation(request byte) {
	h.Helper()
	h.Drive(fmt.Sprint("D=", request))
	h.Wait(tP)
	h.Drive("nSelectIn=1 nAutoFd=0")
	h.await(2, ieee1284.NAck, 0, tL, "PError=1 Select=1 nFault=1")
}

// negotiate is events 0 to 6.
func (h *host) negotiate(request byte, accepted bool) {
	h.Helper()
	h.startNegotiation(request)
	h.Drive("nStrobe=0")
	h.Wait(tP)
	h.ExpectWires("event 3", "nAck=0")
	h.Drive("nStrobe=1 nAutoFd=1")
	h.xflag = part.Flag(accepted != (request == requestNibble))
	h.await(6, ieee1284.NAck, 1, tL, fmt.Sprint("Select=", h.xflag))
	h.expectSetUp(6, ieee1284.Status&^ieee1284.NAck)
	h.Drive("D=Z")
}

// enter negotiates a mode, and in ECP goes on through events 30 and 31.
func (h *host) enter(request byte) {
	h.Helper()
	h.negotiate(request, true)
	if request&requestECP != 0 {
		h.ExpectWires("event 5, for ECP", "PError=0")
		h.Drive("nAutoFd=0")
		h.await(31, ieee1284.PError, 1, tL, "nAck=1")
	}
}

// terminate is events 22 to 29.
func (h *host) terminate() {
	h.Helper()
	h.Drive("nSelectIn=0 nAutoFd=1")
	h.await(24, ieee1284.NAck, 0, tL, fmt.Sprint("Busy=1 nFault=1 Select=", 1-h.xflag))
	h.expectSetUp(24, ieee1284.Busy|ieee1284.NFault)
	h.expectDataFree("event 23")
	h.finishTermination()
}

// finishTermination is events 25 to 29.
func (h *host) finishTermination() {
	h.Helper()
	h.Drive("nAutoFd=0")
	h.await(27, ieee1284.NAck, 1, tL, "Busy=1 PError=0 Select=1 nFault=1")
	h.expectSetUp(27, ieee1284.Status&^ieee1284.NAck)
	h.Wait(us)
	h.ExpectWires("until event 28", "Busy=1")
	h.Drive("nAutoFd=1 D=0")
	h.await(29, ieee1284.Busy, 0, tL, compatibleStatus)
}

// awaitOffer is events 7 to 9, and returns the levels of the wires that carry the nibble or the byte.
func (h *host) awaitOffer(wires uint64) engine.Levels {
	h.Helper()
	h.Drive("nAutoFd=0")
	h.await(9, ieee1284.NAck, 0, tL, "")
	h.expectSetUp(9, wires)
	return h.Cable.Levels()
}

// nibble is events 7 to 11.
func (h *host) nibble() (nibble byte) {
	h.Helper()
	levels := h.awaitOffer(ieee1284.Status &^ ieee1284.NAck)
	for i, wire := range []uint64{ieee1284.NFault, ieee1284.Select, ieee1284.PError, ieee1284.Busy} {
		nibble |= byte(levels.Field(wire)) << i
	}
	h.Drive("nAutoFd=1")
	h.await(11, ieee1284.NAck, 1, tL, "")
	return nibble
}

// byteWithoutReceipt is byte mode's events 7 to 11.
func (h *host) byteWithoutReceipt() byte {
	h.Helper()
	levels := h.awaitOffer(ieee1284.Data)
	h.Drive("nAutoFd=1")
	h.await(11, ieee1284.NAck, 1, tL, "")
	return byte(levels.Field(ieee1284.Data))
}

// receipt is events 16 and 17.
func (h *host) receipt() {
	h.Drive("nStrobe=0")
	h.Wait(tP)
	h.Drive("nStrobe=1")
}

// readByte reads in nibble or byte mode, and checks event 13's status.
func (h *host) readByte(request byte) (b byte) {
	h.Helper()
	if request&requestByte != 0 {
		b = h.byteWithoutReceipt()
		defer h.receipt()
	} else {
		b = h.nibble()
		b |= h.nibble() << 4
	}
	h.ExpectWires("event 13", fmt.Sprintf("Busy=0 Select=%d PError=%d", h.xflag, h.level(ieee1284.NFault)))
	h.expectSetUp(11, ieee1284.Status&^ieee1284.NAck)
	return b
}

// offerForward is events 34 to 36. The byte is good only at event 37, which latches it.
func (h *host) offerForward() {
	h.Helper()
	h.awaitBusy(32, 0)
	h.Drive("D=0xAA nStrobe=0")
	h.awaitBusy(36, 1)
}

// sendForward is events 34 to 37. HostAck is low for a command.
func (h *host) sendForward(hostAck int, data ...byte) {
	h.Helper()
	for _, b := range data {
		h.offerForward()
		h.Drive(fmt.Sprint("D=", b, " nAutoFd=", hostAck))
		h.Drive("nStrobe=1")
		h.Drive(fmt.Sprint("D=", ^b, " nAutoFd=", 1-hostAck))
	}
	h.awaitBusy(32, 0)
}

func (h *host) send(text string) {
	h.Helper()
	h.sendForward(1, []byte(text)...)
}

func (h *host) command(b byte) {
	h.Helper()
	h.sendForward(0, b)
}

// turnReverse is events 38 to 40.
func (h *host) turnReverse() {
	h.Helper()
	h.Drive("D=Z nAutoFd=0")
	h.Wait(tP)
	h.Drive("nInit=0")
	h.await(40, ieee1284.PError, 0, tL, "")
}

// turnForward is events 47 to 49.
func (h *host) turnForward() {
	h.Helper()
	h.Drive("nInit=1")
	h.await(49, ieee1284.PError, 1, tL, "nAck=1")
	h.expectDataFree("event 48")
}

// readReverse is events 42 to 46, until the peripheral is idle. It writes a command as in <85>.
func (h *host) readReverse() (got string) {
	h.Helper()
	for h.waitForLevel(ieee1284.NAck, 0, silence) {
		b, isData := byte(h.level(ieee1284.Data)), h.level(ieee1284.Busy)
		h.Drive("nAutoFd=1")
		h.await(45, ieee1284.NAck, 1, tL, fmt.Sprint("D=", b, " Busy=", isData))
		h.Drive("nAutoFd=0")
		if isData == 1 {
			got += string([]byte{b})
		} else {
			got += fmt.Sprintf("<%02X>", b)
		}
	}
	return got
}

// readAll reads all that the peripheral has, in the nibble, byte or ECP mode that it is in.
func (h *host) readAll(request byte) (got string) {
	h.Helper()
	if request&requestECP != 0 {
		h.turnReverse()
		defer h.turnForward()
		return h.readReverse()
	}
	for h.level(ieee1284.NFault) == 0 {
		got += string([]byte{h.readByte(request)})
	}
	return got
}

// The strobes of EPP.
const addressStrobe, dataStrobe = "nSelectIn", "nAutoFd"

// eppWrite is events 56 or 62, and 58 to 61.
func (h *host) eppWrite(strobe string, b byte) {
	h.Helper()
	h.await(60, ieee1284.Busy, 0, tEL, "")
	h.Drive(fmt.Sprintf("nStrobe=0 %s=0 D=%d", strobe, b))
	h.await(58, ieee1284.Busy, 1, tEL, "")
	h.Drive(strobe + "=1")
	h.await(60, ieee1284.Busy, 0, tES, "")
	h.Drive("nStrobe=1 D=Z")
}

// eppRead is events 64 or 67, 65, 58 to 60 and 66.
func (h *host) eppRead(strobe string) byte {
	h.Helper()
	h.Drive(strobe + "=0")
	h.await(58, ieee1284.Busy, 1, tEL, "")
	b := byte(h.level(ieee1284.Data))
	h.Drive(strobe + "=1")
	h.await(60, ieee1284.Busy, 0, tES, "")
	h.expectDataFree("event 66")
	return b
}

// reset is 7.2, and events 68 and 69 of EPP.
func (h *host) reset(first string) {
	h.Helper()
	h.Drive(first)
	h.Wait(tRelease)
	h.expectDataFree("6.7")
	h.Drive(parttest.HostAtRest + " nInit=0")
	h.Wait(tER)
	h.Drive("nInit=1")
	h.expectNoAck("after a reset")
	h.ExpectWires("after a reset", compatibleStatus)
}

// leave returns to compatibility mode in the way that the mode has.
func (h *host) leave(request byte) {
	h.Helper()
	if request == requestEPP {
		h.reset("nInit=0")
	} else {
		h.terminate()
	}
}
