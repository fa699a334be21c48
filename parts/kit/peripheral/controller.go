package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
)

// Controller is a chip whose firmware stands between the link and the data. The chip may announce data before
// firmware has supplied it, so the link waits for the data. A chip is also told of more events than a finished product.
type Controller interface {
	// Requests is what nDataAvail and nPeriphRequest tell the host. In EPP, [Device.Status] has those lines.
	Requests() bool
	// Answers is told of an EPP cycle, and reports whether event 58 may come. The link asks again at each [Link.Step].
	Answers(Cycle) bool
	Notice(Notice)
}

// Notice is something that a [Controller] is told of.
type Notice uint8

// Notices.
const (
	Reversed     Notice = iota // Event 40. [Sender.Suspend] is called at the turn back to forward.
	HostTimedOut               // Sent just before [Aborted].
	Interrupted                // Event 70.
	DataDriven
	DataReleased
)

// Manual is the levels of a port that firmware drives itself, in manual mode.
type Manual struct {
	On     bool
	Status uint64 // All five lines.
	Drives bool   // Data is on the data lines.
	Data   byte
}

// SetManual takes the lines from the link, from when it is next at rest in compatibility mode, or gives them back.
func (l *Link) SetManual(m Manual) {
	if l.InManual() && !m.On {
		l.releaseData()
		l.tap.Put(ieee1284.NAck, true)
	}
	l.manual = m
}

// InManual reports whether firmware has the lines.
func (l *Link) InManual() bool { return l.manual.On && l.state == annexb.CompatIdle }

func (l *Link) driveManual() {
	l.tap.Drive(StatusLines|ieee1284.Busy|ieee1284.NAck, l.manual.Status)
	if l.manual.Drives {
		l.putData(l.manual.Data)
	} else {
		l.releaseData()
	}
}

// SetHostTimeout changes [Link.HostTimeout], for a wait that is under way too.
func (l *Link) SetHostTimeout(d engine.Time) {
	l.HostTimeout = d
	l.watchdog.Cancel()
	if d != 0 && annexb.HostMustAnswer[l.state] {
		l.watchdog.Set(max(l.since+d, l.scope.Now()))
	}
}

// ShowUserLines drives EPP's three user-defined lines now, and not only from the first cycle on.
func (l *Link) ShowUserLines() {
	if l.InEPP() {
		l.showRequest()
	}
}

// StateNumber is the place of the link's state in the list of states. It stands for a chip's test outputs.
func (l *Link) StateNumber() byte { return byte(l.state) }

func (l *Link) notify(n Notice) {
	if l.controller != nil {
		l.controller.Notice(n)
	}
}

func (l *Link) putData(b byte) {
	l.tap.Drive(ieee1284.Data, ieee1284.Byte(b))
	l.notify(DataDriven)
}

func (l *Link) releaseData() {
	l.tap.Release(ieee1284.Data)
	l.notify(DataReleased)
}

// requests reports whether the host is to be told that there is data.
func (l *Link) requests() bool {
	if l.controller != nil {
		return l.controller.Requests()
	}
	return l.hasData()
}
