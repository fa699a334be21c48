package job

import "cmp"

// PCL's compression modes.
const (
	unencoded = 0
	runLength = 1
	packBits  = 2
	deltaRow  = 3
)

// The palettes of ESC * r # U.
const (
	paletteRGB  = 3
	paletteCMY  = -3
	paletteKCMY = -4
)

// maxRowBytes is a row of MaxWidth dots at three bytes to a dot, and one more so that a wider row shows as cut.
const maxRowBytes = 3*MaxWidth + 3

// raster is the state of PCL's raster graphics.
type raster struct {
	dotsPerInch int
	width       int // In dots, or 0 if each row has its own.
	compression int
	palette     int
	directRGB   bool // Each dot is three bytes.

	planes [4][]byte // The last row, which is the seed of a delta row.
	plane  int       // The next to arrive.
	row    int       // The next to be drawn.
}

func (r *raster) resolution() int { return cmp.Or(r.dotsPerInch, 75) }

func (j *Job) rasterCommand(command string, value int, data []byte) {
	r := &j.pcl.raster
	switch command {
	case "*tR":
		r.dotsPerInch = max(value, 0)
	case "*rS":
		r.width = max(value, 0)
	case "*rU":
		r.palette, r.directRGB = value, false
	case "*vW": // Configure image data.
		const directByPixel = 3
		r.directRGB = len(data) >= 6 && data[1] == directByPixel
	case "*bM":
		r.compression = value
	case "*rC":
		r.compression = unencoded
		fallthrough
	case "*rA", "*rB":
		r.planes, r.plane = [4][]byte{}, 0
	case "*bY":
		r.planes = [4][]byte{}
		r.row += max(value, 0)
	case "*bV":
		r.takePlane(data)
	case "*bW":
		r.takePlane(data)
		j.drawRasterRow()
	}
}

func (r *raster) takePlane(data []byte) {
	if r.plane < len(r.planes) {
		r.planes[r.plane] = expand(r.compression, data, r.planes[r.plane])
		r.plane++
	}
}

// expand decodes a row into the one before it. A mode that is not known gives a blank row.
func expand(mode int, data, row []byte) []byte {
	switch mode {
	case unencoded:
		return append(row[:0], data[:min(len(data), maxRowBytes)]...)
	case runLength:
		row = row[:0]
		for ; len(data) >= 2 && len(row) < maxRowBytes; data = data[2:] {
			row = appendRun(row, data[1], int(data[0])+1)
		}
		return row
	case packBits:
		row, _ = unpackBits(row[:0], data, maxRowBytes)
		return row
	case deltaRow:
		return applyDeltas(row, data)
	}
	return nil
}

func appendRun(row []byte, b byte, copies int) []byte {
	for range copies {
		row = append(row, b)
	}
	return row
}

// unpackBits decodes TIFF's PackBits until the row has some bytes, and returns how much of data that took. That is
// more than there is if data ends within a literal.
func unpackBits(row, data []byte, length int) (_ []byte, used int) {
	const nothing = -128
	for used < len(data) && len(row) < length {
		control := int(int8(data[used]))
		used++
		switch {
		case control >= 0:
			row = append(row, data[used:min(used+control+1, len(data))]...)
			used += control + 1
		case control != nothing && used < len(data):
			row = appendRun(row, data[used], 1-control)
			used++
		}
	}
	return row, used
}

// applyDeltas replaces stretches of a row. A command byte has the count less one in its top three bits, and the offset
// from the last stretch in the rest. An offset of 31 goes on in further bytes, up to one that is under 255.
func applyDeltas(row, data []byte) []byte {
	at := 0
	for len(data) > 0 {
		count, offset := int(data[0]>>5)+1, int(data[0]&31)
		data = data[1:]
		for more := offset == 31; more && len(data) > 0; data = data[1:] {
			offset += int(data[0])
			more = data[0] == 255
		}
		at, count = at+offset, min(count, len(data))
		if at+count > maxRowBytes {
			break
		}
		row = appendRun(row, 0, at+count-len(row))
		at += copy(row[at:], data[:count])
		data = data[count:]
	}
	return row
}

func (j *Job) drawRasterRow() {
	p := &j.pcl
	if j.open == nil || j.open.XDots != p.resolution() {
		j.begin(p.resolution(), p.resolution())
		p.rowOfY, p.cursorPicture = 0, j.open
	}
	width := 0
	for _, plane := range p.planes[:p.plane] {
		width = max(width, 8*len(plane))
	}
	if p.directRGB {
		width = len(p.planes[0]) / 3
	}
	if p.width > 0 {
		width = min(width, p.width)
	}
	row := j.row(p.row, width)
	for x := range row {
		row[x] = p.darkness(x)
	}
	p.row++
	p.plane = 0
}

// darkness is a dot of the last row, with a colour turned to grey.
func (r *raster) darkness(x int) byte {
	const red, green, blue = 76, 150, 29 // Each one's share of white's brightness.
	weigh := func(first int) (sum byte) {
		for i, share := range [...]byte{red, green, blue} {
			if bit(r.planes[first+i], x) {
				sum += share
			}
		}
		return sum
	}
	switch {
	case r.directRGB:
		rgb := r.planes[0][3*x:]
		return Black - byte((red*int(rgb[0])+green*int(rgb[1])+blue*int(rgb[2]))/Black)
	case r.palette == paletteRGB:
		return Black - weigh(0)
	case r.palette == paletteCMY:
		return weigh(0)
	case bit(r.planes[0], x):
		return Black
	case r.palette == paletteKCMY:
		return weigh(1)
	}
	return 0
}
