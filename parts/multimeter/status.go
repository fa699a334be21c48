package multimeter

import (
	"fmt"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// The status byte.
const (
	questionableSummary = 0x08
	mav                 = 0x10 // Message available.
	esb                 = 0x20 // Event status summary.
	mss                 = 0x40 // Master summary status.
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

// scpiError is an entry of the error queue.
type scpiError struct {
	code int
	text string
}

var (
	errDataType       = scpiError{-104, "Data type error"}
	errNotAllowed     = scpiError{-108, "Parameter not allowed"}
	errMissing        = scpiError{-109, "Missing parameter"}
	errUndefined      = scpiError{-113, "Undefined header"}
	errTriggerIgnored = scpiError{-211, "Trigger ignored"}
	errInitIgnored    = scpiError{-213, "Init ignored"}
	errDeadlock       = scpiError{-214, "Trigger deadlock"}
	errConflict       = scpiError{-221, "Settings conflict"}
	errNoMemory       = scpiError{531, "Insufficient memory"}
	errSecured        = scpiError{702, "Cal secured"}
	errSecureCode     = scpiError{703, "Invalid secure code"}
	errOutOfRange     = scpiError{-222, "Data out of range"}
	errIllegalValue   = scpiError{-224, "Illegal parameter value"}
	errStale          = scpiError{-230, "Data stale"}
	errTooMany        = scpiError{-350, "Too many errors"}
	errOverrun        = scpiError{-363, "Input buffer overrun"}
	errInterrupted    = scpiError{-410, "Query INTERRUPTED"}
	errUnterminated   = scpiError{-420, "Query UNTERMINATED"}
)

// event is the bit that an error sets: from commandError for -1xx down to queryError for -4xx.
func (f scpiError) event() byte {
	if f.code > 0 {
		return deviceError
	}
	return commandError >> (-f.code/100 - 1)
}

type status struct {
	events, eventEnable, serviceEnable, pollEnable byte
	errors                                         []scpiError
}

// advice is what to try for the errors that a wrong command does not explain.
var advice = map[scpiError]string{
	errUndefined:    "Check the command against the instrument's manual.",
	errInterrupted:  "Read each reply to its end before the next message.",
	errUnterminated: "Send a whole query that the instrument knows before each read.",
}

// fail queues an error, and reports it with the command that caused it, if one has.
func (m *meter) fail(f scpiError) {
	t := part.Trouble{Code: f.code, Text: f.text, Command: m.currentUnit, Advice: advice[f]}
	switch f {
	case errInterrupted:
		t.Text += fmt.Sprintf(": %s of the last reply had not been read", spell.Plural(m.bus.Waiting(), "byte"))
	case errUnterminated:
		t.Text += ": it was told to talk with nothing to say"
	}
	m.env.Trouble(t)
	m.queueError(f)
}

func (s *status) queueError(f scpiError) {
	s.events |= f.event()
	if len(s.errors) == maxErrors {
		s.errors[maxErrors-1] = errTooMany
	} else {
		s.errors = append(s.errors, f)
	}
}

func (s *status) popError() string {
	f := scpiError{0, "No error"}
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
