package capture

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/spell"
)

// None in a map says that a wire has no channel.
const None = "none"

// busesFor returns the buses that the options leave open. A map's wires belong to one of them.
func busesFor(o Options) ([]*vocabulary, error) {
	buses := vocabulariesOf(o.Families)
	if o.Bus != "" {
		name := strings.Join(nameWord.FindAllString(strings.ToLower(o.Bus), -1), "")
		for _, v := range buses {
			if slices.Contains(v.family.Capture.Aliases, name) {
				name = v.family.ID
			}
		}
		i, err := spell.Find("bus", name, spell.Names(buses, func(v *vocabulary) string { return v.family.ID }))
		if err != nil {
			return nil, err
		}
		buses = buses[i : i+1]
	}
	for _, key := range slices.Sorted(maps.Keys(o.Map)) {
		fitting := slices.DeleteFunc(slices.Clone(buses), func(v *vocabulary) bool { return v.wiresOf(key, o.Map) == 0 })
		if len(fitting) == 0 {
			var wires []string
			for _, v := range buses {
				wires = append(wires, v.family.Wires...)
			}
			return nil, spell.Unknown("wire", key, wires)
		}
		buses = fitting
	}
	return buses, nil
}

// wiresOf returns the wires that a key of a map stands for. Its data lines count from 1 if the bus's do, or if the map has an eighth.
func (v *vocabulary) wiresOf(key string, all map[string]string) uint64 {
	if slices.Contains(v.DataStems, strings.ToLower(strings.TrimSpace(key))) {
		return v.Data
	}
	r, ok := v.read(key)
	if !ok || r.prefix != "" {
		return 0
	}
	if r.wire != v.Data {
		return r.wire
	}
	numbered := func(n int) bool {
		return slices.ContainsFunc(slices.Collect(maps.Keys(all)), func(other string) bool {
			o, _ := v.read(other)
			return o.wire == v.Data && o.number == n
		})
	}
	if !numbered(0) && (numbered(8) || v.countsFromOne(r.stem)) {
		r.number--
	}
	if r.number > 7 {
		return 0
	}
	return v.dataWire(r.number)
}

// countsFromOne reports whether any bus that is built in, or this one, numbers the data lines of a stem from 1.
func (v *vocabulary) countsFromOne(stem string) bool {
	return slices.ContainsFunc(vocabulariesOf([]*bus.Family{v.family}), func(o *vocabulary) bool {
		return o.DataFromOne && o.DataStems[0] == stem
	})
}

// applyMap puts on a link the channels that a user's map gives.
func (h *header) applyMap(l *Link, all map[string]string) error {
	v := l.vocabulary
	for _, key := range slices.Sorted(maps.Keys(all)) {
		wires := v.wiresOf(key, all)
		name := strings.TrimSpace(all[key])
		if wires&(l.wired()|l.none) != 0 {
			return fmt.Errorf("the map gives %s twice", v.nameOf(wires&(l.wired()|l.none)))
		}
		channels, err := h.findChannels(name, wires == v.Data)
		inverted := err != nil && strings.HasPrefix(name, "!")
		if inverted {
			channels, err = h.findChannels(name[1:], wires == v.Data)
		}
		if err != nil && (name == "" || strings.EqualFold(name, None)) {
			l.none |= wires
		} else if err != nil {
			return fmt.Errorf("%s: %w", printable(key), err)
		}
		for _, c := range channels {
			if i := slices.IndexFunc(l.probes, func(p probe) bool { return p.signal == c.signal }); i >= 0 {
				return fmt.Errorf("the map puts %s on both %s and %s", spell.Quote(c.name), v.nameOf(l.probes[i].wire), v.nameOf(wires))
			}
			l.probes = append(l.probes, probe{c, wires & -wires, inverted})
			wires &= wires - 1
		}
	}
	return nil
}

var channelRange = regexp.MustCompile(`^(.*?)(\d{1,4})(\]?) ?(?:\.\.|-|–) ?(?:.*?)(\d{1,4})\]?$`)

