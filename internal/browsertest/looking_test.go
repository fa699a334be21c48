//go:build !js

package browsertest

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
)

// This file reads what the page shows.

func (b tab) text(selector string) string {
	b.Helper()
	return b.value(`[...document.querySelectorAll(%s)].filter(e => e.checkVisibility()).map(e => e.matches("input, textarea") ? e.value : e.innerText).join("\n")`, selector)
}

func (b tab) await(what string, done func() bool) {
	b.Helper()
	for deadline := time.Now().Add(60 * time.Second); !done(); time.Sleep(40 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.shot("failed")
			b.Fatalf("still waiting for %s; the page says:\n%s", what, b.text("#clock, #banner, #narration-bar, #toast, #answer, .error"))
		}
	}
}

func (b tab) awaitText(selector, want string) {
	b.Helper()
	b.await(fmt.Sprintf("%q in %s", want, selector), func() bool { return strings.Contains(b.text(selector), want) })
}

func (b tab) source() string {
	b.Helper()
	return b.value("strobe.source()")
}

func (b tab) bench() *bench.Bench {
	b.Helper()
	parsed, err := bench.Parse(b.source())
	b.must(err)
	return parsed
}

func (b tab) where(name string) (r draw.Rect) {
	b.Helper()
	b.eval(&r, "strobe.where(%s)", name)
	return r
}

func (b tab) at(name string) draw.Point {
	b.Helper()
	return b.where(name).Centre()
}

// find is the middle of the first visible element that matches a selector and holds a text.
func (b tab) find(selector, text string) draw.Point {
	b.Helper()
	return b.box(selector, text).Centre()
}

func (b tab) box(selector, text string) draw.Rect {
	b.Helper()
	var r *draw.Rect
	b.await(selector+" "+text, func() bool {
		b.eval(&r, `(e => (e?.scrollIntoViewIfNeeded(), e?.getBoundingClientRect().toJSON() ?? null))(
			[...document.querySelectorAll(%s)].find(e => e.checkVisibility() && e.innerText.includes(%s)))`, selector, text)
		return r != nil
	})
	return *r
}

func (b tab) shot(name string) image.Image {
	b.Helper()
	data, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	b.must(err)
	picture, err := png.Decode(bytes.NewReader(data))
	if dir := os.Getenv("SHOTS"); dir != "" {
		err = cmp.Or(err, os.WriteFile(filepath.Join(dir, strings.ReplaceAll(b.Name(), "/", "-")+"-"+name+".png"), data, 0o666))
	}
	b.must(err)
	return picture
}

// countPixels is how many pixels of a screenshot's rectangle pass a test of their brightness, from 0 to 255.
func countPixels(picture image.Image, r draw.Rect, test func(grey uint32) bool) (n int) {
	for y := int(r.Y); y < int(r.Bottom()); y++ {
		for x := int(r.X); x < int(r.Right()); x++ {
			if red, green, blue, _ := picture.At(x, y).RGBA(); test((red + green + blue) / 3 >> 8) {
				n++
			}
		}
	}
	return n
}

func (b tab) shows(selector string) bool {
	b.Helper()
	return b.value(`String(document.querySelector(%s).checkVisibility())`, selector) == "true"
}

// inWindow fails unless all of an element is in the window, with no scrolling.
func (b tab) inWindow(selector string) {
	b.Helper()
	const outside = `(r => r.width && r.left >= 0 && r.top >= 0 && r.right <= innerWidth + 1 && r.bottom <= innerHeight + 1 ? "" : JSON.stringify(r))`
	if box := b.value(outside+`(document.querySelector(%s).getBoundingClientRect())`, selector); box != "" {
		b.Errorf("%s is not all in the window: %s", selector, box)
	}
}

func bright(grey uint32) bool { return grey > 200 }

func (b tab) awaitSource(all ...string) {
	b.Helper()
	for _, want := range all {
		b.await(want+" in the bench", func() bool { return strings.Contains(b.source(), want) })
	}
}
