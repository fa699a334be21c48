package picture

import (
	"fmt"
	"image"
)

// The PCL commands round a raster: reset, 100 dots an inch and start of graphics; end of graphics.
const (
	pclStart = "\x1BE\x1B*t100R\x1B*r0A"
	pclEnd   = "\x1B*rB"
)

// PrintJob is a file as it is sent to a printer.
type PrintJob struct {
	Bytes []byte
	// Size is the picture's size, or zero if the file holds no picture.
	Size      image.Point
	rowStarts []int
}

// Printable is like [Payload], but dithers a picture and sends it as PCL raster graphics, which a printer can draw.
// Unless frame is zero, the picture is scaled to fit that many dots and centred among them, so every job is as long.
func Printable(file []byte, frame image.Point) (PrintJob, error) {
	if !Is(file) {
		return PrintJob{Bytes: file}, nil
	}
	data, size, err := framed(file, frame)
	if err != nil {
		return PrintJob{}, err
	}
	dots, stride := Dither(AsRows(data, size)), (size.X+7)/8
	job := PrintJob{Bytes: []byte(pclStart), Size: size}
	for y := range size.Y {
		job.Bytes = fmt.Appendf(job.Bytes, "\x1B*b%dW", stride)
		job.rowStarts = append(job.rowStarts, len(job.Bytes))
		job.Bytes = append(job.Bytes, dots[y*stride:][:stride]...)
	}
	job.Bytes = append(job.Bytes, pclEnd...)
	return job, nil
}

// Dot says which of the job's bytes carries a dot of the picture, and whether the dot is black.
func (j PrintJob) Dot(x, y int) (index int, black bool) {
	index = j.rowStarts[y] + x/8
	return index, j.Bytes[index]&(0x80>>(x%8)) != 0
}
