//go:build !js

package browsertest

import (
	"fmt"
	"html"
	"io/fs"
	"net/http"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/export"
	"github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server"
)

// host opens a page that embeds benches.
func (b tab) host(url string) {
	b.Helper()
	b.do(chromedp.Navigate(url))
	b.await("the element", func() bool {
		defined, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`Boolean(customElements.get("strobe-bench"))`))
		return err == nil && defined
	})
	b.eval(nil, `window.all = [...document.querySelectorAll("strobe-bench")], 0`)
}

func (b tab) hostPage(strobe, body string) {
	b.Helper()
	b.host(site(b.T, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/" {
			http.NotFound(w, r)
			return
		}
		_, _ = fmt.Fprintf(w, `<!doctype html><body style="width: 640px"><script type="module" src="%sembed.js"></script><input>%s`, strobe, body)
	})))
}

func TestThirtyEmbedsAreGoodGuestsOfAnotherOrigin(t *testing.T) {
	target, _ := url.Parse(serve(t, server.Config{}))
	var modules atomic.Int32
	proxy := httputil.NewSingleHostReverseProxy(target)
	strobe := site(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, ".wasm") {
			modules.Add(1)
		}
		proxy.ServeHTTP(w, r)
	})) + "/"
	if script, err := fs.ReadFile(os.DirFS(pageDir), "embed.js.gz"); err != nil || len(script) >= 10_000 {
		t.Errorf("embed.js is %d bytes gzipped (%v)", len(script), err)
	}

	b := launch(t, withWebGL)
	b.hostPage(strobe, strings.Repeat(`<strobe-bench example="hello-printer" panels="bench" height="220"></strobe-bench>`, 30))
	b.eval(nil, `window.errors = []; addEventListener("strobe-error", e => errors.push(e.detail.message)); document.querySelector("input").focus()`)
	b.wheel(draw.Pt(300, 150))
	b.eval(nil, `all.at(-1).scrollIntoView()`)
	b.await("the last poster", func() bool {
		return b.value(`String(all.at(-1).shadowRoot.querySelector("img").naturalWidth > 0)`) == "true"
	})
	if modules.Load() != 0 {
		t.Fatal("the module was fetched before any embed was started")
	}

	want := example(t, "hello-printer").Result()
	for i := range 30 {
		var got run.Result
		b.eval(&got, `(async e => { e.scrollIntoView({block: "center"}); e.start(); await e.ready; return e.runToEnd() })(all[%s])`, strconv.Itoa(i))
		var r draw.Rect
		b.eval(&r, `all[%s].where("printer")`, strconv.Itoa(i))
		if i%10 == 9 { // A lost context would have ended an embed with an error, and a blank one would show no paper.
			b.await("paper", func() bool {
				return countPixels(b.shot("embeds"), r, func(grey uint32) bool { return grey > 230 && grey < 245 }) > 1000
			})
			b.eval(nil, "scrollBy(0, -80)")
			b.wheel(r.Centre().Add(draw.Pt(0, 80)))
		}
		if got != want {
			t.Fatalf("embed %d ends %+v, want %+v", i, got, want)
		}
	}
	state := b.value(`[errors.length, all.filter(e => e.shadowRoot.querySelector("iframe")).length, document.activeElement.tagName, document.cookie].join()`)
	if state != "0,3,INPUT," || modules.Load() != 1 {
		t.Errorf("errors, frames alive, focus and cookies are %s; the module was fetched %d times", state, modules.Load())
	}
}

