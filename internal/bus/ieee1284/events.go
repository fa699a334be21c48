package ieee1284

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// Event is an edge's number in Annex B. The standard gives none to the edges from CompatData on.
type Event uint8

// Edges that Annex B does not number.
const (
	CompatData Event = 100 + iota
	CompatStrobe
	CompatBusy
	CompatStrobeEnd
	CompatAck
	CompatAckEnd
	CompatReady
	CompatStatus
	Reset
	Abort
	Abandon
	Withdraw
)

type eventInfo struct {
	label  string // If it has no number.
	byHost bool
	// text may hold {host}, {peripheral}, {byte}, {request}, {meaning} and {answer}.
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

	CompatData:      {"Data", true, "{host} puts {byte} on the data lines."},
	CompatStrobe:    {"Strobe", true, "{host} lowers nStrobe, and {peripheral} latches {byte}."},
	CompatBusy:      {"Busy", false, "{peripheral} raises Busy to hold off the next byte."},
	CompatStrobeEnd: {"Hold", true, "{host} raises nStrobe, and holds the data a little longer."},
	CompatAck:       {"Ack", false, "{peripheral} lowers nAck to acknowledge the byte."},
	CompatAckEnd:    {"Acked", false, "{peripheral} ends its nAck pulse."},
	CompatReady:     {"Ready", false, "{peripheral} lowers Busy: it can take a byte."},
	CompatStatus:    {"Status", false, "{peripheral} changes its status on PError, Select or nFault."},
	Reset:           {"Init", true, "{host} lowers nInit to reset the interface."},
	Abort:           {"Abort", true, "{host} lowers nSelectIn in mid-handshake, which ends the mode at once."},
	Abandon:         {"Give up", true, "{host} has had no answer and withdraws: nothing there speaks IEEE 1284."},
	Withdraw:        {"Withdraw", true, "{host} raises nStrobe before {peripheral} has answered, so {byte} is not taken."},
}

// Label is the event's number, or a word if it has none.
func (e Event) Label() string {
	if label := events[e].label; label != "" {
		return label
	}
	return strconv.Itoa(int(e))
}

// Title is the label as a heading: "Event 36", "Strobe".
func (e Event) Title() string {
	if e >= CompatData {
		return e.Label()
	}
	return "Event " + e.Label()
}

// ByHost reports whether the host makes the edge.
func (e Event) ByHost() bool { return events[e].byHost }

// Edge is one decoded event, packed for a column of the trace.
type Edge uint64

// newEdge packs an event with the byte that it concerns. flag marks a command, or a request that is accepted.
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
	meaning, answer := "nAutoFd is high, so "+hex+" is data.", "refuses"
	if e.flag() {
		answer = "accepts"
		meaning = fmt.Sprintf("nAutoFd is low, so %s is a count: the next byte stands for %s.", hex, spell.Plural(int(e.Byte())+1, "byte"))
		if e.Byte() >= 0x80 {
			meaning = fmt.Sprintf("nAutoFd is low, so %s is a command: change to channel %d.", hex, e.Byte()&0x7F)
		}
	}
	return strings.NewReplacer(
		"{host}", host, "{peripheral}", peripheral, "{byte}", hex,
		"{request}", Request(e.Byte()).String(), "{meaning}", meaning, "{answer}", answer,
	).Replace(events[e.Event()].text)
}
