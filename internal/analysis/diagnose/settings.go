package diagnose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// This file finds the settings of a chip that block a data path which is in use.

// blockOf returns the last block that was armed on a chip's DMA channel, if it was by the walk's time.
func (w *walk) blockOf(chip *part.View) (part.DMABlock, bool) {
	p := w.processorOf(chip)
	if _, hasChannel := chip.Settings[part.ParamDMA]; p == nil || p == chip || !hasChannel {
		return part.DMABlock{}, false
	}
	block := p.Ledger.DMA[chip.Resource(part.ParamDMA)]
	return block, block.Total > 0 && block.ArmedAt <= w.At
}

// dmaPaths returns the path of a chip's DMA, if its channel is armed and the chip requests nothing. An empty buffer
// may rightly wait for data, so that path counts only if the chip has some, or if someone awaits the count.
func (w *walk) dmaPaths(chip *part.View, awaited bool) part.Path {
	block, ok := w.blockOf(chip)
	left := block.Left > 0 && block.StoppedAt == 0 || block.StoppedAt > w.At
	switch {
	case !ok || !left || chip.High(part.ProcessorPort, part.Request):
		return 0
	case block.Out:
		return part.DMAOut
	case awaited || chip.Ledger.Flow.Held() > 0:
		return part.DMAIn
	}
	return 0
}

// cablePath returns the direction in which data should be crossing a chip's connector.
func (w *walk) cablePath(chip *part.View) part.Path {
	block, armed := w.blockOf(chip)
	hasDMALeft := armed && block.Left > 0
	sending := chip.Type.Facing != nil && chip.Type.Facing(chip) == part.Send
	switch {
	case hasDMALeft && !block.Out:
		return part.Receive
	case sending || hasDMALeft || chip.Ledger.Outflow.Held() > 0:
		return part.Send
	}
	return part.Receive
}

// blameSettings makes the settings that block some paths the root, likeliest first, and reports whether there are any.
func (w *walk) blameSettings(chip *part.View, paths part.Path) bool {
	if w.StillRunning || paths == 0 || !chip.Powered() {
		return false
	}
	var blocking []part.Reason
	for _, r := range chip.Type.Reasons {
		if r.Blocks&paths != 0 && r.When(chip) && !w.switchedOff(chip, r, paths) {
			blocking = append(blocking, r)
		}
	}
	if blocking == nil {
		return false
	}
	// The setting that the walk has just come to is the likeliest, and is not named twice.
	if n := len(w.Causes); n > 0 {
		if i := slices.IndexFunc(blocking, func(r part.Reason) bool { return w.textOf(chip, r) == w.Causes[n-1].Text }); i >= 0 {
			told := blocking[i]
			blocking = slices.Insert(slices.Delete(blocking, i, i+1), 0, told)
			w.Causes = w.Causes[:n-1]
		}
	}
	first := blocking[0]
	text := w.textOf(chip, first) + w.lastWriteText(chip, first.Register)
	if others := spell.Names(blocking[1:], func(r part.Reason) string { return w.textOf(chip, r) }); len(others) > 0 {
		text += "; also, " + strings.Join(others, "; and ")
	}
	w.Root(causeOf(chip, first), "%s", text)
	w.Advice = cmp.Or(first.Advice, fmt.Sprintf("Correct what is written to %s.", first.Register.Name))
	if w.accessTo(chip, first.Register).FirstWrite > w.At {
		w.Advice = "Set the chip up sooner, or have the other end wait for it."
	}
	return true
}

// switchedOff reports whether software has changed a setting of DMA after the block's last transfer, as it does to end one.
func (w *walk) switchedOff(chip *part.View, r part.Reason, paths part.Path) bool {
	block, _ := w.blockOf(chip)
	onlyDMA := r.Blocks&paths&(part.Receive|part.Send) == 0
	if !onlyDMA || block.Left == block.Total {
		return false
	}
	then := *chip
	then.At = block.MovedAt
	access := w.accessTo(chip, r.Register)
	return !r.When(&then) && access.LastWrite > block.MovedAt
}

func (w *walk) accessTo(chip *part.View, r *part.Register) cpu.Accesses {
	if _, d := w.busOf(chip); d != nil {
		return d.AccessesTo(uint16(chip.Settings.Int(part.ParamBase)) + r.Offset)
	}
	return cpu.Accesses{}
}

// lastWriteText says which line last wrote a register, in brackets. It is empty if that is not known.
func (w *walk) lastWriteText(chip *part.View, r *part.Register) string {
	p, access := w.processorOf(chip), w.accessTo(chip, r)
	switch {
	case p == nil || p == chip || r.Access == part.ReadOnly:
	case access.Writes == 0:
		return fmt.Sprintf(" (%s never writes %s)", p.Name, r.Name)
	case access.FirstWrite > w.At:
		return fmt.Sprintf(" (%s is late: it first writes %s at %v)", p.Name, r.Name, access.FirstWrite.Rounded())
	case access.LastWrite <= w.At && access.LastWrite >= w.Horizon:
		if line := lineAt(p, access.LastWrite).Line; line > 0 {
			return fmt.Sprintf(" (%s last wrote 0x%02X to %s, on line %d)", p.Name, access.Written, r.Name, line)
		}
		return fmt.Sprintf(" (%s last wrote 0x%02X to %s)", p.Name, access.Written, r.Name) // A bridge's client has no lines.
	}
	return ""
}
