package peripheral_test

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/parts/parttest"
)

// This file is the conformance suite's cases for leaving a mode (7.2, 7.7).

// exitPoint is a state in which a host may leave a mode.
type exitPoint struct {
	name        string
	request     byte
	reply, left string // The reply, and what of it the host has not had by then.
	valid       bool   // For termination by handshake (7.7).
	reach       func(h *host, request byte)
}

func withReply(then func(h *host, request byte)) func(*host, byte) {
	return func(h *host, request byte) {
		h.supply(h.reply)
		h.enter(request)
		then(h, request)
	}
}

var exitPoints = []exitPoint{
	{name: "event 2", reach: (*host).startNegotiation},
	{name: "event 3", reach: func(h *host, request byte) {
		h.startNegotiation(request)
		h.Step("event 3", "nStrobe=0", "")
	}},
	{name: "a refusal", request: 0x02, valid: true, reach: func(h *host, request byte) { h.negotiate(request, false) }},
	{name: "host busy, with no data", valid: true, reach: (*host).enter},
	{name: "reverse idle", valid: true, reach: func(h *host, request byte) {
		h.enter(request)
		h.Step("event 7", "nAutoFd=0", "")
	}},
	{name: "event 19", reply: "A", left: "A", valid: true, reach: func(h *host, request byte) {
		reachInterrupt(h, request)
		h.Wait(silence)
	}},
	{name: "host busy, with data", reply: "AB", left: "B", valid: true, reach: withReply(func(h *host, request byte) { h.readByte(request) })},
	{name: "the first nibble", reply: "AB", left: "AB", reach: withReply(func(h *host, _ byte) { h.awaitOffer(0) })},
	{name: "between nibbles", reply: "AB", left: "AB", reach: withReply(func(h *host, _ byte) { h.nibble() })},
	{name: "the second nibble", reply: "AB", left: "AB", reach: withReply(func(h *host, _ byte) {
		h.nibble()
		h.awaitOffer(0)
	})},
	{name: "event 9", request: requestByte, reply: "AB", left: "AB", reach: withReply(func(h *host, _ byte) { h.awaitOffer(0) })},
	{name: "event 11", request: requestByte, reply: "AB", left: "B", valid: true, reach: withReply(func(h *host, _ byte) { h.byteWithoutReceipt() })},
	{name: "event 6", request: requestECP, valid: true, reach: func(h *host, request byte) { h.negotiate(request, true) }},
	{name: "event 31", request: requestECP, valid: true, reach: (*host).enter},
	{name: "event 36", request: requestECP, reach: func(h *host, request byte) {
		h.enter(request)
		h.offerForward()
	}},
	{name: "event 49", request: requestECP, reply: "AB", valid: true, reach: withReply(func(h *host, request byte) { h.readAll(request) })},
	{name: "event 43", request: requestECP, reply: "AB", left: "AB", reach: withReply(func(h *host, _ byte) {
		h.turnReverse()
		h.await(43, ieee1284.NAck, 0, tL, "")
	})},
}

// terminations leaves each exit point in two ways. Neither may lose a byte of the reply, nor make up one of data.
func terminations() (all []requirement) {
	for _, s := range exitPoints {
		add := func(clause string, leave func(*host)) {
			all = append(all, requirement{name: clause + " at " + s.name, request: s.request, reply: s.reply, test: func(h *host, request byte) {
				s.reach(h, request)
				leave(h)
				expectStillToSend(h, s.left)
				if s.reply == "" {
					h.expectReceived("")
				}
			}})
		}
		add("7.2 a reset", func(h *host) { h.reset("nInit=0 nSelectIn=0") })
		if s.valid {
			add("7.7.1 termination", (*host).terminate)
		} else {
			add("7.7.2 immediate termination", abort)
		}
	}
	return all
}

func abort(h *host) {
	h.Drive("nSelectIn=0 nAutoFd=1")
	h.Wait(tRelease)
	h.expectDataFree("6.7")
	h.ExpectWires("with no handshake", compatibleStatus)
	h.Drive(parttest.HostAtRest)
	h.expectNoAck("no event 24")
}
