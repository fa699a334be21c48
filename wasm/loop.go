//go:build js

package main

import (
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render/canvas"
	"github.com/strobe/strobe/render/svg"
	"github.com/strobe/strobe/wasm/page"
)

// canvasLoop paints the app's frames. It is the game that Ebitengine runs.
type canvasLoop struct {
	app     *page.App
	host    browserHost
	painter *canvas.Painter
}

// run paints for ever: with Ebitengine, or as SVG where there is no WebGL.
func (l *canvasLoop) run() {
	if hasWebGL() {
		// Ebitengine paints as it starts. By the next frame the page has laid itself out and opened its bench.
		awaitFrame()
		ebiten.SetTPS(ebiten.SyncWithFPS)
		ebiten.SetScreenClearedEveryFrame(false) // The painter fills it.
		err := ebiten.RunGameWithOptions(l, &ebiten.RunGameOptions{InitUnfocused: true})
		panic(err) // The page starts another instance.
	}
	l.host.Call("onNoWebGL")
	l.paintSVG()
}

// hasWebGL makes the context that Ebitengine will ask for. Started without one, it panics at the next resize.
func hasWebGL() bool {
	screen := js.Global().Get("document").Call("querySelector", "canvas")
	return screen.Call("getContext", "webgl2", map[string]any{"alpha": true, "premultipliedAlpha": true, "stencil": true}).Truthy()
}

// awaitFrame blocks until the browser's next animation frame.
func awaitFrame() {
	due := make(chan struct{})
	onFrame := js.FuncOf(func(js.Value, []js.Value) any {
		close(due)
		return nil
	})
	defer onFrame.Release()
	js.Global().Call("requestAnimationFrame", onFrame)
	<-due
}

// paintSVG stands in for Ebitengine's loop.
func (l *canvasLoop) paintSVG() {
	for {
		awaitFrame()
		size := draw.Pt(float32(js.Global().Get("innerWidth").Float()), float32(js.Global().Get("innerHeight").Float()))
		l.app.Frame(func(shapes []draw.Shape, theme *draw.Theme) {
			l.host.Call("picture", string(svg.Paint(shapes, size, theme, "")))
		})
	}
}

// Update has nothing to do: input comes from the page, and time moves in Draw.
func (l *canvasLoop) Update() error { return nil }

func (l *canvasLoop) Draw(screen *ebiten.Image) {
	l.app.Frame(func(shapes []draw.Shape, theme *draw.Theme) {
		l.painter.Paint(screen, shapes, theme, float32(ebiten.Monitor().DeviceScaleFactor()))
	})
}

func (l *canvasLoop) LayoutF(width, height float64) (float64, float64) {
	scale := ebiten.Monitor().DeviceScaleFactor()
	return max(width*scale, 1), max(height*scale, 1)
}

// Layout is never called, since there is LayoutF.
func (l *canvasLoop) Layout(width, height int) (int, int) { return width, height }
