//go:build js

// Wasm is Strobe in a browser: one instance that runs both the engine and the painter, inside the page's iframe.
//
// The page talks to it through two functions, both in JSON: it calls strobeCall with a command, and is handed the
// panels that have changed through strobeHost.update, at most once a frame.
package main

import (
	"runtime/debug"
	"sync"
	"syscall/js"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/render/canvas"
	"github.com/strobe/strobe/render/svg"
	"github.com/strobe/strobe/run"
)

// A tab has less memory to spare than a process.
var limits = run.Options{TraceBudget: 192 << 20, HeapLimit: 1 << 30}

// longestFrame bounds the time that one frame may stand for, as after the tab has been hidden.
const longestFrame = 500 * time.Millisecond

type app struct {
	host    js.Value
	painter *canvas.Painter

	mu        sync.Mutex // Guards all below from the session's goroutine.
	w         *workbench.Workbench
	lastFrame time.Time // Zero while the page rests.
	theme     *draw.Theme
	locked    string // Why an embed refuses edits, if it does.
	recording *document.Recording
	outbox
	live
}

func main() {
	debug.SetGCPercent(50) // A WebAssembly memory never shrinks.
	painter, err := canvas.New()
	if err != nil {
		panic(err)
	}
	a := &app{host: js.Global().Get("strobeHost"), painter: painter, w: workbench.New(painter.Advance), theme: &draw.Dark}
	a.w.Doc.Options = limits
	js.Global().Set("strobeCall", js.FuncOf(func(_ js.Value, args []js.Value) any { return a.call(args[0].String()) }))
	a.host.Call("started")

	if hasWebGL() {
		ebiten.SetTPS(ebiten.SyncWithFPS)
		ebiten.SetScreenClearedEveryFrame(false)                                         // The painter fills it.
		panic(ebiten.RunGameWithOptions(a, &ebiten.RunGameOptions{InitUnfocused: true})) // The page starts another instance.
	}
	a.host.Call("blind")
	a.paintSVG()
}

// hasWebGL makes the context that Ebitengine will ask for. Started without one, it panics at the next resize.
func hasWebGL() bool {
	screen := js.Global().Get("document").Call("querySelector", "canvas")
	return screen.Call("getContext", "webgl2", map[string]any{"alpha": true, "premultipliedAlpha": true, "stencil": true}).Truthy()
}

// paintSVG stands in for Ebitengine's loop.
func (a *app) paintSVG() {
	due := make(chan struct{}, 1)
	onFrame := js.FuncOf(func(js.Value, []js.Value) any { due <- struct{}{}; return nil })
	for {
		js.Global().Call("requestAnimationFrame", onFrame)
		<-due
		size := draw.Pt(float32(js.Global().Get("innerWidth").Float()), float32(js.Global().Get("innerHeight").Float()))
		a.frame(func(shapes []draw.Shape) { a.host.Call("picture", string(svg.Paint(shapes, size, a.theme, ""))) })
	}
}

// Update has nothing to do: input comes from the page, and time moves in Draw.
func (a *app) Update() error { return nil }

func (a *app) Draw(screen *ebiten.Image) {
	a.frame(func(shapes []draw.Shape) {
		a.painter.Paint(screen, shapes, a.theme, float32(ebiten.Monitor().DeviceScaleFactor()))
	})
}

func (a *app) frame(paint func([]draw.Shape)) {
	a.mu.Lock()
	now, dt := time.Now(), time.Duration(0)
	if !a.lastFrame.IsZero() {
		dt = min(now.Sub(a.lastFrame), longestFrame)
	}
	was := a.w.Moment()
	busy := a.w.Frame(dt)
	a.fresh = a.fresh && a.w.Moment() == was
	a.lastFrame = now
	if !busy {
		a.lastFrame = time.Time{}
	}
	paint(a.w.Picture())
	a.announce()
	update := a.changes(!busy && !a.fresh)
	a.mu.Unlock()
	a.host.Call("update", update, busy)
}

func (a *app) LayoutF(width, height float64) (float64, float64) {
	scale := ebiten.Monitor().DeviceScaleFactor()
	return max(width*scale, 1), max(height*scale, 1)
}

// Layout is never called, since there is LayoutF.
func (a *app) Layout(width, height int) (int, int) { return width, height }
