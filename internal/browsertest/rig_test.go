//go:build !js

package browsertest

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server"
)

// builtPage is the absolute path of a page that is built already, such as web/dist. Without one the tests build their own.
var builtPage = os.Getenv("STROBE_PAGE")

var pageDir string

func TestMain(m *testing.M) {
	scratch, err := os.MkdirTemp("", "strobe-page")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	pageDir = cmp.Or(builtPage, scratch)
	m.Run()
}

var buildPage = sync.OnceValue(func() error {
	if builtPage != "" {
		_, err := os.Stat(filepath.Join(builtPage, "build.txt"))
		return err
	}
	cmd := exec.Command("go", "run", "./web/build", "-quick", pageDir)
	cmd.Dir = "../.."
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
})

// chromium finds the browser. The headless shell comes first, since it has no browser interface to start and draw.
func chromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatal("Chromium is not installed")
	}
	t.Skip("Chromium is not on the PATH, and CHROMIUM does not name it")
	return ""
}

// serve starts a server with the page in it, and returns its URL.
func serve(t *testing.T, config server.Config) string {
	t.Helper()
	chromium(t)
	if err := buildPage(); err != nil {
		t.Fatal(err)
	}
	if config.Page == nil {
		config.Page = os.DirFS(pageDir)
	}
	return servertest.Start(t, config).URL()
}

// withMotion lets the page animate. Other browsers prefer reduced motion, since frames drawn in software are slow.
var withMotion = chromedp.Flag("force-prefers-reduced-motion", false)

// withWebGL gives a browser WebGL, which in software takes most of a test's time. The others have the picture as SVG.
var withWebGL = chromedp.Flag("disable-3d-apis", false)

// tab is one person's browser. Each has its own window, since a tab behind another gets no frames.
type tab struct {
	*testing.T
	ctx  context.Context
	held kb.Modifier // While the mouse is used.
}

// open starts a browser on a page that has window.strobe.
func open(t *testing.T, url string, flags ...chromedp.ExecAllocatorOption) tab {
	t.Helper()
	b := launch(t, flags...)
	b.visit(url)
	return b
}

func launch(t *testing.T, flags ...chromedp.ExecAllocatorOption) tab {
	t.Helper()
	flags = slices.Insert(flags, 0, chromedp.Flag("force-prefers-reduced-motion", true), chromedp.Flag("disable-3d-apis", true), chromedp.DisableGPU)
	flags = append(flags, chromedp.ExecPath(chromium(t)), chromedp.Headless, chromedp.NoFirstRun, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("enable-unsafe-swiftshader", true))
	for _, flag := range []string{"quic", "background-networking", "component-update", "sync", "dev-shm-usage"} {
		flags = append(flags, chromedp.Flag("disable-"+flag, true))
	}
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), flags...)
	ctx, closeTab := chromedp.NewContext(allocator)
	ctx, cancel := context.WithTimeout(ctx, 8*time.Minute)
	t.Cleanup(func() {
		cancel()
		closeTab()
		stopBrowser()
	})
	b := tab{T: t, ctx: ctx}
	b.do(chromedp.EmulateViewport(1440, 900))
	b.must(chromedp.Listen(ctx, func(event any) {
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			t.Errorf("the page threw: %v", e.ExceptionDetails)
		case *page.EventJavascriptDialogOpening:
			go func() {
				_, _ = chromedp.Call(ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
			}()
		}
	}))
	return b
}

func (b tab) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.must(chromedp.Do(b.ctx, actions...))
}

func (b tab) visit(url string) {
	b.Helper()
	b.navigate(chromedp.Navigate("about:blank"), chromedp.Navigate(url))
}

func (b tab) reload() {
	b.Helper()
	b.navigate(chromedp.Reload())
}

// navigate waits for the new page itself, since an action may return on an earlier page's load event.
func (b tab) navigate(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.eval(nil, "window.left = true")
	b.do(actions...)
	b.await("the new page", func() bool {
		there, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`!window.left && "strobe" in window`))
		return err == nil && there // It fails while one page gives way to the next.
	})
	b.eval(nil, "strobe.ready")
}

// eval awaits an expression, in which each %s is an argument as JSON.
func (b tab) eval(result any, format string, args ...any) {
	b.Helper()
	for i, arg := range args {
		quoted, _ := json.Marshal(arg)
		args[i] = quoted
	}
	raw, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]byte](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	b.must(err)
	if result != nil {
		b.must(json.Unmarshal(raw, result))
	}
}

func (b tab) value(format string, args ...any) (s string) {
	b.Helper()
	b.eval(&s, format, args...)
	return s
}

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

func (b tab) runToEnd() (r run.Result) {
	b.Helper()
	b.eval(&r, "strobe.runToEnd()")
	return r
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

func (b tab) drop(partType string, at draw.Point) {
	b.Helper()
	b.drag(b.find(`[data-part="`+partType+`"]`, ""), at)
}

func (b tab) keys(text string, modifiers ...kb.Modifier) {
	b.Helper()
	b.do(chromedp.KeyEvent(text, chromedp.KeyModifiers(modifiers...)))
}

// edit puts the caret at the end of the editor that is within an element.
func (b tab) edit(within string) {
	b.Helper()
	b.find(within+" .cm-content", "")
	b.press(within+" .cm-scroller", "")
	b.keys(kb.End, kb.ModifierCtrl)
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

// scheme makes the system's colours light or dark.
func (b tab) scheme(name string) {
	b.Helper()
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: name}},
	})
	b.must(err)
}

// npmFile is a file of one of the page's development packages.
func npmFile(t *testing.T, name string) string {
	t.Helper()
	path, _ := filepath.Abs(filepath.Join("../../web/node_modules", name))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is not installed; `make web/node_modules` installs it", name)
	}
	return path
}

// mostlyComputes lets a long test that keeps one core busy run beside others like it, after the rest.
func mostlyComputes(t *testing.T) { t.Parallel() }
