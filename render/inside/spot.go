package inside

import (
	"cmp"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/parts/part"
)

// Spot is one thing in the picture: what it is, what it reads just now, and where a click on it leads.
type Spot struct {
	draw.Rect // On the screen.
	Block     string
	Name      string
	Reading   string
	Doc       string
	Citation  string
	// Minor keeps the spot out of the text form, in which another spot sums it up.
	Minor bool

	Owner    string // The part that has Register.
	Register *part.Register
	Byte     *follow.ByteRef
	Diagram  *int // Of the block's machine.
}

// addSpot records a spot, whose rectangle is in the diagram's units.
func (v *View) addSpot(s Spot) {
	s.Rect, s.Block, s.Owner = v.Rect(s.Rect), v.block.Title, cmp.Or(s.Owner, v.Part.Name)
	section := v.block.Section
	if s.Register != nil && s.Name != v.block.Title {
		section = s.Register.Section
	}
	if s.Citation == "" && section != "" {
		s.Citation = v.Bench.Part(s.Owner).Type.Inside.Document + ", " + section
	}
	v.Spots = append(v.Spots, s)
}

// SpotAt returns what is drawn at a point of the screen, or nil.
func (v *View) SpotAt(p draw.Point) *Spot {
	for i := len(v.Spots) - 1; i >= 0; i-- {
		if v.Spots[i].Contains(p) {
			return &v.Spots[i]
		}
	}
	return nil
}

// Action says what a click on the spot does, or is empty.
func (s *Spot) Action() string {
	switch {
	case s.Byte != nil:
		return "Click to follow this byte"
	case s.Diagram != nil:
		return "Click to see this diagram"
	case s.Register != nil:
		return "Click to see " + s.Register.Name
	}
	return ""
}

// String is the spot's name and reading.
func (s *Spot) String() string {
	if s.Reading == "" {
		return s.Name
	}
	return s.Name + ": " + s.Reading
}

// Explain rings a spot, and says what it is in a box beside the pointer and within an area.
func (s *Spot) Explain(l *draw.List, pointer draw.Point, area draw.Rect) {
	type line struct {
		text  string
		font  draw.Font
		color draw.Color
	}
	var lines []line
	var width float32
	for _, paragraph := range []line{
		{s.String(), draw.Font{Face: draw.Bold, Size: 12.5}, draw.Ink}, {s.Doc, wordsFont, draw.Ink},
		{s.Citation, smallFont, draw.Muted}, {s.Action(), smallFont, draw.Host},
	} {
		for _, text := range wrap(l, paragraph.text, paragraph.font, min(300, area.W-4*gap), 5) {
			lines = append(lines, line{text, paragraph.font, paragraph.color})
			width = max(width, l.Measure(text, paragraph.font))
		}
	}
	const pitch = 17
	box := draw.Rc(pointer.X+14, pointer.Y+20, width+2*gap, pitch*float32(len(lines))+gap)
	box.X = max(min(box.X, area.Right()-box.W-4), area.X)
	if box.Bottom() > area.Bottom() {
		box.Y = max(pointer.Y-box.H-gap, area.Y)
	}
	l.Outline(s.Inset(-1), 6, 1.5, draw.Host.Faded(0.8))
	l.Box(box.Inset(-2), 10, draw.Background.Faded(0.7))
	l.Panel(box, 8, draw.Board, draw.Metal)
	for i, it := range lines {
		l.Text(draw.Pt(box.X+gap, box.Y+gap/2+pitch*(float32(i)+0.5)), it.text, it.font, draw.Left, it.color)
	}
}

// Passage is one block in words.
type Passage struct {
	Title    string `json:"title"`
	Doc      string `json:"doc"`
	Citation string `json:"citation"`
	Facts    []Fact `json:"facts"`
}

// Fact is one thing in a block, in words.
type Fact struct {
	Text     string          `json:"text"`
	Part     string          `json:"part"`
	Register string          `json:"register,omitempty"`
	Byte     *follow.ByteRef `json:"byte,omitempty"`
}

// Words returns the text form of the diagram.
func (v View) Words() (passages []Passage) {
	v.Spots, v.Chosen = nil, nil
	v.Draw(&draw.List{Transform: draw.Identity}, NewLayout(v.Part.Type, FullWidth))
	for _, s := range v.Spots {
		if s.Minor {
			continue
		}
		opensBlock := len(passages) == 0 || passages[len(passages)-1].Title != s.Block
		if opensBlock {
			passages = append(passages, Passage{Title: s.Block, Doc: s.Doc, Citation: s.Citation, Facts: []Fact{}})
		}
		if s.Reading == "" {
			continue
		}
		fact := Fact{Text: s.String(), Part: s.Owner, Byte: s.Byte}
		if s.Register != nil {
			fact.Register = s.Register.Name
		}
		last := &passages[len(passages)-1]
		last.Facts = append(last.Facts, fact)
	}
	return passages
}
