package picture

import (
	"fmt"
	"image"
)

// plotBox is the dots of a plotted picture, in the shape of the plotter's sheet. Each stroke costs some 16 bytes.
var plotBox = image.Pt(160, 115)

// Plottable is like [Payload], but dithers a picture and sends it as HP-GL: a stroke of the pen for each run of black dots.
func Plottable(file []byte) ([]byte, error) {
	if !Is(file) {
		return file, nil
	}
	rows, _, err := framed(file, plotBox)
	if err != nil {
		return nil, err
	}
	dots, stride := Dither(AsRows(rows, plotBox)), (plotBox.X+7)/8
	isBlack := func(x, y int) bool { return x < plotBox.X && dots[y*stride+x/8]&(0x80>>(x%8)) != 0 }
	job := fmt.Appendf(nil, "IN;SC0,%d,0,%d;SP1;", plotBox.X, plotBox.Y)
	for y := range plotBox.Y {
		for x := 0; x < plotBox.X; x++ {
			start := x
			for isBlack(x, y) {
				x++
			}
			if x > start {
				job = fmt.Appendf(job, "PU%d,%d;PD%d,%[2]d;", start, plotBox.Y-y, x) // A plotter counts rows from the bottom.
			}
		}
	}
	return append(job, "PU;SP0;"...), nil
}
