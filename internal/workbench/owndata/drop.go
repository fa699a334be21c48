// Package owndata puts a user's file on the bench so that it is sent, and says how well it compresses.
package owndata

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/picture"
	"github.com/strobe/strobe/parts/custom"
	"github.com/strobe/strobe/parts/part"
)

// timePerByte is more than a byte takes by the slowest driver, which polls, or at the plotter's usual speed.
const timePerByte = 60 * engine.Microsecond

// Drop is a file that is to be added to a bench.
type Drop struct {
	File *bench.File
	// Part and Setting are where the file's name goes. If Setting is empty, the file is to be sent: by Part if that
	// can send one, and otherwise by the likeliest part. If only Part is empty, it is the first that has the setting.
	Part, Setting string
	// DropTour takes the notes away if the file is sent, since they describe the run without it.
	DropTour bool
}

// Plan returns the ops that go with adding the file, and a sentence that says what will happen.
func (d Drop) Plan(b *bench.Bench) (ops []bench.Op, outcome string, err error) {
	ops, outcome, err = d.plan(b)
	for _, op := range ops {
		if op.Kind == bench.OpFile && op.Text == "" {
			outcome += fmt.Sprintf(" It replaces %s, which Undo brings back.", op.Key)
		}
	}
	return ops, outcome, err
}

func (d Drop) plan(b *bench.Bench) (ops []bench.Op, outcome string, err error) {
	if d.Setting == custom.ParamDefinition {
		return d.planInstrument(b)
	}
	if d.Setting != "" {
		return d.planSetting(b)
	}
	data, size, err := picture.Payload(d.File.Data)
	if err != nil {
		return nil, "", err
	}
	sender := senderOf(b, b.Part(d.Part))
	if sender == nil {
		return nil, fmt.Sprintf("%s is on the bench. A script reads it with read_file(%[1]q).", d.File.Name), nil
	}
	ops = d.assign(b, sender, part.ParamFile)
	if !sends(sender) {
		return ops, fmt.Sprintf("%s is on the bench, but %s's script does not send it yet: payload() gives its bytes.", d.File.Name, sender.Name), nil
	}
	ops = append(ops, fitScreens(b, sender, picture.AsRows(data, size).Rect.Size())...)
	if needed := engine.Time(len(data)) * timePerByte; needed > b.Until && !b.Locked("until") {
		ops = append(ops, bench.Op{Kind: bench.OpSet, Key: "until", Text: fmt.Sprintf("%ds", needed/engine.Second+1)})
	}
	if d.DropTour {
		for i := range b.Notes {
			ops = append(ops, bench.Op{Kind: bench.OpUnnote, Note: &b.Notes[i]})
		}
	}
	return ops, d.describeSending(b, sender, size), nil
}

// describeSending says how a part will send the file. size is zero unless the file is a picture.
func (d Drop) describeSending(b *bench.Bench, sender *bench.Part, size image.Point) string {
	isLinked := slices.ContainsFunc(sender.Type.Ports, func(port part.Port) bool { return b.LinkAt(sender, port.Name) != nil })
	if !isLinked {
		return fmt.Sprintf("%s has %s, and is linked to nothing yet.", sender.Name, d.File.Name)
	}
	if size == (image.Point{}) {
		return fmt.Sprintf("%s sends %s.", sender.Name, d.File.Name)
	}
	if frame, prints := printFrame(sender); prints {
		size = cmp.Or(frame, size)
		return fmt.Sprintf("%s prints %s, as %d×%d dots in PCL.", sender.Name, d.File.Name, size.X, size.Y)
	}
	if strings.Contains(sender.Script(), "plottable_payload(") {
		return fmt.Sprintf("%s plots %s, as strokes in HP-GL.", sender.Name, d.File.Name)
	}
	return fmt.Sprintf("%s sends %s, as %d×%d pixels of grey.", sender.Name, d.File.Name, size.X, size.Y)
}

