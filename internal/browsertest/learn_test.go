//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/server"
)

func TestALessonIsPassedByMovingItsSliderAndTheBrowserRemembers(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?lesson=handshake")
	b.awaitText("#checks .failing", "The line is printed")
	b.press("#guide button", "Hint")
	b.shot("lesson")

	b.press("#learn", "")
	b.press("#course button", "Polling")
	b.awaitText("#checks .failing", "At most 80 interrupts")
	b.awaitText("#plot", "method=interrupts")
	b.awaitText("#lanes .miniature", "polling")
	b.awaitText("#plot", "Time pc spends on other work, by FIFO threshold")
	b.shot("compare")
	slider := b.box("#guide [name=threshold]", "")
	b.click(draw.Pt(slider.X+slider.W-4, slider.Y+slider.H/2))
	b.awaitText("#passed", "Every check passes")
	b.awaitText("#lanes .passing", "passing 4 of 4")
	b.press("#learn", "")
	b.awaitText("#course .passing", "Polling")
	b.shot("course")
	if stored := b.value(`localStorage.getItem("strobe.lesson.1.methods")`); !strings.Contains(stored, `"draft"`) {
		t.Errorf("the progress is %s", stored)
	}

	b.keys(kb.Escape)
	b.press(`[name="plot-values"]`, "")
	b.keys(kb.End + ", 3, 5, 7, 9, 11, 13, 15")
	if cut := b.value(`[...document.querySelectorAll("#comparison .values")].filter(e => e.scrollWidth > e.clientWidth).map(e => e.value).join()`); cut != "" {
		t.Errorf("the values %s are cut off", cut)
	}
	b.shot("more-values")
}
