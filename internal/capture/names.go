package capture

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// vocabulary is what people call the wires of a bus. Its names are in lower case, with no polarity mark.
type vocabulary struct {
	bus, link    string // For --bus, and for a link that nothing else names.
	family       *bus.Family
	wires        engine.WireNames
	strobe, data uint64
	optional     uint64   // Wires that nobody misses.
	stems        []string // Of the data lines, the likeliest first.
	names        map[string]uint64
	// eppNames are common words, which mean wires only if the strobe goes by its EPP name.
	eppNames map[string]uint64
}

func spellings(all map[uint64]string) map[string]uint64 {
	names := map[string]uint64{}
	for wire, list := range all {
		for name := range strings.FieldsSeq(list) {
			names[name] = wire
		}
	}
	return names
}

var vocabularies = []*vocabulary{
	{
		bus: "gpib", link: "gpib", family: gpib.Family, wires: gpib.Wires, strobe: gpib.DAV, data: gpib.DIO,
		stems: []string{"dio", "di0", "d", "data", "db"},
		names: spellings(map[uint64]string{
			gpib.EOI: "eoi endoridentify", gpib.DAV: "dav datavalid", gpib.NRFD: "rfd notreadyfordata", gpib.NDAC: "dac notdataaccepted",
			gpib.IFC: "ifc interfaceclear", gpib.SRQ: "srq servicerequest", gpib.ATN: "atn attn attention", gpib.REN: "ren remoteenable",
		}),
	},
	{
		bus: "ieee1284", link: "cable", family: ieee1284.Family, wires: ieee1284.Wires, strobe: ieee1284.NStrobe, data: ieee1284.Data,
		optional: ieee1284.HostLogicHigh | ieee1284.PeripheralLogicHigh,
		stems:    []string{"d", "data", "pd", "ad", "dat", "pdata", "databit", "dio", "db"},
		names: spellings(map[uint64]string{
			ieee1284.NStrobe:   "strobe stb strb str strob datastrobe hostclk hostclock",
			ieee1284.NAutoFd:   "autofd autofeed autofeedxt autofdxt autolf autolinefeed linefeed afd alf hostbusy hostack dstrb datastb datastrb",
			ieee1284.NInit:     "init initialize initialise reverserequest reversereq revreq",
			ieee1284.NSelectIn: "selectin selin slctin slin selectprinter 1284active active1284 astrb addrstb addrstrb addrstrobe addressstrobe",
			ieee1284.NAck:      "ack acknowledge acknlg ptrclk periphclk periphclock",
			ieee1284.Busy:      "busy bsy ptrbusy periphack",
			ieee1284.PError:    "perror perr pe paperend paperout papererror paperempty pout ackdatareq ackreverse",
			ieee1284.Select:    "select sel slct selected selectout online xflag",
			ieee1284.NFault:    "fault error err dataavail periphrequest periphreq",

			ieee1284.HostLogicHigh: "hostlogichigh hlh", ieee1284.PeripheralLogicHigh: "peripherallogichigh periphlogichigh plh",
		}),
		eppNames: spellings(map[uint64]string{
			ieee1284.NStrobe: "write", ieee1284.Busy: "wait", ieee1284.NAck: "intr interrupt", ieee1284.NInit: "reset", ieee1284.NAutoFd: "datastrobe",
		}),
	},
}

// reading is what a channel's name says.
type reading struct {
	wire   uint64 // Or all the data lines, for one of them.
	stem   string
	number int  // Of a data line, as it is written.
	epp    bool // It is one of eppNames.
	// prefix is the words that are left, which tell one link's channels from another's.
	prefix string
	// doubt counts the words that had to be passed over.
	doubt int
}

var (
	nameWord = regexp.MustCompile(`[\pL\pN]+`)
	// aside is where a channel was clipped on, as in "STROBE (pin 1)" and "CH3: DAV".
	aside    = regexp.MustCompile(`\(.*\)|(?:^|[^\pL])(?:pin|ch|channel|probe)[ _]?\d+`)
	dataLine = regexp.MustCompile(`^(\pL+|di0)(\d{1,2})$`)
	marks    = strings.Fields("n l b bar not")
	fillers  = strings.Fields("i o io in out pin gpib hpib ieee ieee488 ieee1284 lpt pp par port bus host pc periph peripheral printer prn ptr")
)

// read understands a channel's name. Polarity marks say which level is asserted, and do not invert anything.
func (v *vocabulary) read(name string) (r reading, ok bool) {
	name = strings.ToLower(name)
	r, ok = v.readWords(name, nameWord.FindAllString(aside.ReplaceAllString(name, " "), -1))
	if ok && r.wire != v.data {
		return r, true
	}
	if inner, found := v.readWords(name, nameWord.FindAllString(name, -1)); found && (!ok || inner.wire != v.data) { // As in "D9 (DAV)".
		inner.prefix = ""
		return inner, true
	}
	return r, ok
}

// readWords finds the longest run of words that names a wire. A control line comes before a data line, since analysers
// call every channel D and a number.
func (v *vocabulary) readWords(name string, words []string) (best reading, ok bool) {
	const mostWords = 8
	if len(words) > mostWords {
		return best, false
	}
	for length := len(words); length > 0; length-- {
		for from := 0; from+length <= len(words); from++ {
			r, marked := v.lookUp(strings.Join(words[from:from+length], ""))
			if r.wire == 0 || ok && (best.wire != v.data || r.wire == v.data) {
				continue
			}
			var prefix []string
			for _, word := range slices.Concat(words[:from], words[from+length:]) {
				if slices.Contains(marks, word) {
					marked = true
					continue
				}
				r.doubt++
				if other, _ := v.lookUp(word); !slices.Contains(fillers, word) && (other.wire == 0 || other.wire != r.wire && other.wire != v.data) && strings.Trim(word, "0123456789") != "" {
					prefix = append(prefix, word)
				}
			}
			// The peripheral's Select is active high, so one with a mark is the host's.
			if v.family == ieee1284.Family && r.wire == ieee1284.Select && (marked || strings.ContainsAny(name, `#~!*\¬`) || name[0] == '/') {
				r.wire, r.doubt = ieee1284.NSelectIn, r.doubt+1
			}
			r.prefix = strings.Join(prefix, "_")
			best, ok = r, true
		}
	}
	return best, ok
}

// lookUp tries a word as it is, and then without a letter that marks its polarity.
func (v *vocabulary) lookUp(word string) (r reading, marked bool) {
	for i, w := range []string{word, strings.TrimPrefix(word, "n"), strings.TrimSuffix(word, "n"), strings.TrimPrefix(word, "not")} {
		if wire := v.names[w]; wire != 0 {
			return reading{wire: wire, stem: w}, i > 0
		}
		if wire := v.eppNames[w]; wire != 0 {
			return reading{wire: wire, stem: w, epp: true}, i > 0
		}
		if m := dataLine.FindStringSubmatch(w); m != nil && slices.Contains(v.stems, m[1]) {
			number, _ := strconv.Atoi(m[2])
			return reading{wire: v.data, stem: m[1], number: number}, i > 0
		}
	}
	return reading{}, false
}

// dataWire is the nth data line, from 0.
func (v *vocabulary) dataWire(n int) uint64 { return engine.Spread(v.data, 1<<n) }

func (v *vocabulary) nameOf(wire uint64) string { return v.wires.Of(wire)[0] }
