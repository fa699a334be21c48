package owndata

import (
	"encoding/base64"
	"image"

	"github.com/strobe/strobe/internal/picture"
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

// RunsOf finds the runs of a file's content.
func RunsOf(file []byte) (Runs, error) {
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
