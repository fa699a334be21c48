package capture

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"github.com/strobe/strobe/engine"
)

const (
	// maxSessionSamples keeps a session within what PulseView holds with ease.
	maxSessionSamples = 200_000_000
	sessionChunk      = 4 << 20
)

// sessionPeriods lists the sample periods of common analysers, from 100 MHz down.
var sessionPeriods = func() (all []engine.Time) {
	for decade := 10 * engine.Nanosecond; decade < engine.Second; decade *= 10 {
		all = append(all, decade, 2*decade, 5*decade)
	}
	return all
}()

// Session gathers a net's changes, to write them as a sigrok session. Z and X are written as 1, as the parts read them.
type Session struct {
	wires   []string
	times   []engine.Time
	samples []uint32
}

// NewSession starts with some levels, of a net of up to 32 wires.
func NewSession(wires []string, first engine.Levels) *Session {
	s := &Session{wires: wires[:min(len(wires), 32)]}
	s.Add(0, first)
	return s
}

// Add takes the levels from a time on.
func (s *Session) Add(at engine.Time, l engine.Levels) {
	if n := len(s.times) - 1; n >= 0 && s.times[n] == at {
		s.times, s.samples = s.times[:n], s.samples[:n]
	}
	s.times, s.samples = append(s.times, at), append(s.samples, uint32(l.Ones|l.Unknown))
}

// Period is the longest time between samples that keeps the edges in order. If the run is too long for that, the period is
// longer, and coarse is true.
func (s *Session) Period() (period engine.Time, coarse bool) {
	shortest := engine.Microsecond
	for i := 2; i < len(s.times); i++ {
		shortest = min(shortest, s.times[i]-s.times[i-1])
	}
	i := 0
	for sessionPeriods[i+1] <= shortest {
		i++
	}
	for i+1 < len(sessionPeriods) && s.end()/sessionPeriods[i] > maxSessionSamples {
		i++
		coarse = true
	}
	return sessionPeriods[i], coarse
}

// end is a little after the last change.
func (s *Session) end() engine.Time {
	last := s.times[len(s.times)-1]
	return last + last/100 + 10*engine.Microsecond
}

// Write makes the file.
func (s *Session) Write(w io.Writer) error {
	period, _ := s.Period()
	unit := (len(s.wires) + 7) / 8
	var metadata strings.Builder
	fmt.Fprintf(&metadata, "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes=%d\nsamplerate=%d\ntotal analog=0\n",
		len(s.wires), engine.Second/period)
	for i, wire := range s.wires {
		fmt.Fprintf(&metadata, "probe%d=%s\n", i+1, wire)
	}
	fmt.Fprintf(&metadata, "unitsize=%d\n", unit)

	archive := zip.NewWriter(w)
	var err error
	add := func(name string, data []byte) {
		var member io.Writer
		if err == nil {
			member, err = archive.Create(name)
		}
		if err == nil {
			_, err = member.Write(data)
		}
	}
	add("version", []byte("2"))
	add("metadata", []byte(metadata.String()))
	chunk, chunks, next := make([]byte, 0, sessionChunk), 0, 0
	var sample [4]byte
	for at, end := engine.Time(0), s.end(); at <= end && err == nil; at += period {
		for ; next < len(s.times) && s.times[next] <= at; next++ {
			binary.LittleEndian.PutUint32(sample[:], s.samples[next])
		}
		chunk = append(chunk, sample[:unit]...)
		if len(chunk)+unit > sessionChunk || at+period > end {
			chunks++
			add(fmt.Sprint("logic-1-", chunks), chunk)
			chunk = chunk[:0]
		}
	}
	if err != nil {
		return err
	}
	return archive.Close()
}
