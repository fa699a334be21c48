//go:build js

// Avrwasm offers the AVR core to a page as runAVR(flash, cycles), which returns the changes of its pins.
package main

import (
	"syscall/js"

	"github.com/strobe/strobe/internal/avr"
)

// slice is how many cycles the Uno runs at a time.
const slice = 1 << 14

func main() {
	js.Global().Set("runAVR", js.FuncOf(func(_ js.Value, args []js.Value) any {
		flash, cycles := make([]byte, args[0].Length()), int64(args[1].Int())
		js.CopyBytesToGo(flash, args[0])
		chip, changes := avr.New(flash, nil, 0, 0), 0
		chip.OnEvent = func(avr.Event) { changes++ }
		chip.PowerOn(0)
		for chip.Cycle < cycles {
			chip.Run(min(chip.Cycle+slice, cycles))
		}
		return changes
	}))
	select {}
}
