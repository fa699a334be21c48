package gpib

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// This file finds a controller that gets the form of its commands wrong: their ATN, their polarity or their codes.

// addressingLength is the most bytes that address a device: UNL, a talker, a listener and a secondary address.
const addressingLength = 4

// sentByte is a byte on the bus, with when it was offered.
type sentByte struct {
	Octet
	at engine.Time
}

// bytesNumbered lists the bytes among the decoder's entries from one number up to another.
func (l reasoner) bytesNumbered(from, to int) (all []sentByte) {
	octets := l.d.Octets
	for i := max(from, octets.First()+1); i < min(to, octets.Len()); i++ {
		if o := Octet(octets.Entry(i).Value); o != 0 {
			all = append(all, sentByte{o, octets.Entry(i - 1).At})
		}
	}
	return all
}

// recentBytes lists the last bytes up to the end of a review.
func (l reasoner) recentBytes(r *explain.Review) []sentByte {
	end := l.d.Octets.Count(r.End)
	return l.bytesNumbered(end-explain.MaxScanEntries, end)
}

// blameAddressByte finds the byte with which p has meant to give a device a role, and says why it has not.
// unaddressed says that no other address has been given that role.
func (l reasoner) blameAddressByte(s *explain.Search, p *explain.Part, role string, unaddressed bool) bool {
	if l.MayBeDamaged() || s.StillRunning { // A faulty wire makes such bytes too.
		return false
	}
	const span = 2 * addressingLength // A byte takes two entries.
	now := l.d.Octets.Count(s.At)
	group, otherGroup, near := TAD, LAD, l.bytesNumbered(now-span, now)
	if role == "listen" { // The first byte that finds no listener may itself be meant as a command.
		group, otherGroup, near = LAD, TAD, l.bytesNumbered(now-span-1, now+span)
	}
	const groupAdvice = "Add 0x20 to an address for a listener, and 0x40 for a talker."
	near = slices.DeleteFunc(near, func(b sentByte) bool { return l.sourceAt(b.at) != p || b.Command() && b.at > s.At })
	unlistens := slices.ContainsFunc(near, func(b sentByte) bool { return !b.Command() && b.Byte() == UNL })
	atnUnused := explain.LastChange(l.Net, ATN, s.At) == 0
	for _, b := range slices.Backward(near) {
		for _, device := range l.Others(p) {
			own, known := addressOf(device, s.At)
			code, c := group+byte(own.Primary), l.By(p.Name, b.at, DIO)
			// A command has done its job if data has followed it, and is no slip if the right one has gone with it.
			wasMeant := slices.ContainsFunc(near, func(o sentByte) bool {
				if o.Command() {
					return o.Byte() == code
				}
				return o.at > b.at && o.at < s.At
			})
			lacksATN := !b.Command() && b.Byte() == code
			hasOtherRole := b.Command() && b.Byte() == otherGroup+byte(own.Primary)
			_, isNamed := commandNames[b.Byte()]
			switch {
			case !known:
				continue
			case lacksATN && (unlistens || atnUnused):
				s.Root(l.By(p.Name, b.at, ATN), "%s sends 0x%02X, %s's %s address, with ATN high, so it counts as data", p.Name, code, device.Name, role)
				s.Advice = "Assert ATN while sending commands, and release it for data."
			case b.Command() && b.Byte() == ^code:
				s.Root(c, "%s sends the command 0x%02X, where %s's %s address is 0x%02X: every bit is inverted", p.Name, b.Byte(), device.Name, role, code)
				s.Advice = "Pull a data line low for a 1."
			case b.Command() && int(b.Byte()) == own.Primary && !isNamed:
				s.Root(c, "%s sends the command 0x%02X, where %s's %s address is 0x%02X: that is its bare address", p.Name, b.Byte(), device.Name, role, code)
				s.Advice = groupAdvice
			case hasOtherRole && unaddressed && !wasMeant:
				s.Root(c, "%s sends the command 0x%02X, where %s's %s address is 0x%02X: talk and listen are swapped", p.Name, b.Byte(), device.Name, role, code)
				s.Advice = groupAdvice
			default:
				continue
			}
			s.MarkAsGuess()
			return true
		}
	}
	return false
}

// blameIFC finds that IFC has taken a role from a device, and that no command has been sent since.
func (l reasoner) blameIFC(s *explain.Search, role string) bool {
	rose := explain.LastChange(l.Net, IFC, s.At)
	_, _, commanded := l.d.lastOctet(s.At, Octet.Command)
	sender := l.holder(rose-2*engine.Nanosecond, IFC)
	clearedSince := commanded != 0 && commanded <= rose
	if !clearedSince || sender == nil || s.StillRunning {
		return false
	}
	had, listeners := l.d.addressed(commanded)
	if role == "listen" {
		had = listeners
	}
	if len(had) == 0 {
		return false
	}
	s.Root(l.By(sender.Name, rose, IFC), "%s has sent IFC since the last command, which unaddresses every device", sender.Name)
	s.Advice = "Address the device after IFC."
	return true
}

// findTextUnderATN finds a message that goes out as commands. Its end gives it away: no command is LF or CR, or has EOI.
func (l reasoner) findTextUnderATN(r *explain.Review) {
	if l.MayBeDamaged() || l.Missing&(DIO|ATN|EOI) != 0 {
		return
	}
	printable := 0
	for _, b := range l.recentBytes(r) {
		endsMessage := endsLine(b.Octet) || l.Net.At(b.at).Low(EOI)
		switch {
		case !b.Command():
			printable = 0
		case endsMessage && printable > addressingLength:
			s := r.Search(b.at)
			name := l.controllerName(s)
			s.Add(l.By(name, b.at, DIO), "a text that ends in %s goes out as commands, so no listener gets it", explain.ByteText(b.Byte()))
			s.Root(l.By(name, explain.LastChange(l.Net, ATN, b.at), ATN), "%s has not released ATN for it", cmp.Or(name, "the controller"))
			s.MarkAsGuess()
			r.Report(s, b.at, textAsCommands)
			return
		case explain.IsPrintable(b.Byte()):
			printable++
		default:
			printable = 0
		}
	}
}

// findUnconfiguredPoll finds a script that fails straight after a parallel poll which it has set no device up for.
func (l reasoner) findUnconfiguredPoll(r *explain.Review) {
	poll, _ := l.d.Polls.Before(r.End)
	empty := poll.Value&parallelPoll != 0 && byte(poll.Value) == 0
	failsOnPoll := empty && r.AnyFailed() && r.End-poll.At <= explain.ShortRest
	if !failsOnPoll || l.MayBeDamaged() || r.Horizon > 0 {
		return
	}
	for _, e := range explain.Between(l.d.Octets, explain.Origin, poll.At) {
		if Octet(e.Value).is(PPC) {
			return
		}
	}
	s := r.Search(poll.At)
	name := l.controllerName(s)
	if slices.ContainsFunc(l.Others(s.Part(name)), func(p *explain.Part) bool { return p.Processor != nil || p.Probe }) {
		return // Such a device may be configured locally.
	}
	s.Add(l.On(poll.At, DIO), "no device answers a parallel poll, just before a script fails")
	s.Root(l.By(name, poll.At, DIO), "%s has never sent PPC, so no device has a line to answer on", name)
	r.Report(s, poll.At, pollUnanswered)
}
