package multimeter

import (
	"fmt"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// The status byte.
const (
	questionableSummary = 0x08
	mav                 = 0x10
	esb                 = 0x20
	mss                 = 0x40
)

// The standard event status register.
const (
	operationComplete = 0x01
	queryError        = 0x04
	deviceError       = 0x08
	executionError    = 0x10
	commandError      = 0x20
	userRequest       = 0x40
	powerOn           = 0x80
)

const maxErrors = 20

// fault is an entry of the error queue.
type fault struct {
	code int
	text string
}

var (
	errDataType       = fault{-104, "Data type error"}
	errNotAllowed     = fault{-108, "Parameter not allowed"}
	errMissing        = fault{-109, "Missing parameter"}
	errUndefined      = fault{-113, "Undefined header"}
	errTriggerIgnored = fault{-211, "Trigger ignored"}
	errInitIgnored    = fault{-213, "Init ignored"}
	errDeadlock       = fault{-214, "Trigger deadlock"}
	errConflict       = fault{-221, "Settings conflict"}
	errNoMemory       = fault{531, "Insufficient memory"}
	errSecured        = fault{702, "Cal secured"}
	errSecureCode     = fault{703, "Invalid secure code"}
	errOutOfRange     = fault{-222, "Data out of range"}
	errIllegalValue   = fault{-224, "Illegal parameter value"}
	errStale          = fault{-230, "Data stale"}
	errTooMany        = fault{-350, "Too many errors"}
	errOverrun        = fault{-363, "Input buffer overrun"}
	errInterrupted    = fault{-410, "Query INTERRUPTED"}
	errUnterminated   = fault{-420, "Query UNTERMINATED"}
)

// event is the bit that an error sets, by its hundred.
func (f fault) event() byte {
	if f.code > 0 {
		return deviceError
	}
	return commandError >> (-f.code/100 - 1)
}

type status struct {
	events, eventEnable, serviceEnable, pollEnable byte
	errors                                         []fault
}

// advice is what to try for the errors that a wrong command does not explain.
var advice = map[fault]string{
	errUndefined:    "Check the command against the instrument's manual.",
	errInterrupted:  "Read each reply to its end before the next message.",
	errUnterminated: "Send a whole query that the instrument knows before each read.",
}

// fail queues an error, and reports it with the command that caused it, if one has.
func (m *meter) fail(f fault) {
	t := part.Trouble{Code: f.code, Text: f.text, Command: m.command, Advice: advice[f]}
	switch f {
	case errInterrupted:
		t.Text += fmt.Sprintf(": %s of the last reply had not been read", spell.Plural(m.bus.Waiting(), "byte"))
	case errUnterminated:
		t.Text += ": it was told to talk with nothing to say"
	}
	m.env.Trouble(t)
	m.queueError(f)
}

func (s *status) queueError(f fault) {
	s.events |= f.event()
	if len(s.errors) == maxErrors {
		s.errors[maxErrors-1] = errTooMany
	} else {
		s.errors = append(s.errors, f)
	}
}

func (s *status) popError() string {
	f := fault{0, "No error"}
	if len(s.errors) > 0 {
		f, s.errors = s.errors[0], s.errors[1:]
	}
	return fmt.Sprintf("%+d,%q", f.code, f.text)
}

// Status is the status byte without bit 6, which a serial poll and *STB? each fill in their own way.
func (m *meter) Status() (b byte) {
	if m.bus.Waiting() > 0 || len(m.answers) > 0 {
		b |= mav
	}
	if m.questionable&m.questionableEnable != 0 {
		b |= questionableSummary
	}
	if m.events&m.eventEnable != 0 {
		b |= esb
	}
	return b
}

func (m *meter) statusByte() byte {
	b := m.Status()
	if b&m.serviceEnable != 0 {
		b |= mss
	}
	return b
}

func (m *meter) IST() bool { return m.statusByte()&m.pollEnable != 0 }
