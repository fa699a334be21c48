//go:build !js

package browsertest

import (
	"fmt"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/draw"
)

// This file sends real mouse, touch and key events.

func (b tab) mouse(kind input.DispatchMouseEventType, p draw.Point, down bool) {
	b.Helper()
	event := input.DispatchMouseEventParams{Type: kind, X: float64(p.X), Y: float64(p.Y), Modifiers: int64(b.held)}
	if down {
		event.Buttons = 1
	}
	if down || kind != chromedp.MouseMoved {
		event.Button, event.ClickCount = input.MouseButtonLeft, 1
	}
	_, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, event)
	b.must(err)
}

// shifted is the tab with Shift held down.
func (b tab) shifted() tab {
	b.held = kb.ModifierShift
	return b
}

func (b tab) click(p draw.Point) {
	b.Helper()
	b.mouse(chromedp.MousePressed, p, true)
	b.mouse(chromedp.MouseReleased, p, false)
}

func (b tab) press(selector, text string) {
	b.Helper()
	b.click(b.find(selector, text))
}

// startDrag presses at one point and moves to another, without letting go.
func (b tab) startDrag(from, to draw.Point) {
	b.Helper()
	b.mouse(chromedp.MouseMoved, from, false)
	b.mouse(chromedp.MousePressed, from, true)
	b.mouse(chromedp.MouseMoved, from.Toward(to, 0.5), true)
	b.mouse(chromedp.MouseMoved, to, true)
}

func (b tab) drag(from, to draw.Point) {
	b.Helper()
	b.startDrag(from, to)
	b.mouse(chromedp.MouseReleased, to, false)
}

func (b tab) keys(text string, modifiers ...kb.Modifier) {
	b.Helper()
	b.do(chromedp.KeyEvent(text, chromedp.KeyModifiers(modifiers...)))
}

func (b tab) clickTwice(p draw.Point) {
	b.Helper()
	for count := range int64(2) {
		for _, kind := range []input.DispatchMouseEventType{chromedp.MousePressed, chromedp.MouseReleased} {
			event := input.DispatchMouseEventParams{Type: kind, X: float64(p.X), Y: float64(p.Y), Button: input.MouseButtonLeft, ClickCount: count + 1}
			_, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, event)
			b.must(err)
		}
	}
}

func (b tab) wheel(p draw.Point) {
	b.Helper()
	was := b.value("String(scrollY)")
	_, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: chromedp.MouseWheel, X: float64(p.X), Y: float64(p.Y), DeltaX: 1, DeltaY: 40})
	b.must(err)
	b.await("the host page to scroll", func() bool { return b.value("String(scrollY)") != was })
}

func (b tab) enableTouch() {
	b.Helper()
	_, err := chromedp.Call(b.ctx, emulation.SetTouchEmulationEnabled, emulation.SetTouchEmulationEnabledParams{Enabled: true, MaxTouchPoints: 2})
	b.must(err)
}

// touch sends one touch event, with all the fingers that are then down.
func (b tab) touch(kind input.DispatchTouchEventType, fingers ...draw.Point) {
	b.Helper()
	event := input.DispatchTouchEventParams{Type: kind, TouchPoints: []*input.TouchPoint{}}
	for i, p := range fingers {
		event.TouchPoints = append(event.TouchPoints, &input.TouchPoint{X: float64(p.X), Y: float64(p.Y), ID: new(float64(i))})
	}
	_, err := chromedp.Call(b.ctx, input.DispatchTouchEvent, event)
	b.must(err)
}

// tabTo presses Tab until the focus is on what a selector matches.
func (b tab) tabTo(selector string, modifiers ...kb.Modifier) {
	b.Helper()
	for range 80 {
		if b.value(`String(document.activeElement.matches(%s))`, selector) == "true" {
			return
		}
		b.keys(kb.Tab, modifiers...)
	}
	b.Fatalf("Tab never reaches %s", selector)
}

// paste enters text at the caret, exactly as it is.
func (b tab) paste(text string) {
	b.Helper()
	_, err := chromedp.Call(b.ctx, input.InsertText, input.InsertTextParams{Text: text})
	b.must(err)
}

func (b tab) dropBytes(name string, data []byte, at draw.Point) {
	b.Helper()
	b.eval(nil, `{ const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([Uint8Array.from(atob(%s), letter => letter.charCodeAt(0))], %s));
		dispatchEvent(new DragEvent("drop", {dataTransfer, cancelable: true, clientX: %s, clientY: %s})) }`, data, name, fmt.Sprint(at.X), fmt.Sprint(at.Y))
}

func (b tab) dropFile(name, text string) {
	b.Helper()
	b.dropBytes(name, []byte(text), draw.Point{})
}
