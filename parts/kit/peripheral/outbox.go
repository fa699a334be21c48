package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// What an outbox publishes.
const (
	WaitingColumn = part.WaitingColumn // The bytes that the outbox still has to send, less any Device ID.
	idColumn      = "id"               // 1 if the last accepted request was for the Device ID.
)

// A count and its byte take two transfers, and a count stands for at most 128 (6.9.1).
const shortestRun, longestRun = 3, 128

// Outbox is a [Sender] of messages and of a Device ID. In ECP it adds counts and channel addresses.
type Outbox struct {
	// ID is the Device ID, with its length.
	ID []byte
	// Channel is the ECP channel that messages go on. At 0 they go on the host's.
	Channel byte

	scope             *engine.Scope
	flow              part.Flow
	waiting, idWanted *engine.Column

	messages [][]byte
	total    int
	padTo    int // In ECP, zeros follow the last message until the host has had a multiple of this many bytes.
	given    int // Bytes of messages since the negotiation.
	idLeft   []byte
	request  ieee1284.Request
	current  byte // The reverse channel, as the host has it.
	counted  int  // The copies that the next byte stands for, if a count has gone ahead of it.
}

// Post adds a message. The outbox keeps it, and does not change it.
func (o *Outbox) Post(message []byte) {
	if len(message) > 0 {
		o.messages = append(o.messages, message)
		o.add(len(message))
	}
}

// Waiting counts the bytes of messages that are still to be sent.
func (o *Outbox) Waiting() int { return o.total }

// Clear forgets every message.
func (o *Outbox) Clear() {
	o.messages, o.counted = nil, 0
	o.add(-o.total)
}

func (o *Outbox) add(n int) {
	o.total += n
	o.waiting.Set(o.scope.Now(), uint64(o.total))
}

// Open starts the Device ID afresh (7.6), and the channel at 0 (6.9.2).
func (o *Outbox) Open(r ieee1284.Request) {
	o.request, o.idLeft, o.current, o.counted = r, o.ID, 0, 0
	o.given = 0
	o.idWanted.Set(o.scope.Now(), part.Flag(o.sendingDeviceID()))
}

func (o *Outbox) sendingDeviceID() bool { return o.request != o.request.Mode() }

// remaining is the rest of what is being sent.
func (o *Outbox) remaining() []byte {
	switch {
	case o.sendingDeviceID():
		return o.idLeft
	case len(o.messages) > 0:
		return o.messages[0]
	}
	return nil
}

// needsChannelAddress reports whether a channel address must go ahead of the next byte (6.9.2).
func (o *Outbox) needsChannelAddress() bool {
	otherChannel := o.Channel != 0 && o.Channel != o.current
	return o.request.IsECP() && !o.sendingDeviceID() && otherChannel
}

// Next implements [Sender].
func (o *Outbox) Next() (part.Slot, bool) {
	data := o.remaining()
	switch {
	case len(data) == 0:
		return 0, false
	case o.needsChannelAddress():
		return part.SlotOf(0x80|o.Channel, true), true
	case o.request.Mode() == ieee1284.RequestRLE && o.counted == 0:
		run := 1
		for run < min(len(data), longestRun) && data[run] == data[0] {
			run++
		}
		if run >= shortestRun {
			return part.SlotOf(byte(run-1), true), true
		}
	}
	return part.Slot(data[0]), true
}

// Sent implements [Sender]. A run leaves the outbox with its byte, not with its count.
func (o *Outbox) Sent() {
	s, _ := o.Next()
	switch {
	case s.IsCount():
		o.counted = int(byte(s)) + 1
	case s.Tagged():
		o.current = o.Channel
	default:
		o.remove(s, max(o.counted, 1))
	}
	o.flow.Note(part.Out, s)
}

func (o *Outbox) remove(s part.Slot, copies int) {
	o.counted = 0
	o.flow.Note(part.In, s)
	for range copies - 1 {
		o.flow.Note(part.In, s)
		o.flow.Note(part.Folded, s)
	}
	if o.sendingDeviceID() {
		o.idLeft = o.idLeft[copies:]
		return
	}
	o.messages[0] = o.messages[0][copies:]
	if len(o.messages[0]) == 0 {
		o.messages = o.messages[1:]
	}
	o.add(-copies)
	o.given += copies
	if o.total == 0 && o.padTo > 1 && o.request.IsECP() { // The ECP port standard's Appendix A.
		o.Post(make([]byte, (o.padTo-o.given%o.padTo)%o.padTo))
	}
}

// Suspend implements [Sender]. A count whose byte did not follow is sent again.
func (o *Outbox) Suspend() { o.counted = 0 }
