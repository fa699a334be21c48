package compare_test

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/internal/workbench/compare"
	"github.com/strobe/strobe/run"
)

var svgText = regexp.MustCompile(`>([^<]+)</text>`)

func wordsOf(svg string) (words string) {
	for _, found := range svgText.FindAllStringSubmatch(svg, -1) {
		words += found[1] + "|"
	}
	return words
}

func TestEachLaneDrawsItsOwnRunAndThePlotShowsWhatDiffers(t *testing.T) {
	source, _ := assets.Example("polling-interrupts-dma")
	// 256 bytes of 0x41, which take 2.56 ms.
	b := benchtest.Parse(t, strings.Replace(source, "list(text[:4096].elem_ords())", "[0x41] * 256", 1))
	var c compare.Comparison
	defer c.Clear()
	must := func(_ compare.JobProgress, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	must(compare.JobProgress{}, c.StartLanes(b, "method=polling,interrupts"))
	must(c.StepLanes(time.Hour, run.Options{}))

	for at, patterns := range map[engine.Time][2]string{
		1054 * engine.Microsecond: {`^41\|pc\|polling\|1[56]/16\|lpt1\|$`, `^41\|pc\|(working|in a handler)\|\d+/16\|lpt1\|$`},
		engine.Second:             {`^pc\|idle\|0/16\|lpt1\|$`, `^pc\|idle\|0/16\|lpt1\|$`},
	} {
		lanes := c.At(at, &draw.Light, func(draw.Face, rune) float32 { return 0.5 }).Lanes
		for i, pattern := range patterns {
			if got := wordsOf(lanes[i].Picture); !regexp.MustCompile(pattern).MatchString(got) {
				t.Errorf("at %v lane %d reads %s", at, i, got)
			}
		}
	}

	must(compare.JobProgress{}, c.StartPlot(b, []string{"method=polling,interrupts"}))
	must(c.StepPlot(time.Hour, run.Options{}))
	if got := c.VaryingMeasure(); got != "pc.work" { // The printer sets the data rate, which is alike in both.
		t.Errorf("the plot shows %q", got)
	}
}

func TestThePlotIsTitledInAsManyWordsAsFit(t *testing.T) {
	b := benchtest.Parse(t, `{version: 1, params: {n: {default: 1, min: 1, max: 2, label: Copies}}, parts: {pc: {type: pc}}}`)
	var c compare.Comparison
	defer c.Clear()
	if err := c.StartPlot(b, []string{"n"}); err != nil {
		t.Fatal(err)
	}
	for width, title := range map[int]string{720: "Time pc spends on other work, by Copies", 320: "Time pc spends on other work", 200: "pc.work"} {
		svg, err := c.SVG("pc.work", width, 200)
		if words := wordsOf(svg); err != nil || !strings.HasPrefix(words, title+"|") || !strings.HasSuffix(words, "|Copies|") {
			t.Errorf("%d pixels wide, the plot reads %s (%v)", width, words, err)
		}
	}
}

func TestEveryMeasureOfTheExamplesHasATitle(t *testing.T) {
	for _, name := range assets.Examples() {
		source, _ := assets.Example(name)
		for _, m := range benchtest.Parse(t, source).Measures() {
			if sweep.Title(m) == m.String() {
				t.Errorf("%v of %s has no words", m, name)
			}
		}
	}
}
