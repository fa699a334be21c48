package manual_test

import (
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/strobe/strobe/internal/manual"
	"github.com/strobe/strobe/parts"
)

// build makes a site from pairs of name and text.
func build(t *testing.T, pairs ...string) map[string][]byte {
	t.Helper()
	docs := fstest.MapFS{"README.md": {}}
	for i := 0; i < len(pairs); i += 2 {
		docs[pairs[i]] = &fstest.MapFile{Data: []byte(pairs[i+1])}
	}
	files, err := manual.Build(docs)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestMarkdownBecomes(t *testing.T) {
	const whole = "version: 1\nparts:\n  pc:\n    type: pc\n    script: |\n      if True: print('<b>')\n\n      pass\n    background: true\n"
	for _, row := range []struct{ markdown, want, unwanted string }{
		{"## `ieee1284.star`, and *more*", `<h2 id="ieee1284star-and-more">`, ""},
		{"## Bits\n## Bits", `<h2 id="bits-1">`, ""},
		{"[a](../b.md#c) [i](../README.md)", `<a href="../b.html#c">a</a> <a href="../index.html">i</a>`, ""},
		{"[a](https://example.org/b.md)", `href="https://example.org/b.md"`, ""},
		{"See [`x.go`](../../internal/x.go).", "<p>See <code class=\"short\">x.go</code>.</p>", ""},
		{"See [it](../../assets/examples/paper-out.yaml).", `<a href="../../?example=paper-out">it</a>`, "embed.js"},
		{
			"[It *jams*.](../../assets/examples/faults/jam.yaml#at=2ms&panels=bench+log&label=%22%3E)",
			`<strobe-bench at="2ms" example="jam" label="&#34;&gt;" panels="bench log"></strobe-bench><figcaption>It <em>jams</em>.`, "",
		},
		{"[It](../../assets/examples/paper-out.yaml)", `src="../../embed.js"`, ""},
		{"```yaml title=a.yaml loop\n" + whole + "```", `loop="" poster="../benches/deep/a-1.svg" poster-light="../benches/deep/a-1-light.svg" src="../benches/deep/a-1.yaml">`, ` title="a.yaml"`},
		{"```yaml\n" + whole + "```", `<span class="keyword">pass</span>`, "<b>'"},
		{"```yaml sketch\n" + whole + "```", `<span class="name">background</span>`, "<strobe-bench"},
		{"```yaml\na: {b: [c, d], e: 2m}\n```", `: [c, d], <span class="name">e</span>: <span class="number">2m</span>}`, "<strobe-bench"},
		{"```unheard-of title=<i>\n<script>\n```", "&lt;script&gt;", "<i>"},
		{"| a |\n| --: |\n| b |", `<td align="right">`, "style="},
	} {
		page := string(build(t, "deep/a.md", row.markdown)["deep/a.html"])
		if !strings.Contains(page, row.want) || row.unwanted != "" && strings.Contains(page, row.unwanted) {
			_, article, _ := strings.Cut(page, "<article")
			t.Errorf("%s\nwant %s and not %q in\n%s", row.markdown, row.want, row.unwanted, article)
		}
	}
}

func TestAPartWithNoPageGetsItsTables(t *testing.T) {
	ports := []parts.Item{{Name: "bus", Doc: "Its only port."}}
	files, err := manual.Build(fstest.MapFS{"README.md": {}, "parts/old.md": {Data: []byte("Written.")}},
		parts.Description{Type: "old", Ports: ports}, parts.Description{Type: "new", Ports: ports})
	if err != nil || !strings.Contains(string(files["parts/new.html"]), "<td>Its only port.</td>") || string(files["parts/old.md"]) != "Written." {
		t.Errorf("%v: the pages are %q and %q", err, files["parts/new.md"], files["parts/old.md"])
	}
}

func TestAsterisksInAPartsTablesStayAsWritten(t *testing.T) {
	ports := []parts.Item{{Name: "*port", Doc: "INT* and RESET* answer `*IDN?`."}}
	page := string(build(t, "a.md", manual.PartTables(parts.Description{Ports: ports}))["a.html"])
	for _, want := range []string{">*port</code>", "INT* and RESET* answer", ">*IDN?</code>"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}

func TestNavigationFollowsTheIndexAndTakesNewPages(t *testing.T) {
	files := build(t,
		"README.md", "# Manual\n## First\n- [Zed](z.md): see [b](b.md)\n## Chips\n- [One](chips/one.md)\n",
		"z.md", "# Z", "b.md", "# Bee <&", "chips/one.md", "# 1", "chips/new.md", "# `new`")
	_, nav, _ := strings.Cut(string(files["z.html"]), "<nav")
	nav, _, _ = strings.Cut(nav, "</nav>")
	var got []string
	for _, m := range regexp.MustCompile(`>([^<>\n]+)</`).FindAllStringSubmatch(nav, -1) {
		got = append(got, m[1])
	}
	if want := "First|Zed|Chips|One|new|More|Bee &lt;&amp;"; strings.Join(got, "|") != want {
		t.Errorf("the navigation is %q, want %s", got, want)
	}
}
