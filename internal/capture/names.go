package capture

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/buses"
)

// vocabulary is a bus's channel names, indexed for lookup.
type vocabulary struct {
	bus.Channels
	family          *bus.Family
	names, altNames map[string]uint64
	fillers         []string // Words that do not tell one link's channels from another's.
}

// spellings turns each wire's list of names into a wire for each name.
func spellings(all map[uint64]string) map[string]uint64 {
	names := map[string]uint64{}
	for wire, list := range all {
		for name := range strings.FieldsSeq(list) {
			names[name] = wire
		}
	}
	return names
}

// vocabulariesOf returns the vocabularies of the built-in buses, and of those in extra that can be captured.
func vocabulariesOf(extra []*bus.Family) (all []*vocabulary) {
	families := slices.Clone(buses.Captured)
	for _, f := range extra {
		if f.Capture != nil && !slices.Contains(families, f) {
			families = append(families, f)
		}
	}
	fillers := slices.Clone(commonFillers)
	for _, f := range families {
		fillers = append(fillers, f.Capture.Channels.Fillers...)
	}
	for _, f := range families {
		c := f.Capture.Channels
		all = append(all, &vocabulary{Channels: c, family: f, names: spellings(c.Names), altNames: spellings(c.AltNames), fillers: fillers})
	}
	return all
}

// nameMatch is the wire that a channel's name stands for.
type nameMatch struct {
	wire   uint64 // Or all the data lines, for one of them.
	stem   string
	number int  // Of a data line, as it is written.
	alt    bool // The name is one of [bus.Channels.AltNames].
	// prefix is the words that are left, which tell one link's channels from another's.
	prefix string
	// spareWords counts the words that had to be passed over. Of two names for a wire, the one with fewer wins.
	spareWords int
}

var (
	nameWord = regexp.MustCompile(`[\pL\pN]+`)
	// aside is where a channel was clipped on, as in "STROBE (pin 1)" and "CH3: DAV".
	aside         = regexp.MustCompile(`\(.*\)|(?:^|[^\pL])(?:pin|ch|channel|probe)[ _]?\d+`)
	wordStart     = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	vectorBit     = regexp.MustCompile(`^(.*)\[(\d{1,2})\]$`)
	dataLine      = regexp.MustCompile(`^(\pL+|di0)(\d{1,2})$`)
	polarityMarks = strings.Fields("n l b bar not")
	commonFillers = strings.Fields("i o io in out pad pin ieee port bus host pc periph peripheral")
)

// read understands a channel's name. Polarity marks say which level is asserted, and do not invert anything.
func (v *vocabulary) read(name string) (r nameMatch, ok bool) {
	r, ok = v.readPlain(name)
	if ok {
		return r, true
	}
	name = wordStart.ReplaceAllString(name, "${1}_$2")
	r, ok = v.readPlain(name)
	if ok {
		return r, true
	}
	// The number of a vector's bit may stand apart from its stem, as in data_o[3].
	m := vectorBit.FindStringSubmatch(name)
	if m == nil {
		return r, false
	}
	words := nameWord.FindAllString(m[1], -1)
	for i, word := range words {
		if slices.Contains(v.DataStems, strings.ToLower(word)) {
			words[i] += m[2]
			return v.readPlain(strings.Join(words, "_"))
		}
	}
	return r, false
}

// readPlain is read for a name whose words stand apart.
func (v *vocabulary) readPlain(name string) (r nameMatch, ok bool) {
	name = strings.ToLower(name)
	r, ok = v.readWords(name, nameWord.FindAllString(aside.ReplaceAllString(name, " "), -1))
	if ok && r.wire != v.Data {
		return r, true
	}
	if inner, found := v.readWords(name, nameWord.FindAllString(name, -1)); found && (!ok || inner.wire != v.Data) { // As in "D9 (DAV)".
		inner.prefix = ""
		return inner, true
	}
	return r, ok
}

// readWords finds the longest run of words that names a wire. A control line comes before a data line, since analysers
// call every channel D and a number.
func (v *vocabulary) readWords(name string, words []string) (best nameMatch, ok bool) {
	const mostWords = 8
	if len(words) > mostWords {
		return best, false
	}
	for length := len(words); length > 0; length-- {
		for from := 0; from+length <= len(words); from++ {
			r, marked := v.lookUp(strings.Join(words[from:from+length], ""))
			beatsBest := !ok || best.wire == v.Data && r.wire != v.Data
			if r.wire == 0 || !beatsBest {
				continue
			}
			var prefix []string
			for _, word := range slices.Concat(words[:from], words[from+length:]) {
				if slices.Contains(polarityMarks, word) {
					marked = true
					continue
				}
				r.spareWords++
				if v.namesLink(word, r.wire) {
					prefix = append(prefix, word)
				}
			}
			marked = marked || strings.ContainsAny(name, `#~!*\¬`) || name[0] == '/'
			if meant := v.IfMarked[r.wire]; meant != 0 && marked {
				r.wire = meant
				r.spareWords++
			}
			r.prefix = strings.Join(prefix, "_")
			best, ok = r, true
		}
	}
	return best, ok
}

// namesLink reports whether a spare word in the name of a wire's channel could tell one link from another.
func (v *vocabulary) namesLink(word string, wire uint64) bool {
	other, _ := v.lookUp(word)
	repeatsWire := other.wire == wire || other.wire == v.Data
	isNumber := strings.Trim(word, "0123456789") == ""
	return !repeatsWire && !isNumber && !slices.Contains(v.fillers, word)
}

// lookUp tries a word as it is, and then without a letter that marks its polarity.
func (v *vocabulary) lookUp(word string) (r nameMatch, marked bool) {
	for i, w := range []string{word, strings.TrimPrefix(word, "n"), strings.TrimSuffix(word, "n"), strings.TrimPrefix(word, "not")} {
		if wire := v.names[w]; wire != 0 {
			return nameMatch{wire: wire, stem: w}, i > 0
		}
		if wire := v.altNames[w]; wire != 0 {
			return nameMatch{wire: wire, stem: w, alt: true}, i > 0
		}
		if m := dataLine.FindStringSubmatch(w); m != nil && slices.Contains(v.DataStems, m[1]) {
			number, _ := strconv.Atoi(m[2])
			return nameMatch{wire: v.Data, stem: m[1], number: number}, i > 0
		}
	}
	return nameMatch{}, false
}

// dataWire is the nth data line, from 0.
func (v *vocabulary) dataWire(n int) uint64 { return engine.Spread(v.Data, 1<<n) }

func (v *vocabulary) nameOf(wire uint64) string { return v.family.Wires.Of(wire)[0] }
