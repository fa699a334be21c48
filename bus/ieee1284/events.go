package ieee1284

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// Event is an edge's number in Annex B. The standard gives none to the edges from eventCompatData on.
type Event uint8

// Edges that Annex B does not number.
const (
	eventCompatData Event = 100 + iota
	eventCompatStrobe
	eventCompatBusy
	eventCompatStrobeEnd
	eventCompatAck
	eventCompatAckEnd
	eventCompatReady
	eventCompatStatus
	eventReset
	eventAbort
	eventAbandon
	eventWithdraw
	eventResetEnd
	eventAttention
	eventTimeout
	eventLapse
	eventHostPower
	eventPeripheralPower
	eventChainPreamble
	eventChainReply
	eventChainStrobe
	eventChainEnd
)

type eventInfo struct {
	label  string // Set if the event has no number.
	byHost bool
	// text may hold {host}, {peripheral}, {byte}, {nibble}, {request}, {command}, {meaning} and {answer}.
	// What follows a | is for an edge whose flag is set.
	text string
}

var events = map[Event]eventInfo{
	0:  {"", true, "{host} puts {byte} on the data lines, to ask for {request}."},
	1:  {"", true, "{host} raises nSelectIn and lowers nAutoFd: does the peripheral speak IEEE 1284?"},
	2:  {"", false, "{peripheral} says that it does: nAck low, with PError, Select and nFault high."},
	3:  {"", true, "{host} lowers nStrobe, and {peripheral} latches {byte}: a request for {request}."},
	4:  {"", true, "{host} raises nStrobe and nAutoFd, and waits for the answer."},
	5:  {"", false, "{peripheral} answers on Select: it {answer} {request}."},
	6:  {"", false, "{peripheral} raises nAck, so the answer is valid: it {answer} {request}."},
	7:  {"", true, "{host} lowers nAutoFd: it can take data.|{host} lowers nAutoFd with nothing on offer. The link rests in reverse idle until {peripheral} calls."},
	8:  {"", false, "{peripheral} puts the nibble {nibble} on Busy, PError, Select and nFault."},
	9:  {"", false, "{peripheral} lowers nAck: {byte} on the data lines is valid.|{peripheral} lowers nAck: the nibble {nibble} is valid."},
	10: {"", true, "{host} raises nAutoFd: it has taken {byte}.|{host} raises nAutoFd: it has taken the nibble {nibble}."},
	11: {"", false, "{peripheral} raises nAck, which ends the handshake."},
	12: {"", true, "{host} lowers nAutoFd again, for the high nibble."},
	13: {"", false, "{peripheral} shows its status. nFault is high: it has no more to send.|{peripheral} shows its status. nFault is low: it has more to send."},
	14: {"", true, "{host} lets go of the data lines, so that {peripheral} can drive them."},
	15: {"", false, "{peripheral} puts {byte} on the data lines."},
	16: {"", true, "{host} lowers nStrobe as a receipt. In byte mode that latches nothing."},
	17: {"", true, "{host} raises nStrobe, and the byte counts as delivered."},
	18: {"", false, "{peripheral} now has data, and lowers nFault and nAck to call {host}."},
	19: {"", false, "{peripheral} raises nAck, the edge that interrupts {host}."},
	20: {"", true, "{host} answers the call by raising nAutoFd."},
	21: {"", false, "{peripheral} lowers PError: its data can now be read."},
	22: {"", true, "{host} lowers nSelectIn to go back to compatibility mode."},
	23: {"", false, "{peripheral} raises Busy and nFault while it changes mode."},
	24: {"", false, "{peripheral} lowers nAck and inverts Select to acknowledge the termination."},
	25: {"", true, "{host} lowers nAutoFd in reply."},
	26: {"", false, "{peripheral} puts its compatibility-mode status back on PError, Select and nFault."},
	27: {"", false, "{peripheral} raises nAck: its status is valid."},
	28: {"", true, "{host} raises nAutoFd. The link is in compatibility mode again."},
	29: {"", false, "{peripheral} lowers Busy: it can take data again."},
	30: {"", true, "{host} lowers nAutoFd to start the ECP setup phase."},
	31: {"", false, "{peripheral} raises PError. The link is in ECP mode, facing forward."},
	32: {"", false, "{peripheral} lowers Busy: it is ready for the next byte."},
	33: {"", true, "{host} is idle, with nothing on offer."},
	34: {"", true, "{host} puts {byte} on the data lines. {meaning}"},
	35: {"", true, "{host} lowers nStrobe to offer the byte. {meaning}"},
	36: {"", false, "{peripheral} raises Busy to answer the strobe. {meaning}"},
	37: {"", true, "{host} raises nStrobe, and on this edge {peripheral} latches {byte}."},
	38: {"", true, "{host} lets go of the data lines and lowers nAutoFd, to turn the channel round."},
	39: {"", true, "{host} lowers nInit to ask for the reverse direction."},
	40: {"", false, "{peripheral} agrees by lowering PError. The data lines are now its own."},
	41: {"", false, "{peripheral} is idle, with nothing on offer."},
	42: {"", false, "{peripheral} puts {byte} on the data lines. {meaning}"},
	43: {"", false, "{peripheral} lowers nAck to offer the byte. {meaning}"},
	44: {"", true, "{host} raises nAutoFd to answer it. {meaning}"},
	45: {"", false, "{peripheral} raises nAck, and on this edge {host} latches {byte}."},
	46: {"", true, "{host} lowers nAutoFd: it is ready for the next byte."},
	47: {"", true, "{host} raises nInit to take the channel back."},
	48: {"", false, "{peripheral} drops any byte on offer, and lets go of the data lines."},
	49: {"", false, "{peripheral} raises PError. The link faces forward again."},
	50: {"", true, "{host} puts a further request, {byte}, on the data lines."},
	51: {"", true, "{host} lowers nStrobe to offer the further request {byte}."},
	52: {"", false, "{peripheral} lowers nAck: it has latched the request."},
	53: {"", true, "{host} raises nStrobe, and waits for the answer."},
	54: {"", false, "{peripheral} answers on Select: it {answer} the further request {byte}."},
	55: {"", false, "{peripheral} raises nAck, so the answer is valid: it {answer} the further request {byte}."},
	56: {"", true, "{host} lowers nSelectIn, with nStrobe low, to write the address {byte}."},
	57: {"", false, "{peripheral} changes PError, Select or nFault, which in EPP mean what its maker likes."},
	58: {"", false, "{peripheral} raises Busy: it can take {byte}.|{peripheral} raises Busy: {byte} is valid."},
	59: {"", true, "{host} raises nSelectIn, and {peripheral} latches the address {byte}.|{host} reads the address {byte}, and raises nSelectIn."},
	60: {"", false, "{peripheral} lowers Busy: the next cycle may start."},
	61: {"", true, "{host} raises nStrobe and lets go of the data lines: the write is over."},
	62: {"", true, "{host} lowers nAutoFd, with nStrobe low, to write {byte}."},
	63: {"", true, "{host} raises nAutoFd, and {peripheral} latches {byte}.|{host} reads {byte}, and raises nAutoFd."},
	64: {"", true, "{host} lowers nSelectIn, with nStrobe high, to read the address."},
	65: {"", false, "{peripheral} puts {byte} on the data lines."},
	66: {"", false, "{peripheral} lets go of the data lines."},
	67: {"", true, "{host} lowers nAutoFd, with nStrobe high, to read a byte."},
	68: {"", true, "{host} lowers nInit to leave EPP."},
	69: {"", true, "{host} raises nInit. The link is in compatibility mode again."},
	70: {"", false, "{peripheral} raises nAck, the edge that interrupts {host}."},
	71: {"", false, "{peripheral} lowers nAck, ready for its next interrupt."},
	72: {"", true, "{host} has had no answer to its byte, and lowers nInit to take it back."},
	73: {"", false, "{peripheral} lowers PError: it has dropped the byte."},
	74: {"", true, "{host} raises nInit and nStrobe."},
	75: {"", false, "{peripheral} raises PError. The link is as it was before the byte."},

	eventCompatData:      {"Data", true, "{host} puts {byte} on the data lines."},
	eventCompatStrobe:    {"Strobe", true, "{host} lowers nStrobe, and {peripheral} latches {byte}."},
	eventCompatBusy:      {"Busy", false, "{peripheral} raises Busy to hold off the next byte."},
	eventCompatStrobeEnd: {"Hold", true, "{host} raises nStrobe, and holds the data a little longer."},
	eventCompatAck:       {"Ack", false, "{peripheral} lowers nAck to acknowledge the byte."},
	eventCompatAckEnd:    {"Acked", false, "{peripheral} ends its nAck pulse."},
	eventCompatReady:     {"Ready", false, "{peripheral} lowers Busy: it can take a byte."},
	eventCompatStatus:    {"Status", false, "{peripheral} changes its status on PError, Select or nFault."},
	eventReset:           {"Init", true, "{host} lowers nInit to reset the interface."},
	eventAbort:           {"Abort", true, "{host} lowers nSelectIn in mid-handshake, which ends the mode at once."},
	eventAbandon:         {"Give up", true, "{host} has had no answer and withdraws: nothing there speaks IEEE 1284."},
	eventWithdraw:        {"Withdraw", true, "{host} raises nStrobe before {peripheral} has answered, so {byte} is not taken."},
	eventResetEnd:        {"Init end", true, "{host} raises nInit, which ends the reset."},
	eventAttention:       {"Request", false, "{peripheral} raises nFault: it has nothing to send.|{peripheral} lowers nFault to ask for the reverse direction."},
	eventTimeout:         {"Timeout", true, "{host} ends the cycle with no answer from {peripheral}, so no byte has crossed."},
	eventLapse:           {"Timeout", false, "{peripheral} has waited too long for {host}, and falls back to compatibility mode."},
	eventHostPower:       {"Power", true, "{host} lowers its Logic High: it is off.|{host} raises its Logic High: it has power."},
	eventPeripheralPower: {"Power", false, "{peripheral} lowers its Logic High: it is off.|{peripheral} raises its Logic High: it has power."},
	eventChainPreamble:   {"Preamble", true, "{host} puts {byte} on the data lines with no strobe. AA 55 00 FF 87 78 calls the daisy chain."},
	eventChainReply:      {"Reply", false, "{peripheral} answers the command packet on Busy, PError, Select and nFault."},
	eventChainStrobe:     {"Command", true, "{host} strobes {byte} into the daisy chain: {command}."},
	eventChainEnd:        {"Packet end", true, "{host} ends the command packet with {byte}."},
}

