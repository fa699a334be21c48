package plotter_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/fuzztest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

// maxMarksDrawn bounds the plots that are drawn. A few fills make a million marks, whose picture rightly takes seconds.
const maxMarksDrawn = 5000

func FuzzHPGL(f *testing.F) {
	for _, seed := range []string{
		"IN;SP1;IP0,0,9,9;SC0,100,0,75;PU5,5;PD+9-3,4.5,6;EA95,70;CI18,1;AA1,2,90;AR1,2,-400,0;OA;OE;",
		"SP2;DT#;DI0,1;SR2,3;SI-1,.5;LBHi\r\n\b~#PR1,1PDOS;IM255,255,255;OP;*idn?\n",
		"SP1;IP0,0,0,0;SC0,.0000000000000000000001,0,1;PD32768,-32768;CI32768;ER1,1;SR32768,32768;DI.0001,0;LBW\x03OA;",
	} {
		f.Add([]byte(seed), true)
	}
	fuzztest.LimitMinimizing(f)
	f.Fuzz(func(t *testing.T, message []byte, end bool) {
		o := fixture.SendAnyMessage(t, "type: plotter, speed: 0", message, end)
		v := o.View("it", o.Sim.Now())
		if v.Column("marks").Len() > maxMarksDrawn {
			return
		}
		for _, product := range v.Type.Products(v) {
			checkSVG(t, product.SVG)
		}
	})
}

// checkSVG fails unless a plot is well-formed, and all its numbers finite.
func checkSVG(t *testing.T, svg []byte) {
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return
		}
		if err != nil {
			t.Fatalf("the plot is not XML: %v", err)
		}
		element, _ := token.(xml.StartElement)
		for _, attribute := range element.Attr {
			if strings.Contains(attribute.Value, "NaN") || strings.Contains(attribute.Value, "Inf") {
				t.Fatalf("the plot has %s=%.200q", attribute.Name.Local, attribute.Value)
			}
		}
	}
}
