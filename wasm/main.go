//go:build js

// Wasm is Strobe in a browser: one instance that runs both the engine and the painter, inside the page's iframe.
//
// The page talks to it through two functions, both in JSON: it calls strobeCall with a command, and is handed the
// panels that have changed through strobeHost.update, at most once a frame. Package page defines both. Before each
// frame the page calls strobeCatchUp, which may put that frame off.
package main

import (
	"runtime"
	"runtime/debug"
	"syscall/js"

	"github.com/strobe/strobe/render/canvas"
	"github.com/strobe/strobe/wasm/page"
)

// ballastBytes is added to the heap, so that a small bench is not collected several times in each edit. The ballast is
// never touched, and so takes no real memory; the garbage that it allows takes half its size.
const ballastBytes = 48 << 20

func main() {
	debug.SetGCPercent(50) // A WebAssembly memory never shrinks.
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	painter, err := canvas.New()
	if err != nil {
		panic(err)
	}
	host := browserHost{js.Global().Get("strobeHost")}
	if memory := js.Global().Get("navigator").Get("deviceMemory"); memory.Type() == js.TypeNumber { // Not every browser says.
		page.FitDevice(memory.Float())
	}
	app := page.New(host, painter.Advance)
	loop := &canvasLoop{app: app, host: host, painter: painter}
	js.Global().Set("strobeCall", js.FuncOf(func(_ js.Value, args []js.Value) any { return app.Call(args[0].String()) }))
	js.Global().Set("strobeCatchUp", js.FuncOf(func(js.Value, []js.Value) any { return app.CatchUp() }))
	host.Call("started")

	loop.run()
}
