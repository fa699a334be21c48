package peripheral_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/parts/parttest"
)

// This file is the conformance suite: what IEEE 1284 demands of a peripheral, by its clauses. It runs over the parts
// built on this package's link, and over the W91284PIC, which has a machine of its own.

// requirement is one case. A part that refuses its request is tested for that refusal instead.
type requirement struct {
	name    string
	request byte
	reply   string     // What the part has to send, from when the case calls supply.
	unless  difference // A part that differs so has nothing here to test.
	test    func(h *host, request byte)
}

func TestConformance(t *testing.T) {
	requirements := slices.Concat(negotiations(), transfers, reverseTransfers(), terminations())
	for _, s := range subjects {
		t.Run(s.name, func(t *testing.T) {
			for _, d := range requirements {
				if s.differs[d.unless] == "" && (d.reply == "" || s.differs[hasNoReply] == "") {
					t.Run(fmt.Sprintf("%s, request %02X", d.name, d.request), func(t *testing.T) { d.run(t, s) })
				}
			}
		})
	}
}

func (d requirement) run(t *testing.T, s subject) {
	h := &host{subject: s, reply: d.reply}
	h.Rig, h.firmware = s.start(t, d.reply)
	h.Step("at rest", "", compatibleStatus+" PeripheralLogicHigh=1")
	h.watch()
	if reason := s.refuses[d.request]; reason != "" {
		t.Log(reason)
		expectRefusal(h, d.request)
	} else {
		d.test(h, d.request)
	}
	if h.has(keepsNoData) && len(h.Rules()) > 0 {
		h.ExpectFindings("not-modelled")
		return
	}
	h.ExpectFindings()
}

func expectRefusal(h *host, request byte) {
	h.negotiate(request, false)
	h.ExpectWires("no data is offered", "nFault=1")
	h.terminate()
	h.print("a")
	h.expectReceived("a")
}

// forEach is the same case for several requests.
func forEach(d requirement, requests ...byte) (all []requirement) {
	for _, d.request = range requests {
		all = append(all, d)
	}
	return all
}

func negotiations() []requirement {
	return slices.Concat(
		forEach(requirement{name: "7.4.1 a request is accepted, and is no data", test: func(h *host, request byte) {
			h.print("a")
			h.enter(request)
			h.leave(request)
			h.print("b")
			h.expectReceived("ab")
		}}, requestNibble, requestByte, requestECP, requestRLE, requestEPP, requestLink),

		forEach(requirement{name: "7.4.2 a reserved or contradictory request is refused", test: expectRefusal},
			0x02, 0x08, 0x11, 0x20, 0x24, 0x41, 0x44, 0x50, 0x81, 0x84, 0xFE),

		forEach(requirement{name: "7.4.2 a refusal offers no data", reply: "a", test: func(h *host, request byte) {
			h.supply(h.reply)
			h.negotiate(request, false)
			h.ExpectWires("event 5", "nFault=1")
			h.Drive("nAutoFd=0")
			h.expectNoAck("event 7")
			h.terminate()
		}}, 0x02, 0x11),

		forEach(requirement{name: "7.4.2 further request bytes may be tried", test: func(h *host, request byte) {
			h.enter(request)
			for _, second := range []byte{0x01, 0x02} {
				h.Step("50", fmt.Sprint("D=", second), "nAck=1")
				h.Drive("nStrobe=0")
				h.await(52, ieee1284.NAck, 0, tL, "")
				h.Drive("nStrobe=1")
				h.await(55, ieee1284.NAck, 1, tL, "Select=0")
				h.expectSetUp(55, ieee1284.Select)
			}
			h.xflag = 0
			h.terminate()
		}}, requestLink),

		forEach(requirement{name: "7.6 the Device ID follows its length", test: func(h *host, request byte) {
			h.enter(request)
			h.supplyID()
			h.expectEqual("the Device ID", h.readAll(request), deviceIDWithLength)
			h.terminate()
		}}, requestID|requestNibble, requestID|requestByte, requestID|requestECP, requestID|requestRLE),
	)
}

