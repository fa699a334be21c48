package bridge

import (
	"bufio"
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/controller"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

const (
	maxPrologixLine = 1 << 20
	escape          = 0x1B

	version      = "Prologix GPIB-ETHERNET Controller version 01.06.06.00"
	unrecognized = "Unrecognized command"
	restartTime  = 5 * engine.Second
)

var prologixProtocol = &protocol{
	name: "Prologix", partTypes: []string{controller.Type.Name}, newDevice: newAdapter, refusal: "Error: %v\r\n", dropsOldClient: true,
	readLine: func(in *bufio.Reader) ([]byte, error) {
		escaped := false
		return readUntil(in, maxPrologixLine, func(b byte) bool {
			ends := !escaped && (b == '\r' || b == '\n')
			escaped = !escaped && b == escape
			return ends
		})
	},
}

// setting is a number that a command of its name sets, or reports.
type setting struct {
	least, most, initial int
	deviceMode           bool // The command exists only in device mode.
}

var settings = map[string]setting{
	"mode": {most: 1, initial: 1}, "auto": {most: 1}, "eoi": {most: 1, initial: 1}, "savecfg": {most: 1, initial: 1},
	"eos": {most: 3, initial: 3}, "eot_enable": {most: 1}, "eot_char": {most: 255},
	"read_tmo_ms": {least: 1, most: 3000, initial: 200},
	"lon":         {most: 1, deviceMode: true}, "status": {most: 255, deviceMode: true},
}

// adapter is a Prologix GPIB-ETHERNET. Its settings outlast a client, as the real one's do.
type adapter struct {
	*scriptProxy
	values  map[string]int
	address gpib.Address
	sawEOI  bool // The last byte on the bus came with EOI.
	reply   []byte
}

func newAdapter(s *scriptProxy) device {
	p := &adapter{scriptProxy: s, values: map[string]int{}, address: firstInstrument(s)}
	for name, declared := range settings {
		p.values[name] = declared.initial
	}
	s.bridge.Run.Views[s.part.Name].Cables["port"].Watch(func(_ engine.Time, l engine.Levels) {
		if wires := gpib.Asserted(l); wires&(gpib.DAV|gpib.NDAC) == gpib.DAV|gpib.NDAC {
			p.sawEOI = wires&gpib.EOI != 0
		}
	})
	return p
}

// firstInstrument is the address that data goes to until a client sends ++addr.
func firstInstrument(s *scriptProxy) gpib.Address {
	b := s.bridge.bench
	if l := b.LinkAt(b.Part(s.part.Name), "port"); l != nil {
		for _, e := range l.Ends {
			if _, ok := e.Part.Settings[part.ParamAddress]; ok && e.Part.Type.Name != s.part.Type.Name {
				return instrument.AddressOf(e.Part.Settings)
			}
		}
	}
	return gpib.Address{Primary: 1, Secondary: gpib.NoSecondary}
}

func (p *adapter) powerOn() {
	p.delayTo(warmUp / 2)
	p.takeCharge()
}

func (p *adapter) leave() {}

func (p *adapter) inCharge() bool { return p.values["mode"] == 1 }

func (p *adapter) addReply(value any) { p.reply = fmt.Appendf(p.reply, "%v\r\n", value) }

func (p *adapter) answer(line []byte) (reply []byte, hangUp bool) {
	p.reply = nil
	command, isCommand := bytes.CutPrefix(line, []byte("++"))
	words := strings.Fields(string(command))
	switch {
	case !isCommand:
		p.send(unescape(line))
	case slices.Equal(words, []string{"rst"}):
		p.delayTo(p.bridge.now() + restartTime)
		p.takeCharge()
		return nil, true
	case len(words) == 0 || !p.runCommand(words[0], words[1:]):
		p.addReply(unrecognized)
	}
	return p.reply, false
}

// unescape drops each ESC and + that no ESC precedes.
func unescape(line []byte) (data []byte) {
	escaped := false
	for _, b := range line {
		if escaped || b != escape && b != '+' {
			data = append(data, b)
		}
		escaped = !escaped && b == escape
	}
	return data
}

// runCommand runs a command, and reports whether the name and arguments are valid.
func (p *adapter) runCommand(name string, args []string) bool {
	if declared, ok := settings[name]; ok {
		if declared.deviceMode && p.inCharge() {
			return false
		}
		return p.set(name, declared, args)
	}
	if run, ok := busCommands[name]; ok {
		return p.inCharge() && run(p, args)
	}
	switch {
	case name == "addr" && len(args) > 0:
		to, ok := p.oneAddress(args)
		if ok {
			p.address = to
		}
		return ok
	case len(args) > 0:
		return false
	case name == "addr" && p.address.Secondary == gpib.NoSecondary:
		p.addReply(p.address.Primary)
	case name == "addr":
		p.addReply(fmt.Sprint(p.address.Primary, int(gpib.SAD)+p.address.Secondary))
	case name == "ver":
		p.addReply(version)
	case name == "help":
		names := slices.Concat(slices.Collect(maps.Keys(settings)), slices.Collect(maps.Keys(busCommands)), []string{"addr", "help", "rst", "ver"})
		slices.Sort(names)
		p.addReply("++" + strings.Join(names, "\r\n++"))
	default:
		return false
	}
	return true
}

func (p *adapter) set(name string, declared setting, args []string) bool {
	if len(args) == 0 {
		p.addReply(p.values[name])
		return true
	}
	n, ok := decimal(args[0], declared.least, declared.most)
	if !ok || len(args) > 1 {
		return false
	}
	if name == "mode" && n == 0 && p.inCharge() {
		p.call(`print("device mode is not modelled: the adapter stays off the bus until ++mode 1")`)
	}
	p.values[name] = n
	return true
}

func decimal(word string, least, most int) (int, bool) {
	n, err := strconv.Atoi(word)
	return n, err == nil && n >= least && n <= most
}

// secondary reads a secondary address as the manual writes it, from 96 up.
func secondary(word string) (int, bool) {
	n, ok := decimal(word, int(gpib.SAD), int(gpib.SAD)+gpib.MaxAddress)
	return n - int(gpib.SAD), ok
}

// oneAddress reads PAD [SAD], and with no words gives the present address. pyvisa-py counts SAD from 0.
func (p *adapter) oneAddress(args []string) (a gpib.Address, ok bool) {
	if len(args) == 0 {
		return p.address, true
	}
	a.Secondary = gpib.NoSecondary
	a.Primary, ok = decimal(args[0], 0, gpib.MaxAddress)
	if !ok || len(args) == 1 {
		return a, ok
	}
	a.Secondary, ok = secondary(args[1])
	if !ok {
		a.Secondary, ok = decimal(args[1], 0, gpib.MaxAddress)
	}
	return a, ok && len(args) == 2
}
