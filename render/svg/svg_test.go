package svg_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render/svg"
)

func TestAUsersTextStaysText(t *testing.T) {
	const typed = `</text><script>alert("&amp;")</script> ]]> %s` + "\x00\x1b\xff"
	l := &draw.List{Transform: draw.Identity}
	l.Clip(draw.Rc(0, 0, 50, 50))
	l.Text(draw.Pt(5, 5), typed, draw.Font{Size: 12}, draw.Left, draw.Ink)

	var elements, texts []string
	for d := xml.NewDecoder(bytes.NewReader(svg.Paint(l.Shapes, draw.Pt(100, 100), &draw.Dark, typed))); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements = append(elements, token.Name.Local)
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
	if want := []string{"svg", "title", "path", "clipPath", "rect", "g", "text"}; !slices.Equal(elements, want) {
		t.Errorf("the elements are %v, want %v", elements, want)
	}
	want := `</text><script>alert("&amp;")</script> ]]> %s` + "\uFFFD\uFFFD\uFFFD"
	if !slices.Equal(texts, []string{want, want, "\n"}) {
		t.Errorf("the texts are %q, want %q twice", texts, want)
	}
}

func TestNeighboursThatLookAlikeShareAPath(t *testing.T) {
	l := &draw.List{Transform: draw.Identity}
	l.Line(draw.Pt(0, 1), draw.Pt(10.04, 1), 2, draw.Host)
	l.Line(draw.Pt(10, 1), draw.Pt(10, 8), 2, draw.Host)
	l.Outline(draw.Rc(0, 0, 20, 10), 4, 2, draw.Host.Faded(0.5))
	got := string(svg.Paint(l.Shapes, draw.Pt(20, 10), &draw.Theme{draw.Host: 0x0055FF}, ""))
	const want = `<path stroke="#0055ff" stroke-width="2" d="M0 1H10M10 1V8"/>` +
		`<rect x="1" y="1" width="18" height="8" rx="3" stroke="#0055ff" stroke-opacity="0.50" stroke-width="2"/></svg>`
	if !strings.Contains(got, want) {
		t.Errorf("got %s\nwant it to end %s", got, want)
	}
}
