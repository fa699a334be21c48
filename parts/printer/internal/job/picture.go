package job

import "sort"

// The limits of a job's pictures, in dots.
const (
	MaxWidth = 8192
	MaxDots  = 64 << 20

	// rowCost is what a row counts toward MaxDots even if it is blank, so that feeding paper has a limit too.
	rowCost = 64
)

// Black is the darkness of a full dot.
const Black = 255

// Picture is the dots of a raster or a run of bit images.
type Picture struct {
	// Span is the bytes that drew it.
	Span
	// Rows holds each dot's darkness. A row may be shorter than Width.
	Rows  [][]byte
	Width int
	// XDots and YDots are the dots in an inch.
	XDots, YDots int
	// Changed is the first row that has been drawn on since a reader last set it to len(Rows).
	Changed int

	arrived []int // For each row, how many bytes of the job had come when the picture reached it.
}

// RowsAt is how many rows the picture had after some bytes of the job.
func (p *Picture) RowsAt(bytes int) int { return sort.SearchInts(p.arrived, bytes+1) }

// Stretch is how many pixels wide and high a dot is drawn, to keep the picture near its shape and lose no dot.
func (p *Picture) Stretch() (x, y int) {
	const most = 4
	return max(1, min(p.YDots/p.XDots, most)), max(1, min(p.XDots/p.YDots, most))
}

// begin opens a new picture.
func (j *Job) begin(xDots, yDots int) {
	j.open = &Picture{Span: Span{j.read, j.end}, XDots: max(xDots, 1), YDots: max(yDots, 1)}
	j.Pictures = append(j.Pictures, j.open)
	j.pcl.row = 0
	j.escp = escp{lineSpacing: j.escp.lineSpacing}
}

// row returns row y of the open picture, to draw on up to a width. It is shorter than that at the limits.
func (j *Job) row(y, width int) []byte {
	p := j.open
	p.To = j.end
	grows := max(y+1-len(p.Rows), 0)*rowCost + min(width, MaxWidth)
	if y < 0 || j.dots+grows > MaxDots {
		j.Truncated = j.Truncated || y >= 0
		return nil
	}
	for len(p.Rows) <= y {
		p.Rows, p.arrived = append(p.Rows, nil), append(p.arrived, j.end)
		j.dots += rowCost
	}
	if width > MaxWidth {
		width, j.Truncated = MaxWidth, true
	}
	if more := width - len(p.Rows[y]); more > 0 {
		p.Rows[y] = append(p.Rows[y], make([]byte, more)...)
		j.dots += more
	}
	p.Width, p.Changed = max(p.Width, width), min(p.Changed, y)
	return p.Rows[y][:width]
}

// bit reports whether bit i of some bytes is set, counting from the top of the first.
func bit(bytes []byte, i int) bool { return i/8 < len(bytes) && bytes[i/8]&(0x80>>(i%8)) != 0 }