// Label is the event's number, or a word if it has none.
func (e Event) Label() string {
	if label := events[e].label; label != "" {
		return label
	}
	return strconv.Itoa(int(e))
}

// latchesInECP reports whether the event is the edge on which an ECP byte is taken, forward or in reverse.
func (e Event) latchesInECP() bool { return e == 37 || e == 45 }

// Title is the label as a heading: "Event 36", "Strobe".
func (e Event) Title() string {
	if e >= eventCompatData {
		return e.Label()
	}
	return "Event " + e.Label()
}

// ByHost reports whether the host makes the edge.
func (e Event) ByHost() bool { return events[e].byHost }

// startsByte reports whether the edge can be the first of a byte's handshake: its data, or else its strobe.
func (e Event) startsByte() bool {
	return slices.Contains([]Event{eventCompatData, eventCompatStrobe, 7, 34, 35, 42, 43, 56, 62, 64, 67}, e)
}

// Edge is one decoded event, packed for a column of the trace.
type Edge uint64

// newEdge packs an event with the byte that it concerns. flag marks a command, a request that is
// accepted, a nibble, a read, or whatever else gives the event a second wording.
func newEdge(e Event, b byte, flag bool) Edge {
	edge := Edge(e) | Edge(b)<<7
	if flag {
		edge |= 1 << 15
	}
	return edge
}

