package explain

import (
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// longestPattern is the most bytes that can be searched for.
const longestPattern = 64

// Transfer is one byte on a cable or a GPIB, before any expansion, or one cycle on a processor's bus.
type Transfer struct {
	Index int         `json:"index"`
	At    engine.Time `json:"at,string"` // When it was latched.
	Hex   string      `json:"hex"`
	Text  string      `json:"text"`  // Its data as letters, with a dot for what cannot be shown; empty if it is no data.
	Label string      `json:"label"` // "128 × FF", "listen 22", "write ecr".
	// Mode, Dir and What are as `strobe run --transfers` has them. A cycle has only What: read, write, dma or vector.
	Mode string `json:"mode,omitempty"`
	Dir  string `json:"dir,omitempty"`
	What string `json:"what"`
	End  bool   `json:"end,omitempty"`
}

// Transfers is a link's transfers, numbered from 0.
type Transfers struct {
	carrier // Of a processor's bus too, with its cycles for octets.
	// First is the oldest that the trace still holds, and Len counts all so far.
	First, Len int
	extra      int // The handshakes that were begun and given up.
}

// Transfers is those of a link as the run now stands. There are none for a name that is no link's.
func (s Story) Transfers(link string) Transfers {
	l := s.Bench.Link(link)
	c, ok := s.carrierOf(l)
	switch {
	case l == nil:
		c.octets = s.Run.Sim.Trace.Column("", "")
	case !ok:
		c = carrier{Story: s, link: l, octets: s.Run.Buses[link].Decoder.Cycles}
	}
	t := Transfers{carrier: c}
	t.extra, t.Len = t.givenUp(c.octets.Len()), t.among(c.octets.Len())
	if first := c.octets.First(); first > 0 {
		t.First = t.among(t.ending(first+1, 1)+1) - 1
	}
	return t
}

func (t Transfers) givenUp(entries int) int {
	return int(tally{t.octets, "given up", func(to *sums, before, e engine.Entry) {
		if before.Value == 0 && e.Value == 0 && before.At != 0 {
			to[0]++
		}
	}}.upTo(entries)[0])
}

// among counts the transfers in so many entries. Each has one as it begins and one as it ends.
func (t Transfers) among(entries int) int { return (entries - t.givenUp(entries)) / 2 }

// ending is the nearest entry, going one way, that ends a transfer.
func (t Transfers) ending(entry, step int) int {
	for e, ok := entryOf(t.octets, entry); ok && e.Value == 0; e, ok = entryOf(t.octets, entry) {
		entry += step
	}
	return entry
}

func (t Transfers) entry(index int) int {
	least := max(2*index+1, t.octets.First()+1)
	return t.ending(least+sort.Search(min(t.extra, t.octets.Len()-least), func(i int) bool { return t.among(least+i+1) > index }), 1)
}

// At is the transfer that is under way at a time, or else the last before it. It is less than First if there is none.
func (t Transfers) At(at engine.Time) int {
	entry := t.ending(min(spanAt(t.octets, at), t.octets.Len()-1), -1)
	if entry <= t.octets.First() {
		return t.First - 1
	}
	return t.among(entry+1) - 1
}

// Page is up to n transfers from an index on.
func (t Transfers) Page(from, n int) (page []Transfer) {
	from, n = max(from, t.First), n+min(from-t.First, 0)
	if from >= t.Len {
		return nil
	}
	for entry := t.entry(from); len(page) < n && entry < t.octets.Len(); entry = t.ending(entry+1, 1) {
		x := t.describe(entry)
		x.Index = from + len(page)
		page = append(page, x)
	}
	return page
}

func (t Transfers) describe(entry int) Transfer {
	if t.cable == nil && t.gpib == nil {
		c, _ := t.cycleAt(t.link, entry)
		return c.describe()
	}
	w, _ := t.byteAt(entry)
	x := Transfer{At: w.end, Hex: fmt.Sprintf("%02X", w.value), Mode: w.mode, What: w.what, End: t.gpib != nil && gpib.Octet(w.octet).End()}
	x.Label, _ = w.labels()
	if w.copies > 0 {
		x.Text = letter(w.value)
	}
	if t.cable != nil {
		x.Dir = map[bool]string{false: "forward", true: "reverse"}[w.reverse]
	}
	return x
}

func (c busByte) describe() Transfer {
	x := Transfer{At: c.end, Hex: c.Hex()}
	switch c.Kind() {
	case cpu.Read:
		x.What, x.Label = "read", "read "+c.place()
	case cpu.Write:
		x.What, x.Label = "write", "write "+c.place()
	case cpu.DMAIn:
		x.What, x.Label = "dma", fmt.Sprintf("DMA %d in", c.Address())
	case cpu.DMAOut:
		x.What, x.Label = "dma", fmt.Sprintf("DMA %d out", c.Address())
	default:
		x.What, x.Label = "vector", fmt.Sprintf("vector of line %d", c.Address())
	}
	for ; c.lane < c.Size(); c.lane++ {
		x.Text += letter(c.value())
	}
	return x
}

func letter(b byte) string {
	if b < ' ' || b > '~' {
		return "·"
	}
	return string(rune(b))
}

var hexBytes = regexp.MustCompile(`^(?i)(?:0x(?:[0-9a-f]{2})+|(?:0x)?[0-9a-f]{2}(?:[ ,]+(?:0x)?[0-9a-f]{2})+)$`)

// ParsePattern reads what is to be searched for: bytes in hex ("1B 40", "0x1B"), or else text, in which \n, \r and
// \x1B stand for their bytes. Quotes make it text.
func ParsePattern(typed string) (pattern []byte, err error) {
	if text := strings.TrimSpace(typed); hexBytes.MatchString(text) {
		pattern, err = hex.DecodeString(strings.NewReplacer("0x", "", " ", "", ",", "").Replace(strings.ToLower(text)))
	} else {
		if len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
			typed = text[1 : len(text)-1]
		}
		if unescaped, err := strconv.Unquote(`"` + strings.ReplaceAll(typed, `"`, `\"`) + `"`); err == nil {
			typed = unescaped
		}
		pattern = []byte(typed)
	}
	switch {
	case len(pattern) == 0:
		return nil, errors.New("type text, or bytes in hex such as 1B 40")
	case len(pattern) > longestPattern:
		return nil, errors.New("a search is for at most " + spell.Plural(longestPattern, "byte"))
	}
	return pattern, err
}

