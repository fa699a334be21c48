package owndata

import (
	"encoding/base64"
	"image"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/picture"
	"github.com/strobe/strobe/parts/part"
)

// maxShownBytes is how much of a file that is no picture is drawn.
const maxShownBytes = 512 * 512

// Runs is what run-length coding makes of a file as it is sent.
type Runs struct {
	Bytes     int  `json:"bytes"`
	Coded     int  `json:"coded"`
	Runs      int  `json:"runs"`
	IsPicture bool `json:"isPicture"`
	// Shown is how many of the bytes are drawn, in rows of Width. Grey and Marks have a byte for each, in base64: its
	// value, and its [picture.Compression.Run].
	Shown  int    `json:"shown"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Grey   string `json:"grey"`
	Marks  string `json:"marks"`
}

// RunsOf finds the runs of the named file's content, in the form in which the bench sends it.
func RunsOf(b *bench.Bench, name string, file []byte) (Runs, error) {
	for _, p := range b.Parts {
		if !takesFile(p, part.ParamFile) || p.Settings.Text(part.ParamFile) != name || !picture.Is(file) {
			continue
		}
		if frame, ok := printFrame(p); ok {
			return runsOfPrint(file, frame)
		}
	}
	data, size, err := picture.Payload(file)
	if err != nil {
		return Runs{}, err
	}
	c := picture.Compress(data)
	r := Runs{Bytes: c.Bytes, Coded: c.Coded, Runs: c.Runs, IsPicture: size != image.Point{}, Shown: len(data)}
	if !r.IsPicture {
		r.Shown = min(len(data), maxShownBytes)
	}
	size = picture.AsRows(data[:r.Shown], size).Rect.Size()
	r.Width, r.Height = size.X, size.Y
	r.Grey, r.Marks = base64.StdEncoding.EncodeToString(data[:r.Shown]), base64.StdEncoding.EncodeToString(c.Run[:r.Shown])
	return r, nil
}

// runsOfPrint finds the runs of a picture's print job. Each dot is marked as the byte that carries it.
func runsOfPrint(file []byte, frame image.Point) (Runs, error) {
	job, err := picture.Printable(file, frame)
	if err != nil {
		return Runs{}, err
	}
	c := picture.Compress(job.Bytes)
	var grey, marks []byte
	for y := range job.Size.Y {
		for x := range job.Size.X {
			index, black := job.Dot(x, y)
			level := byte(0xFF)
			if black {
				level = 0
			}
			grey, marks = append(grey, level), append(marks, c.Run[index])
		}
	}
	return Runs{
		Bytes: c.Bytes, Coded: c.Coded, Runs: c.Runs, IsPicture: true, Shown: c.Bytes, Width: job.Size.X, Height: job.Size.Y,
		Grey: base64.StdEncoding.EncodeToString(grey), Marks: base64.StdEncoding.EncodeToString(marks),
	}, nil
}