// longText is more than any of the parts holds.
var longText = strings.Repeat("The quick brown fox. ", 5)

var transfers = []requirement{
	{name: "7.3 compatibility mode keeps Table 3", test: func(h *host, _ byte) {
		h.print("\x00\xFFU")
		h.expectReceived("\x00\xFFU")
	}},
	{name: "7.3 a full peripheral holds Busy, and loses nothing", unless: keepsNoData, test: func(h *host, _ byte) {
		h.print(longText)
		h.expectReceived(longText)
		h.expectEqual("the host was held up", h.flowControlWaits > 0, true)
	}},
	{name: "7.3 a negotiation may follow a strobe at once", test: func(h *host, _ byte) {
		h.StrobeByte('a')
		h.Wait(tHost)
		h.Drive("D=0 nSelectIn=1 nAutoFd=0")
		h.Step("event 2", "", "nAck=0 PError=1 Select=1 nFault=1")
		h.Step("event 3", "nStrobe=0", "nAck=0")
		h.Step("events 4 to 6", "nStrobe=1 nAutoFd=1", "nAck=1 Select=0")
		h.terminate()
		h.expectReceived("a")
	}},
	{name: "7.5.2 the data lines are freed after a byte", request: requestByte, reply: "AB", test: func(h *host, request byte) {
		h.supply(h.reply)
		h.enter(request)
		h.byteWithoutReceipt()
		h.Wait(us)
		if !h.has(needsNoReceipt) {
			h.ExpectWires("until event 17", "D=0x41")
			h.receipt()
		}
		h.expectDataFree("between bytes")
		h.expectEqual("the next byte", h.byteWithoutReceipt(), byte('B'))
		h.terminate()
	}},
	{name: "7.5.3 event 37 latches a byte", request: requestECP, test: func(h *host, request byte) {
		h.enter(request)
		h.send("\x00\xFFU")
		h.terminate()
		h.expectReceived("\x00\xFFU")
	}},
	{name: "7.5.3 a full peripheral holds the host off, and loses nothing", request: requestECP, unless: keepsNoData, test: func(h *host, request byte) {
		h.enter(request)
		h.send(longText)
		h.expectReceived(longText)
		h.expectEqual("the host was held up", h.flowControlWaits > 0, true)
	}},
	{name: "6.9.1 a count stands for one more than itself", request: requestRLE, test: func(h *host, request byte) {
		h.enter(request)
		h.command(4)
		h.send("ab")
		h.command(0)
		h.send("c")
		h.expectReceived("aaaaabc")
	}},
	{name: "6.9.1 a run comes back as a count", request: requestRLE, reply: compressed + "abc", test: func(h *host, request byte) {
		h.supply(h.reply)
		h.enter(request)
		h.expectEqual("the reply", h.readAll(request), "<04>zabc")
	}},
	{name: "6.9.2 a channel address is no data", request: requestECP, test: func(h *host, request byte) {
		h.enter(request)
		h.send("a")
		h.command(channelAddress | 77)
		_, channel := h.collect()
		h.expectEqual("the channel", channel, byte(77))
		h.command(channelAddress)
		h.send("b")
		h.expectReceived("ab")
	}},
	{name: "6.9.2 a reply has its own channel", request: requestECP, reply: onChannel5, unless: noReverseChannel, test: func(h *host, request byte) {
		h.supply(h.reply)
		h.enter(request)
		h.expectEqual("the reply", h.readAll(request), "<85>"+h.reply)
	}},
	{name: "6.5 nPeriphRequest asks for the bus", request: requestECP, reply: "Hi", test: func(h *host, request byte) {
		h.enter(request)
		h.send("a")
		h.expectReceived("a")
		h.ExpectWires("nothing yet", "nFault=1")
		h.supply(h.reply)
		h.Step("there is data", "", "nFault=0 nAck=1")
		h.expectEqual("the reply", h.readAll(request), h.reply)
		h.ExpectWires("no more", "nFault=1")
		h.receiveAgain()
		h.send("b")
		h.expectReceived("ab")
	}},
	{name: "7.5.3 data may come in reverse idle", request: requestECP, reply: "Hi", test: func(h *host, request byte) {
		h.enter(request)
		h.turnReverse()
		h.expectNoAck("event 41")
		h.supply(h.reply)
		h.expectEqual("the reply", h.readReverse(), h.reply)
	}},
	{name: "7.5.3 event 47 in mid-byte loses nothing", request: requestECP, reply: "Hi", test: func(h *host, request byte) {
		h.supply(h.reply)
		h.enter(request)
		h.turnReverse()
		h.await(43, ieee1284.NAck, 0, tL, "D=0x48")
		h.turnForward()
		h.expectEqual("the reply", h.readAll(request), h.reply)
	}},
	{name: "7.5.3 host recovery discards the byte", request: requestECP, test: func(h *host, request byte) {
		h.enter(request)
		h.send("a")
		h.offerForward()
		recoverHost(h)
		h.send("c")
		h.terminate()
		h.expectReceived("ac")
	}},
	{name: "7.5.3 host recovery with the peripheral full", request: requestECP, unless: keepsNoData, test: func(h *host, request byte) {
		h.enter(request)
		sent := 0
		for ; h.waitForLevel(ieee1284.Busy, 0, silence); sent++ {
			h.Drive(fmt.Sprint("nAutoFd=1 nStrobe=0 D=", longText[sent]))
			if !h.waitForLevel(ieee1284.Busy, 1, silence) {
				break
			}
			h.Drive("nStrobe=1")
		}
		h.Drive("D=0x3F nStrobe=0")
		recoverHost(h)
		h.send("!")
		h.expectReceived(longText[:sent] + "!")
	}},
	{name: "7.5.4 EPP writes keep T_EL and T_ES", request: requestEPP, test: func(h *host, request byte) {
		h.enter(request)
		h.Step("event 57: the status is held until the first cycle", "", "nAck=1 Select=1")
		h.eppWrite(addressStrobe, 0xC3)
		h.ExpectWires("Intr is at rest", "nAck=0")
		h.eppWrite(dataStrobe, 'o')
		h.eppWrite(dataStrobe, 'k')
		h.echoAddress()
		h.expectEqual("the address", h.eppRead(addressStrobe), byte(0xC3))
		h.leave(request)
		h.expectReceived("ok")
	}},
	{name: "7.5.4 EPP reads keep T_EL and T_ES", request: requestEPP, reply: "Hi", test: func(h *host, request byte) {
		h.supply(h.reply)
		h.enter(request)
		h.expectEqual("the reply", string([]byte{h.eppRead(dataStrobe), h.eppRead(dataStrobe)}), h.reply)
	}},
	{name: "7.7 event 68 in mid-read frees the data lines", request: requestEPP, reply: "A", test: func(h *host, request byte) {
		h.supply(h.reply)
		h.enter(request)
		h.Step("events 67, 65 and 58", "nAutoFd=0", "Busy=1 D=0x41")
		h.leave(request)
	}},
	{name: "Table 5 the host may take T_H", request: requestECP, test: func(h *host, request byte) {
		h.enter(request)
		h.send("a") // A host timer starts here, and must not cut short a later wait.
		h.Wait(tH / 2)
		h.offerForward()
		h.Wait(tH)
		h.ExpectWires("still at event 36", "Busy=1 PError=1")
		h.Drive("D=0x62 nAutoFd=1")
		h.Step("events 37 and 32", "nStrobe=1", "Busy=0 PError=1")
		h.expectReceived("ab")
	}},
	{name: "Table 5 the host may take for ever between bytes", request: requestECP, reply: "ab", test: func(h *host, request byte) {
		h.supply(h.reply)
		h.enter(requestNibble)
		h.Wait(2 * tH)
		h.expectEqual("after a wait at event 7", h.readByte(requestNibble), byte('a'))
		h.terminate()
		h.enter(request)
		h.turnReverse()
		h.Wait(2 * tH)
		h.expectEqual("after a wait at event 44", h.readReverse(), "b")
	}},
	{name: "6.7 a host that falls silent", test: func(h *host, request byte) {
		h.startNegotiation(request)
		h.Wait(tH + tH/10)
		if h.has(noHostTimer) {
			h.ExpectWires("it still waits", "nAck=0 PError=1")
		} else {
			h.ExpectWires("it has given up, and does not start again", compatibleStatus)
		}
		h.Step("the host is back", parttest.HostAtRest, compatibleStatus)
		h.enter(request)
	}},
}