// Find is the first transfer after an index, or the last before it, at which a pattern starts: either in the bytes
// as they crossed, or in the data alone with its runs expanded.
func (t Transfers) Find(pattern []byte, index int, backward bool) (int, bool) {
	if t.Len == t.First || len(pattern) == 0 {
		return 0, false
	}
	entry, step := t.octets.First()+1, 1
	switch {
	case backward && index <= t.First:
		return 0, false
	case backward:
		entry, step = t.entry(min(index, t.Len)-1), -1
	case index >= t.Len:
		return 0, false
	case index >= t.First:
		entry = t.entry(index) + 1
	}
	for ; entry > t.octets.First() && entry < t.octets.Len(); entry += step {
		if value := t.octets.Entry(entry).Value; value != 0 && t.starts(pattern, entry, value) {
			return t.among(entry+1) - 1, true
		}
	}
	return 0, false
}

// contents is the bytes of an entry, low first, and how often they count as data.
func (t Transfers) contents(value uint64) (bytes uint32, size, copies int) {
	if c := cpu.Cycle(value); t.cable == nil && t.gpib == nil {
		if c.IsDMA() {
			copies = 1
		}
		return c.Data(), c.Size(), copies
	}
	b, copies := t.payload(value)
	return uint32(b), 1, copies
}

func (t Transfers) starts(pattern []byte, entry int, value uint64) bool {
	bytes, size, copies := t.contents(value)
	for lane := range size {
		if byte(bytes>>(8*lane)) != pattern[0] {
			continue
		}
		if t.spells(pattern, entry, lane, false) {
			return true
		}
		// The pattern may start at any copy of a run, so long as it starts with that many.
		for n := 1; n <= min(copies, len(pattern)) && pattern[n-1] == pattern[0]; n++ {
			if t.spells(pattern, entry, lane+copies-n, true) {
				return true
			}
		}
	}
	return false
}

// spells reports whether the bytes from an entry on, less the first few, begin with a pattern.
func (t Transfers) spells(pattern []byte, entry, skip int, expanded bool) bool {
	for end := min(entry+reach, t.octets.Len()); entry < end; entry = t.ending(entry+1, 1) {
		bytes, size, copies := t.contents(t.octets.Entry(entry).Value)
		if !expanded {
			copies = 1
		}
		for i := skip; i < size*copies; i++ {
			if byte(bytes>>(8*(i%size))) != pattern[0] {
				return false
			}
			pattern = pattern[1:]
			if len(pattern) == 0 {
				return true
			}
		}
		skip = 0
	}
	return false
}