func (d Drop) planSetting(b *bench.Bench) (ops []bench.Op, outcome string, err error) {
	for _, p := range append([]*bench.Part{b.Part(d.Part)}, b.Parts...) {
		if takesFile(p, d.Setting) {
			return d.assign(b, p, d.Setting), fmt.Sprintf("%s is now %s's %s.", d.File.Name, p.Name, d.Setting), nil
		}
	}
	return nil, "", errors.New("no part on the bench has a setting " + d.Setting)
}

func takesFile(p *bench.Part, setting string) bool {
	if p == nil {
		return false
	}
	param, ok := p.Type.Param(setting)
	return ok && param.Kind == part.File
}

// sends reports whether a part does anything with its file.
func sends(p *bench.Part) bool { return !p.Scripted() || strings.Contains(p.Script(), "payload(") }

// printCall finds a script's call for a print job, with its width and height if those are plain numbers.
var printCall = regexp.MustCompile(`printable_payload\((?:(?:width ?= ?)?(\d+), ?(?:height ?= ?)?(\d+)\))?`)

// printFrame reports whether a part sends a picture as a print job, and gives the job's size if the script sets one.
func printFrame(p *bench.Part) (frame image.Point, prints bool) {
	found := printCall.FindStringSubmatch(p.Script())
	if found == nil {
		return frame, false
	}
	const maxSide = 4096 // The script's own call refuses more.
	width, _ := strconv.Atoi(found[1])
	height, _ := strconv.Atoi(found[2])
	return image.Pt(min(width, maxSide), min(height, maxSide)), true
}

// senderOf is the part under the pointer if that takes a file, or else the one that is likeliest to send it.
func senderOf(b *bench.Bench, under *bench.Part) *bench.Part {
	if takesFile(under, part.ParamFile) {
		return under
	}
	able := slices.DeleteFunc(slices.Clone(b.Parts), func(p *bench.Part) bool { return !takesFile(p, part.ParamFile) })
	if len(able) == 0 {
		return nil
	}
	return able[max(slices.IndexFunc(able, sends), 0)]
}

// assign names the file in a setting, and removes the file that was there unless something else uses it.
func (d Drop) assign(b *bench.Bench, p *bench.Part, setting string) []bench.Op {
	ops := []bench.Op{{Kind: bench.OpSet, Part: p.Name, Key: setting, Text: d.File.Name}}
	const mentionsIfUnused = 2 // One in the list of files, and one in this setting. A script may have a third.
	was := p.Settings.Text(setting)
	isReplaced := was != "" && was != d.File.Name
	if isReplaced && strings.Count(b.Source(), was) == mentionsIfUnused {
		ops = append(ops, bench.Op{Kind: bench.OpFile, Key: was})
	}
	return ops
}

// fitScreens gives each part that can show what it receives the size of the picture.
// A screen takes the place of much of a computer's face, so one that has none gets one only to show a device's picture.
func fitScreens(b *bench.Bench, sender *bench.Part, size image.Point) (ops []bench.Op) {
	for _, p := range b.Parts {
		isComputerWithoutScreen := takesFile(p, part.ParamFile) && p.Settings.Int(part.ParamScreenWidth) == 0
		if isComputerWithoutScreen && sender.Scripted() {
			continue
		}
		for _, side := range []struct {
			setting string
			pixels  int
		}{{part.ParamScreenWidth, size.X}, {part.ParamScreenHeight, size.Y}} {
			if param, ok := p.Type.Param(side.setting); ok {
				ops = append(ops, bench.Op{Kind: bench.OpSet, Part: p.Name, Key: side.setting, Text: strconv.Itoa(min(side.pixels, int(param.Max)))})
			}
		}
	}
	return ops
}

// Remove returns the ops that take a file away, and empty the settings that name it.
func Remove(b *bench.Bench, name string) []bench.Op {
	ops := []bench.Op{{Kind: bench.OpFile, Key: name}}
	for _, p := range b.Parts {
		for _, param := range p.Type.Params {
			if param.Kind == part.File && p.Settings.Text(param.Name) == name {
				ops = append(ops, bench.Op{Kind: bench.OpSet, Part: p.Name, Key: param.Name})
			}
		}
	}
	return ops
}
