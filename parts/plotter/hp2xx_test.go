package plotter_test

import (
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

type place struct{ x, y float64 }

// ink is a plot as places along its strokes.
type ink []place

// readInk follows moves and lines, in which the first group tells a line, and the others are X and Y.
func readInk(plot string, step *regexp.Regexp, line string, ySign float64) (all ink) {
	const pitch = 8
	var at place
	for _, match := range step.FindAllStringSubmatch(plot, -1) {
		x, _ := strconv.ParseFloat(match[2], 64)
		y, _ := strconv.ParseFloat(match[3], 64)
		to := place{x, ySign * y}
		steps := math.Ceil(math.Hypot(to.x-at.x, to.y-at.y)/pitch) + 1
		for i := 0.0; i <= steps && match[1] == line; i++ {
			all = append(all, place{at.x + (to.x-at.x)*i/steps, at.y + (to.y-at.y)*i/steps})
		}
		at = to
	}
	// hp2xx moves a plot to the origin.
	corner := place{math.Inf(1), math.Inf(1)}
	for _, p := range all {
		corner = place{min(corner.x, p.x), min(corner.y, p.y)}
	}
	for i, p := range all {
		all[i] = place{p.x - corner.x, p.y - corner.y}
	}
	return all
}

// farthestFrom is how far a's ink strays from b's.
func (a ink) farthestFrom(b ink) (farthest float64) {
	for _, p := range a {
		nearest := math.Inf(1)
		for _, q := range b {
			nearest = min(nearest, (p.x-q.x)*(p.x-q.x)+(p.y-q.y)*(p.y-q.y))
		}
		farthest = max(farthest, nearest)
	}
	return math.Sqrt(farthest)
}

var (
	svgStep  = regexp.MustCompile(`([ML])(\d+) (\d+)`)
	hpglStep = regexp.MustCompile(`P([UD])([-\d.]+),([-\d.]+)`)
)

func TestPlotsAgreeWithHp2xx(t *testing.T) {
	if _, err := exec.LookPath("hp2xx"); err != nil {
		t.Skip("hp2xx is not installed")
	}
	const tolerance = 12 // The width of a pen.
	plots := []string{
		"CI500;CI300,60;PD;AR300,0,-200;AA3000,2500,90,30", "SC0,100,0,100;PA30,30;CI5;ER4,8;EA20,25",
		"EW500,30,100;EW-300,0,45,15", "FT3,100,0;RR400,350", "FT1;RR200,100", "FT3,60,0;WG200,0,90",
		"XT;PA3300,3000;YT;TL10,5;PA3600,3000;XT;TL3;YT", "IW2900,2900,3400,3200;PD3800,3300,3100,3100,2000,2800",
		"PD3000,3100;LT1,6;PD4800,3100",
		// The two draw L and T alike, so these compare the places of letters.
		"SI1,1;LBLT\r\nTL\x03", "SR4,5;DI1,1;LBLT\x03CP;LBT\x03CP1,-1;LBL\x03", "SI1,1.5;SL0.5;LBLT\x03",
		"SR5,5;DR1,2;LBLT\bL\x03", "DT#;SI0.5,0.5;LBTL#LBL#",
	}
	for lineType := 2; lineType <= 6; lineType++ {
		plots = append(plots, fmt.Sprintf("PD3000,3100;LT%d,6;PD4500,3100,4500,4000;LT;PD4400,4000", lineType))
	}
	for _, plot := range plots {
		plot = "IN;IP0,0,8000,6000;SP1;PA3000,3000;" + plot + ";PU;"
		command := exec.Command("hp2xx", "-q", "-m", "hpgl", "-t", "-f", "-")
		command.Stdin = strings.NewReader(plot)
		answer, err := command.Output()
		if err != nil {
			t.Fatal(err)
		}
		o := runScript(t, "speed: 0", fmt.Sprintf("write(5, %q)", plot))
		v := o.View("p", o.Sim.Now())
		ours, theirs := readInk(string(v.Type.Products(v)[1].SVG), svgStep, "L", -1), readInk(string(answer), hpglStep, "D", 1)
		if apart := max(ours.farthestFrom(theirs), theirs.farthestFrom(ours)); len(ours) == 0 || apart > tolerance {
			t.Errorf("%q: the plots are %.0f units apart", plot, apart)
		}
	}
}
