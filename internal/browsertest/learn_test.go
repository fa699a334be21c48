//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/server"
)

func TestALessonIsPassedByMovingItsSliderAndTheBrowserRemembers(t *testing.T) {
	strobe := serve(t, server.Config{})
	b := open(t, strobe+"?lesson=handshake")
	b.awaitText("#checks .failing", "The line is printed")
	b.press("#guide button", "Hint")
	b.shot("lesson")

	b.press("#learn", "")
	b.press("#course button", "Polling")
	b.awaitText("#checks .failing", "At most 80 interrupts")
	b.awaitText("#comparison", "24 runs")
	b.await("the plot's last run", func() bool { return !strings.Contains(b.text("#comparison"), "of 24") })
	b.shot("compare")
	slider := b.box("#guide [name=threshold]", "")
	b.click(draw.Pt(slider.X+slider.W-4, slider.Y+slider.H/2))
	b.awaitText("#passed", "Every check passes")
	b.awaitText("#lanes", "64 interrupts")
	b.press("#learn", "")
	b.awaitText("#course .passing", "Polling")
	b.shot("course")
	if stored := b.value(`localStorage.getItem("strobe.lesson.1.methods")`); !strings.Contains(stored, `"draft"`) {
		t.Errorf("the progress is %s", stored)
	}

	b.hostPage(strobe, `<strobe-bench example="polling-interrupts-dma" autoplay></strobe-bench>`)
	b.eval(nil, `all[0].runToEnd().then(() => 0)`)
	b.shot("embed")
}