// Event is the edge's number.
func (e Edge) Event() Event { return Event(e & 0x7F) }

// Byte is the byte on offer, or the request being negotiated.
func (e Edge) Byte() byte { return byte(e >> 7) }

func (e Edge) flag() bool { return e&(1<<15) != 0 }

// Narrate explains the edge in a sentence or two, given the names of the parts at the cable's ends.
func (e Edge) Narrate(host, peripheral string) string {
	hex := fmt.Sprintf("%02X", e.Byte())
	text, flagged, _ := strings.Cut(events[e.Event()].text, "|")
	wire := "nAutoFd"
	if e.Event() >= 42 {
		wire = "Busy"
	}
	meaning, answer := wire+" is high, so "+hex+" is data.", "refuses"
	if e.flag() {
		text = cmp.Or(flagged, text)
		answer = "accepts"
		meaning = fmt.Sprintf("%s is low, so %s is a count: the next byte stands for %s.", wire, hex, spell.Plural(int(e.Byte())+1, "byte"))
		if e.Byte() >= 0x80 {
			meaning = fmt.Sprintf("%s is low, so %s is a command: change to channel %d.", wire, hex, e.Byte()&0x7F)
		}
	}
	return strings.NewReplacer(
		"{host}", host, "{peripheral}", peripheral, "{byte}", hex, "{nibble}", hex[1:],
		"{request}", Request(e.Byte()).String(), "{command}", ChainCommand(e.Byte()).String(), "{meaning}", meaning, "{answer}", answer,
	).Replace(text)
}
