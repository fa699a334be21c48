package printer

import (
	"fmt"
	"image"
	"slices"
	"sort"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/printer/internal/job"
)

// The text on a face's sheet.
const faceColumns, faceRows, linePitch = 26, 10, 13

// faceMemo keeps the job, read as far as any frame has needed. A frame at an earlier time shows only its start.
type faceMemo struct {
	job       job.Job
	thumbnail thumbnail
}

// DrawPaper fills a face, below its status line, with the last lines and the last picture printed. buffered is how many
// of the bytes taken are not yet printed, and toSend how many wait for the host. It returns the sheet, whose margins grow with the face.
func DrawPaper(f *part.Face, buffered, toSend uint64) draw.Rect {
	printed := takenCount(f.View) - buffered
	memo, ok := f.Memo.(*faceMemo)
	if !ok {
		memo = &faceMemo{}
		f.Memo = memo
	}
	if have := uint64(memo.job.Len()); have < printed {
		memo.job.Add(takenBytes(f.View, have, printed))
	}

	sheet := draw.Rc(part.Margin, 56, f.Width(), 142)
	f.Panel(sheet, 2, draw.Paper, draw.Edge)
	memo.drawSheet(f, sheet, int(printed))
	f.Box(draw.Rc(sheet.X-5, sheet.Bottom()-2, sheet.W+10, 6), 3, draw.Metal)
	tally := spell.Plural(printed, "byte") + " printed"
	if toSend > 0 {
		tally = f.Fit(fmt.Sprintf("%d printed, %d to send", printed, toSend), faceFont, f.Width()-13)
	}
	f.Lamp(draw.Pt(part.Margin, part.Height-17), tally, f.Lately(outputColumn), false, draw.Peripheral)
	return sheet
}

var faceFont = draw.Font{Face: draw.Mono, Size: 10}

func (m *faceMemo) drawSheet(f *part.Face, sheet draw.Rect, printed int) {
	from := max(printed-4*faceColumns*faceRows, 0)
	from -= from % faceColumns // So that text with no line ends does not shift as it grows.
	var picture *job.Picture
	begun := sort.Search(len(m.job.Pictures), func(i int) bool { return m.job.Pictures[i].From >= printed })
	if begun > 0 && m.job.Pictures[begun-1].To > from {
		picture = m.job.Pictures[begun-1]
		from = picture.To
	}
	lines := typeset(textOf(f.View, m.job.Text(job.Span{From: from, To: printed}), printed), faceColumns, '·')

	letterWidth := faceFont.Size * draw.MonoAdvance
	area := draw.Rc(sheet.Centre().X-faceColumns*letterWidth/2, sheet.Y+5.5, faceColumns*letterWidth, faceRows*linePitch)
	if picture != nil {
		// The picture stays until half a sheet of text has followed it.
		caption := slices.DeleteFunc(slices.Clone(lines), func(l line) bool { return len(l.letters) == 0 })
		if len(caption) <= faceRows/2 {
			room := area
			room.H -= float32(len(caption)) * linePitch
			lines, area.Y = caption, m.thumbnail.draw(f, room, picture, picture.RowsAt(printed))
		}
	}
	for i, l := range lines[max(len(lines)-faceRows, 0):] {
		top := area.Y + linePitch*float32(i)
		f.Text(draw.Pt(area.X, top+linePitch/2.0), string(l.letters), faceFont, draw.Left, draw.Print)
		for column, place := range l.places {
			f.Byte(draw.Rc(area.X+letterWidth*float32(column), top, letterWidth, linePitch), part.Taken, place)
		}
	}
}

// thumbnail is a picture shrunk by averaging, since a painter that shrinks it would drop its thin lines.
type thumbnail struct {
	of     *job.Picture
	shrink int // Dots to a pixel, each way.
	pixels *draw.Picture
}

// draw fits the first rows of a picture into the top of r, and returns where they end.
func (t *thumbnail) draw(f *part.Face, r draw.Rect, p *job.Picture, rows int) (bottom float32) {
	if rows == 0 || p.Width == 0 {
		return r.Y
	}
	wide, high := p.Stretch()
	width, height := float32(wide*p.Width), float32(high*len(p.Rows))
	scale := min(r.W/width, r.H/height)
	whole := draw.Rc(r.Centre().X-scale*width/2, r.Y, scale*width, scale*height)
	const pixelsPerUnit = 2 // Enough for a sharp screen.
	t.update(p, max(1, int(1/(scale*f.Transform.Scale*pixelsPerUnit))))
	f.Image(whole, t.pixels)
	bottom = whole.Y + whole.H*float32(rows)/float32(len(p.Rows))
	if rows < len(p.Rows) {
		f.Box(draw.Rc(whole.X-1, bottom, whole.W+2, whole.Bottom()-bottom+1), 0, draw.Paper)
	}
	return bottom
}

// update redraws the rows that have changed.
func (t *thumbnail) update(p *job.Picture, shrink int) {
	bounds := image.Rect(0, 0, (p.Width+shrink-1)/shrink, (len(p.Rows)+shrink-1)/shrink)
	same := t.of == p && t.shrink == shrink && t.pixels.Rect.Dx() == bounds.Dx()
	if same && p.Changed == len(p.Rows) {
		return
	}
	gray, first := image.NewGray(bounds), 0
	if same {
		copy(gray.Pix, t.pixels.Pix)
		first = p.Changed / shrink
	}
	sums := make([]int, bounds.Dx())
	for y := first; y < bounds.Dy(); y++ {
		clear(sums)
		for _, row := range p.Rows[y*shrink : min((y+1)*shrink, len(p.Rows))] {
			for x, darkness := range row {
				sums[x/shrink] += int(darkness)
			}
		}
		for x, sum := range sums {
			gray.Pix[gray.PixOffset(x, y)] = job.Black - byte(sum/(shrink*shrink))
		}
	}
	*t = thumbnail{p, shrink, &draw.Picture{Gray: gray, Version: 1}}
	p.Changed = len(p.Rows)
}
