package sweep

import (
	"fmt"
	"unicode/utf8"

	"github.com/strobe/strobe/bench"
)

// titleFormats puts each quantity into words. %s is the name of the part or link.
var titleFormats = map[string]string{
	"polling":          "Time %s spends polling",
	"io":               "Time %s spends on other bus cycles",
	"handler":          "Time %s spends in handlers",
	"dma":              "Time DMA holds %s's bus",
	"work":             "Time %s spends on other work",
	"idle":             "Time %s is idle",
	"cycles":           "Bus cycles by %s",
	"interrupts":       "Interrupts taken by %s",
	"mean_latency":     "Mean interrupt latency of %s",
	"max_latency":      "Longest interrupt latency of %s",
	"pulses":           "Pulses seen by %s",
	"payload_bytes":    "Payload bytes on %s",
	"wire_bytes":       "Bytes on the wires of %s",
	"bytes_per_second": "Data rate on %s",
}

// Title puts a measure into words, such as "Data rate on cable".
func Title(m bench.Measure) string {
	format, ok := titleFormats[m.Quantity]
	if !ok {
		return m.String()
	}
	return fmt.Sprintf(format, m.Of)
}

// titleLetterWidth is a little more than the mean width of a letter in a chart's title, in pixels.
const titleLetterWidth = 7

// fittingTitle returns the fullest title of a measure that fits a width in pixels.
func fittingTitle(m bench.Measure, axisLabel string, width int) string {
	for _, title := range []string{Title(m) + ", by " + axisLabel, Title(m)} {
		if utf8.RuneCountInString(title)*titleLetterWidth <= width {
			return title
		}
	}
	return m.String()
}
