package multimeter

import (
	"math"
	"strings"

	"github.com/strobe/strobe/engine"
)

const (
	memorySize = 512
	maxCount   = 50_000
	// maxBacklog is how many bytes of a READ? may wait unread before measuring pauses.
	maxBacklog = 4096
)

func (m *meter) abort() {
	m.trigger, m.streaming, m.paused = idle, false, false
	m.sampleTimer.Cancel()
}

// Trigger starts one trigger's samples, whether or not INITiate has armed the meter.
func (m *meter) Trigger() {
	switch {
	case m.trigger == measuring, m.trigger == armed && m.source == "EXT":
		m.fail(errTriggerIgnored)
	case m.trigger == idle:
		m.memory, m.triggersLeft = nil, 1
		m.startSamples()
	default:
		m.startSamples()
	}
	m.update()
}

func (m *meter) initiate() {
	switch {
	case m.trigger != idle:
		m.fail(errInitIgnored)
	case m.storing && m.samples*m.triggers > memorySize:
		m.fail(errNoMemory)
	default:
		m.memory, m.triggersLeft = nil, m.triggers
		m.arm()
	}
}

// read sends each reading as it is taken, so the memory does not limit their number.
func (m *meter) read() {
	if m.source == "BUS" {
		m.fail(errDeadlock)
		return
	}
	m.abort()
	m.memory, m.triggersLeft, m.streaming = nil, m.triggers, true
	m.arm()
}

func (m *meter) arm() {
	m.trigger = armed
	if m.source == "IMM" {
		m.startSamples()
	}
}

func (m *meter) startSamples() {
	m.trigger, m.samplesLeft = measuring, m.samples
	m.startSample()
}

// triggerDelay is the seconds before each sample. The automatic delay is 0 here.
func (m *meter) triggerDelay() float64 {
	if m.autoDelay {
		return 0
	}
	return m.delay
}

func (m *meter) startSample() {
	wait := engine.Time(float64(m.env.Settings.Time("aperture")) * m.setupOf(m.function).apertures)
	wait += engine.Time(m.triggerDelay() * float64(engine.Second))
	if m.samples*m.triggers > 1 { // An endless series must let time pass.
		wait = max(wait, engine.Microsecond)
	}
	m.paused = m.streaming && m.bus.Waiting() > maxBacklog
	if !m.paused {
		m.sampleTimer.After(wait)
	}
}

func (m *meter) measured() {
	v := m.calculate(m.reading())
	m.lastReading = m.showReading(v)
	if m.storing && len(m.memory) < memorySize {
		m.memory = append(m.memory, scientific(v))
	}
	if m.streaming {
		m.answers = append(m.answers, scientific(v))
	}
	m.samplesLeft--
	if m.samplesLeft == 0 {
		m.triggersLeft--
	}
	if m.streaming && m.triggersLeft > 0 {
		m.bus.Say(strings.Join(m.answers, ";")+",", false)
		m.answers = nil
	}
	switch {
	case m.samplesLeft > 0:
		m.startSample()
	case m.triggersLeft > 0:
		m.arm()
	default:
		m.trigger, m.streaming = idle, false
	}
	m.execute()
	m.update()
}

func (m *meter) fetch() {
	if len(m.memory) == 0 {
		m.fail(errStale)
	} else {
		m.answers = append(m.answers, strings.Join(m.memory, ","))
	}
}

func (m *meter) setSource(arg string) {
	if source, ok := m.choose(arg, "BUS", "IMMediate", "EXTernal"); ok {
		m.source = source
	}
}

func (m *meter) setTriggerCount(arg string) {
	if matches(arg, "INFinite") || matches(arg, "INFinity") {
		m.triggers = overload // SCPI's infinity, from which taking 1 changes nothing.
	} else if v, ok := m.number(arg, 1, maxCount); ok {
		m.triggers = math.Round(v)
	}
}
