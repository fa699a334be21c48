package editor

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/avr/program"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

func takesFirmware(t *part.Type) bool {
	_, ok := t.Param(part.ParamFirmware)
	return ok
}

// LoadFirmware makes a compiled program the firmware of the board that it is dropped on, or else of the selected one or
// the first. If the bench has no board, one is added. It is one edit, and returns the board's name.
func (ed *Editor) LoadFirmware(name, droppedOn string, file []byte) (board string, err error) {
	if _, err := program.Read(file); err != nil { // The bench's own refusal would be about a line of its YAML.
		return "", err
	}
	b := ed.Doc.Bench
	ops := ed.PinLayout()
	target := ed.firmwareTarget(droppedOn)
	if target != nil {
		board = target.Name
	} else {
		add := ed.addBoardOp()
		board = add.Part
		ops = append(ops, add)
	}
	ops = append(ops, bench.Op{Kind: bench.OpSet, Part: board, Key: part.ParamFirmware, Text: name})
	if target != nil {
		old := target.Settings.Text(part.ParamFirmware)
		if old != "" && old != name && usersOf(b, old) == 1 {
			ops = append(ops, bench.Op{Kind: bench.OpFile, Key: old})
		}
	}
	if err := ed.Doc.AddFile(bench.NewFile(name, file), ops...); err != nil {
		return "", err
	}
	ed.PlayFromStart()
	ed.Selection.Select(render.Selection{Part: board})
	ed.Camera.Reveal()
	return board, nil
}

func (ed *Editor) firmwareTarget(droppedOn string) *bench.Part {
	b := ed.Doc.Bench
	for _, p := range append([]*bench.Part{b.Part(droppedOn), b.Part(ed.Selection.Primary.Part)}, b.Parts...) {
		if p != nil && takesFirmware(p.Type) {
			return p
		}
	}
	return nil
}

// addBoardOp adds a board at the right of the bench.
func (ed *Editor) addBoardOp() bench.Op {
	const gap = 80
	t := parts.Builtin[slices.IndexFunc(parts.Builtin, takesFirmware)]
	return ed.Doc.Bench.Add(t, *PosOf(ed.spotAtRight(gap)))
}

// usersOf counts the settings that name a file.
func usersOf(b *bench.Bench, file string) (n int) {
	for _, p := range b.Parts {
		for _, param := range p.Type.Params {
			if param.Kind == part.File && p.Settings.Text(param.Name) == file {
				n++
			}
		}
	}
	return n
}
