package bench

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/parts/part"
)

// This file works out the ops for what a user asks in one gesture, so that a part works as dropped.

// FreeName is name or, if that is taken, the first like it with a higher number.
func FreeName(name string, taken func(string) bool) string {
	stem := strings.TrimRight(name, "0123456789")
	for n := 2; taken(name); n++ {
		name = stem + strconv.Itoa(n)
	}
	return name
}

// Add is the op that puts a new part at pos, under a free name.
func (b *Bench) Add(t *part.Type, pos Pos) Op {
	name := FreeName(t.Prefix, func(name string) bool { return b.Part(name) != nil })
	return Op{Kind: OpAdd, Part: name, Text: fmt.Sprintf("{type: %s, pos: [%d, %d]}", t.Name, pos[0], pos[1])}
}

// Remove is the ops that take parts away. A shared bus such as a GPIB stays, if two of its devices do.
func (b *Bench) Remove(names ...string) (ops []Op) {
	for _, l := range b.Links {
		var leaving []string
		for _, e := range l.Ends {
			if slices.Contains(names, e.Part.Name) {
				leaving = append(leaving, e.String())
			}
		}
		// OpRemove itself keeps a processor's bus, and a cable never has two ends left.
		if len(leaving) > 0 && len(l.Ends)-len(leaving) >= 2 && !l.Ends[0].Port.OnProcessorBus() {
			ops = append(ops, Op{Kind: OpUnlink, Link: l.Name, Ends: leaving})
		}
	}
	for _, name := range names {
		ops = append(ops, Op{Kind: OpRemove, Part: name})
	}
	return ops
}

// Connect is the ops that link two ports, or the reason why they cannot be. On a bus, one port joins the other's
// link, and its chip gets a free address, line and channel.
func (b *Bench) Connect(from, to End) ([]Op, error) {
	if from.Part == to.Part {
		return nil, fmt.Errorf("%s cannot be linked to itself", from.Part.Name)
	}
	if err := checkFit([]End{from}, to, false); err != nil {
		if ops := b.connectByChangingRole(from, to); ops != nil {
			return ops, nil
		}
		return nil, err
	}
	fromLink, toLink := b.LinkAt(from.Part, from.Port.Name), b.LinkAt(to.Part, to.Port.Name)
	switch cable := from.Port.End.Family.Cable; {
	case fromLink != nil && fromLink == toLink:
		return nil, fmt.Errorf("%v and %v are linked already", from, to)
	case fromLink != nil && (cable || toLink != nil):
		return nil, fmt.Errorf("%v is already on %s", from, fromLink.Name)
	case toLink != nil && cable:
		return nil, fmt.Errorf("%v is already on %s", to, toLink.Name)
	case fromLink != nil:
		return b.extend(fromLink.Name, fromLink.Ends, to)
	case toLink != nil:
		return b.extend(toLink.Name, toLink.Ends, from)
	}
	if to.Port.End.Leads {
		from, to = to, from
	}
	name := from.Port.End.Family.LinkName
	if from.Port.OnProcessorBus() && from.Port.End.Leads {
		name = from.Part.Type.Slots.Link
	}
	name = FreeName(name, func(name string) bool { return b.Link(name) != nil })
	ops, err := b.extend(name, []End{from}, to)
	return append([]Op{{Kind: OpLink, Link: name, Ends: []string{from.String()}}}, ops...), err
}

// connectByChangingRole links two ports that do not fit, by changing the role of a part that has several. It returns nil if
// there is no such part.
func (b *Bench) connectByChangingRole(from, to End) []Op {
	for _, pair := range [][2]End{{from, to}, {to, from}} {
		e, other := pair[0], pair[1]
		v := e.Part.Type.Variation
		if v == nil {
			continue
		}
		for _, choice := range v.Param.Choices {
			t, _ := v.Pick(choice) // A declared choice.
			e.Port = t.Ports[slices.IndexFunc(t.Ports, func(p part.Port) bool { return p.Name == e.Port.Name })]
			if checkFit([]End{other}, e, false) != nil {
				continue
			}
			if ops, err := b.Connect(e, other); err == nil {
				return append([]Op{{Kind: OpSet, Part: e.Part.Name, Key: v.Param.Name, Text: choice}}, ops...)
			}
		}
	}
	return nil
}

// extend is the ops that add an end to a link, with a free address, line and channel for its part.
func (b *Bench) extend(link string, ends []End, e End) ([]Op, error) {
	if err := checkFit(ends, e, false); err != nil {
		return nil, err
	}
	ops := []Op{{Kind: OpLink, Link: link, Ends: []string{e.String()}}}
	if maxAddress := e.Port.End.Family.MaxAddress; maxAddress > 0 {
		return append(ops, pickAddress(e.Part, partsOf(ends), int64(maxAddress))...), nil
	}
	if !e.Port.OnProcessorBus() {
		return ops, nil
	}
	all := Link{Ends: append(slices.Clone(ends), e)}
	leader, _ := all.Leader()
	var settled []*Part
	for _, end := range all.Ends {
		chip := *end.Part
		if end.Part == leader.Part {
			continue
		}
		if end.Part == e.Part || e.Port.End.Leads { // The chip is new to this processor.
			chip.Settings = maps.Clone(chip.Settings)
			ops = append(ops, pickResources(&chip, leader.Part, settled)...)
		}
		settled = append(settled, &chip)
	}
	return ops, nil
}

// pickResources gives a chip the first of its present, default and spare values that nothing else on the bus has.
func pickResources(chip, processor *Part, others []*Part) (ops []Op) {
	for _, param := range chip.Type.Params {
		if len(param.Spare) == 0 || param.Name == part.ParamAddress {
			continue
		}
		present := defaultOn(processor, param)
		if given := child(chip.node, param.Name); !isNull(given) {
			present = given.Value
		}
		for _, candidate := range append([]string{present, defaultOn(processor, param)}, param.Spare...) {
			chip.Settings[param.Name], _ = param.Parse(candidate) // Each has been parsed or tested before.
			if isFree(chip, param.Name, processor, others) {
				if candidate != present {
					ops = append(ops, Op{Kind: OpSet, Part: chip.Name, Key: param.Name, Text: candidate})
				}
				break
			}
		}
	}
	return ops
}

func isFree(chip *Part, param string, processor *Part, others []*Part) bool {
	if param == part.ParamBase {
		if processor != nil {
			others = append(slices.Clone(others), processor)
		}
		return checkOverlap(chip.Type.Windows(chip.Settings), others) == nil
	}
	value := chip.Settings[param].Int
	return (processor == nil || slices.Contains(offered(processor, param), value)) &&
		!slices.ContainsFunc(others, func(o *Part) bool { return o.Settings[param].Int == value })
}

// pickAddress gives a device that joins a bus the first address, from its own upward, that no other has.
func pickAddress(device *Part, others []*Part, maxAddress int64) []Op {
	own, has := device.Settings[part.ParamAddress]
	taken := func(address int64) bool {
		return slices.ContainsFunc(others, func(o *Part) bool {
			theirs, has := o.Settings[part.ParamAddress]
			return has && theirs.Int == address
		})
	}
	if !has || !taken(own.Int) {
		return nil
	}
	address := own.Int
	for range maxAddress {
		address = address%maxAddress + 1 // Zero is left for a controller.
		if !taken(address) {
			return []Op{{Kind: OpSet, Part: device.Name, Key: part.ParamAddress, Text: strconv.FormatInt(address, 10)}}
		}
	}
	return nil
}