// findChannels looks up one channel or, for a byte, eight from the lowest bit up.
func (h *header) findChannels(name string, isByte bool) (found []channel, err error) {
	if !isByte {
		c, err := h.findOne(name)
		if err != nil {
			return nil, err
		}
		return []channel{c}, nil
	}
	stem, closing, from, step := name+"[", "]", 0, 1
	if m := bitRange.FindStringSubmatch(name); m != nil { // A slice of a vector, as in data[15:8].
		left, _ := strconv.Atoi(m[2])
		right, _ := strconv.Atoi(m[3])
		stem, from = m[1]+"[", min(left, right)
		if max(left, right) != from+7 {
			return nil, fmt.Errorf("%s is not eight channels", spell.Quote(name))
		}
	} else if m := channelRange.FindStringSubmatch(name); m != nil {
		to, _ := strconv.Atoi(m[4])
		from, _ = strconv.Atoi(m[2])
		stem, closing, step = m[1], m[3], cmp.Compare(to, from)
		if from+7*step != to || step == 0 {
			return nil, fmt.Errorf("%s is not eight channels", spell.Quote(name))
		}
	} else {
		from = h.lowestBit(name)
	}
	for n := range 8 {
		c, err := h.findOne(stem + strconv.Itoa(from+n*step) + closing)
		if err != nil {
			return nil, errors.Join(errors.New("it takes a vector, or a range such as D0..D7"), err)
		}
		found = append(found, c)
	}
	return found, nil
}

// lowestBit is the number of the lowest bit of the vectors that go by a name.
func (h *header) lowestBit(name string) int {
	var numbers []int
	for _, c := range h.channels {
		if m := vectorBit.FindStringSubmatch(c.path()); m != nil && strings.HasSuffix(strings.ToLower("."+m[1]), strings.ToLower("."+name)) {
			number, _ := strconv.Atoi(m[2])
			numbers = append(numbers, number)
		}
	}
	if numbers == nil {
		return 0
	}
	return slices.Min(numbers)
}

// findOne takes a name with as much of its scope as tells it from others: exactly, or else in any case and spacing,
// or else the number that ends it.
func (h *header) findOne(name string) (channel, error) {
	loose := func(s string) string { return strings.ToLower(strings.ReplaceAll(s, " ", "")) }
	wanted := loose(name)
	for _, matches := range []func(channel) bool{
		func(c channel) bool { return c.name == name || c.scope+"."+c.name == name },
		func(c channel) bool { return strings.HasSuffix(loose("."+c.scope+"."+c.name), "."+wanted) },
		func(c channel) bool {
			return slices.ContainsFunc([]string{"d", "ch", "channel"}, func(stem string) bool { return loose(c.name) == stem+wanted })
		},
	} {
		i := slices.IndexFunc(h.channels, matches)
		if i < 0 {
			continue
		}
		c := h.channels[i]
		isRival := func(o channel) bool { return o.signal != c.signal && matches(o) && !h.sameNet(c, o) }
		if j := slices.IndexFunc(h.channels, isRival); j >= 0 {
			o := h.channels[j]
			return c, fmt.Errorf("%s could be %s or %s", spell.Quote(name), spell.Quote(c.scope+"."+c.name), spell.Quote(o.scope+"."+o.name))
		}
		return c, nil
	}
	const shown = 40
	names := spell.Names(h.channels[:min(len(h.channels), shown)], func(c channel) string { return printable(c.name) })
	listed := strings.Join(names, ", ")
	if len(h.channels) > shown {
		listed += " and more"
	}
	return channel{}, fmt.Errorf("there is no channel %s; the file has %s", spell.Quote(name), listed)
}

// sameNet reports whether two channels of one name move alike, as a net does in each module that it passes through.
func (h *header) sameNet(a, b channel) bool {
	if a.name != b.name {
		return false
	}
	if h.namesakes == nil { // They are observed once for all the wires of a map.
		count := map[string]int{}
		for _, c := range h.channels {
			count[c.name]++
		}
		h.namesakes = h.observe(slices.DeleteFunc(slices.Clone(h.channels), func(c channel) bool { return count[c.name] < 2 }))
	}
	seen := h.namesakes
	if seen[a.signal] == nil || seen[b.signal] == nil {
		seen = h.observe([]channel{a, b})
	}
	known := func(c channel) history {
		return slices.DeleteFunc(slices.Clone(seen[c.signal]), func(e edge) bool { return e.level == unknown })
	}
	first, second := known(a), known(b)
	// Two that never move are one net only if one's scope is within the other's.
	nested := strings.HasPrefix(a.scope+".", b.scope+".") || strings.HasPrefix(b.scope+".", a.scope+".")
	return slices.Equal(first, second) && (len(first) > 1 || nested)
}