func TestAHostSteersAnEmbedAndABadOneKeepsToItself(t *testing.T) {
	strobe := serve(t, server.Config{})
	hello := example(t, "hello-printer")
	editor := open(t, strobe+"?example=hello-printer")
	_, view := editor.share()

	b := launch(t)
	b.hostPage(strobe, `<strobe-bench editable signals="nStrobe, Busy" from="10us" to="30us">`+html.EscapeString(hello.Bench.Source())+`</strobe-bench>
		<strobe-bench session="`+html.EscapeString(view)+`"></strobe-bench>
		<strobe-bench src="missing.yaml"></strobe-bench>
		<strobe-bench>{version: 1, title: "&lt;img src=x onerror=alert(1)>", parts: {a: {type: prnter}}}</strobe-bench>`)
	b.eval(nil, `window.heard = []; for (const name of ["play", "end"]) all[0].addEventListener("strobe-" + name, e => heard.push(name + e.detail.ns))`)
	b.eval(nil, `all[0].seek("29.9us").then(() => all[0].play())`)
	b.await("the range to end", func() bool { return b.value("heard.join()") == "play29900,end30000" })
	b.shot("steered")
	b.eval(nil, `all[0].show({at: 12200, a: 11000})`)
	b.await("a time given as a number", func() bool { return b.value("String(all[0].time)") == "12200" })
	if below := b.value(`String(all[2].shadowRoot.querySelector(".bar").offsetTop)`); below != "0" {
		t.Errorf("a still embed has its Play button %s pixels down", below)
	}

	// Only the element's own port is obeyed.
	b.eval(nil, `{ const {port1, port2} = new MessageChannel(); all[0].shadowRoot.querySelector("iframe").contentWindow.postMessage("strobe", "*", [port2]);
		port1.postMessage({id: 1, name: "load", argument: "version: 1"}); postMessage({strobe: "failed", why: "forged"}, "*") }`)
	if b.value("all[0].source()") != hello.Bench.Source() {
		t.Error("the embed obeyed a second port")
	}

	b.eval(nil, `all[1].scrollIntoView(), all[1].start()`)
	editor.nudge("printer")
	b.await("the session's edit", func() bool { return b.value("all[1].source()") == editor.source() })

	for i, want := range map[int]string{2: "missing.yaml could not be fetched: the server answered 404", 3: `did you mean "printer"?`} {
		said := b.value(`(e => (e.start(), e.ready).catch(() => e.shadowRoot.querySelector("p").innerText))(all[%s])`, strconv.Itoa(i))
		if !strings.Contains(said, want) || b.value(`String(all[%s].shadowRoot.querySelectorAll("img").length)`, strconv.Itoa(i)) != "1" {
			t.Errorf("embed %d says %q", i, said)
		}
	}

	b.host(strobe + "embed.html?example=hello-printer")
	var got run.Result
	b.eval(&got, "all[0].runToEnd()")
	if got != hello.Result() {
		t.Errorf("a plain iframe's page ends %+v", got)
	}
}

func TestExportsPlayUnderASubPathAndInMkDocs(t *testing.T) {
	serve(t, server.Config{})
	root, want := t.TempDir(), example(t, "gpib-query")
	entries := []export.Entry{{Name: "query", Bench: want.Bench}, {Name: "hello", Bench: example(t, "hello-printer").Bench}}
	b, files := launch(t), site(t, http.FileServer(http.Dir(root)))
	b.must(export.Folder(os.DirFS(pageDir), filepath.Join(root, "project/docs/live"), entries))
	b.visit(files + "/project/docs/live/")
	if got := b.runToEnd(); got != want.Result() {
		t.Errorf("the folder ends %+v, want %+v", got, want.Result())
	}

	if _, err := exec.LookPath("mkdocs"); err != nil {
		t.Skip("mkdocs is not on the PATH")
	}
	b.must(os.WriteFile(filepath.Join(root, "project/mkdocs.yml"), []byte("site_name: Notes\ntheme: {name: mkdocs, highlightjs: false}\n"), 0o666))
	b.must(os.WriteFile(filepath.Join(root, "project/docs/index.md"), []byte("# A query\n\n"+export.Snippet("live", entries)), 0o666))
	build := exec.Command("mkdocs", "build")
	build.Dir = filepath.Join(root, "project")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	b.host(files + "/project/site/")
	var got run.Result
	b.eval(&got, "all[0].runToEnd()")
	if got != want.Result() {
		t.Errorf("in MkDocs it ends %+v, want %+v", got, want.Result())
	}
	b.shot("mkdocs")
}

func TestASessionsEmbedSaysWhenItEndsAndCanRetry(t *testing.T) {
	url := serve(t, server.Config{})
	proxy, b := newProxy(t, url), launch(t)
	edit, view := servertest.Share(t, proxy.URL+"/", smallBench)
	b.beforeEachPage(`window.BroadcastChannel = class { constructor() { throw new DOMException("Refused", "SecurityError") } }`)
	awaitCard := func(want string) {
		b.Helper()
		b.await(want, func() bool {
			return strings.Contains(b.value(`(box => box.dataset.state + box.innerText)(all[0].shadowRoot.querySelector(".box"))`), want)
		})
	}
	proxy.cut(true)
	b.hostPage(url, `<strobe-bench session="`+view.URL()+`"></strobe-bench>`)
	b.press("strobe-bench", "")
	awaitCard("cannot be reached")
	b.shot("failed-embed")

	proxy.cut(false)
	var retry draw.Rect
	b.eval(&retry, `all[0].shadowRoot.querySelector(".retry").getBoundingClientRect().toJSON()`)
	b.click(retry.Centre())
	awaitCard("live")
	servertest.Do(t, http.MethodPost, edit.API("/keys"), edit.Key, "")
	awaitCard("its keys were replaced")

	b.do(chromedp.Navigate(url + "embed.html?example=hello-printer"))
	if got := b.value(`document.querySelector("strobe-bench").runToEnd().then(end => end.hash)`); got != example(t, "hello-printer").Result().Hash {
		t.Errorf("without BroadcastChannel, a plain iframe's run has the hash %q", got)
	}
}