// recoverHost is events 72 to 75.
func recoverHost(h *host) {
	h.Helper()
	h.Wait(tS)
	h.Drive("nInit=0")
	h.await(73, ieee1284.PError, 0, tL, "Busy=0")
	h.Step("until event 74", "", "PError=0")
	h.Drive("nInit=1 nStrobe=1")
	h.await(75, ieee1284.PError, 1, tL, "")
}

// reverseTransfers is what nibble mode and byte mode have in common (7.5.1, 7.5.2).
func reverseTransfers() (all []requirement) {
	for _, d := range []requirement{
		{name: "6.6 nDataAvail tells whether there is more", reply: "K\x1E~", test: func(h *host, request byte) {
			h.enter(request)
			h.ExpectWires("event 5, with no data", "nFault=1 PError=1 Busy=0")
			h.terminate()
			h.supply(h.reply)
			h.enter(request)
			h.ExpectWires("event 5, with data", "nFault=0 PError=0 Busy=0")
			h.expectEqual("the reply", h.readAll(request), h.reply)
			h.terminate()
		}},
		{name: "6.5 data in reverse idle interrupts the host", reply: "H", test: func(h *host, request byte) {
			reachInterrupt(h, request)
			h.await(19, ieee1284.NAck, 1, tL, "nFault=0")
			h.expectAckWidth(tP, tL)
			h.Step("no event 21 before 20", "", "PError=1")
			h.Drive("nAutoFd=1")
			h.await(21, ieee1284.PError, 0, tL, "nFault=0")
			h.expectEqual("the reply", h.readAll(request), h.reply)
		}},
		{name: "6.5 a busy host is not interrupted", reply: "H", test: func(h *host, request byte) {
			h.enter(request)
			h.supply(h.reply)
			h.expectNoAck("the host is busy")
			if h.has(nFaultFollowsData) {
				h.expectEqual("the reply", h.readAll(request), h.reply)
				return
			}
			h.ExpectWires("the status stays as event 5 left it", "nFault=1")
			h.Drive("nAutoFd=0")
			h.await(18, ieee1284.NAck, 0, tL, "nFault=0 PError=1")
		}},
		{name: "7.8 termination collides with the interrupt", reply: "H", test: func(h *host, request byte) {
			reachInterrupt(h, request)
			h.Drive("nSelectIn=0 nAutoFd=1")
			h.await(19, ieee1284.NAck, 1, tL, "")
			h.terminate()
			expectStillToSend(h, h.reply)
		}},
		{name: "7.8 the host takes event 18 for 24", reply: "H", test: func(h *host, request byte) {
			reachInterrupt(h, request)
			h.Drive("nSelectIn=0 nAutoFd=1")
			h.Wait(150 * ns)
			h.finishTermination()
			expectStillToSend(h, h.reply)
		}},
	} {
		all = append(all, forEach(d, requestNibble, requestByte)...)
	}
	return all
}

// reachInterrupt goes by way of reverse idle to event 18.
func reachInterrupt(h *host, request byte) {
	h.Helper()
	h.enter(request)
	h.Drive("nAutoFd=0")
	h.expectNoAck("reverse idle")
	h.supply(h.reply)
	h.await(18, ieee1284.NAck, 0, tL, "nFault=0 PError=1")
}

func expectStillToSend(h *host, want string) {
	h.Helper()
	h.enter(requestNibble)
	h.expectEqual("what is still to send", h.readAll(requestNibble), want)
}
