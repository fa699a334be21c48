package firmware

import (
	"errors"
	"fmt"
	"image"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"github.com/strobe/strobe/internal/picture"
)

const (
	maxPictureSide = 1 << 16
	maxFrameSide   = 4096
	// Reading counts towards a script's steps, so that a loop of reads is seen to spin.
	fileBytesPerStep = 256
	pixelsPerStep    = 16
)

// Inputs is what a script can read of its bench.
type Inputs struct {
	File  func(name string) ([]byte, error)
	Param func(name string) (any, error) // An int64, a float64, a bool or a string.
	// OwnFile is the name in the part's file setting, or empty.
	OwnFile string
}

var errNoBench = errors.New("the script has no bench to read from")

var inputFunctions = []Function{
	{Name: "param", Args: []Arg{textArg("name")}, Doc: "The value of one of the bench's `params`. A time is in nanoseconds.", Run: param},
	{
		Name: "read_file", Args: []Arg{textArg("name")}, Doc: "One of the bench's `files`, as bytes.",
		Run: func(s *Script, a Args) (any, error) {
			data, err := s.readFile(string(a[0].Data))
			return starlark.Bytes(data), err
		},
	},
	{
		Name: "read_picture", Run: readPicture,
		Args: []Arg{textArg("name"), OptionalInt("width", maxPictureSide), OptionalInt("height", maxPictureSide), OptionalInt("bits", 8)},
		Doc: "A PNG, JPEG, GIF or BMP of the bench as `.width`, `.height` and `.data`: rows of grey, from 0 for black, scaled to fit " +
			"and keeping its shape. With `bits=1` it is dithered and packed, with 1 for black.",
	},
	{
		Name: "payload", Run: payload,
		Doc: "The file in the part's `file` setting as bytes to send, or None. A picture gives its rows of grey, at most 640×480.",
	},
	{
		Name: "printable_payload", Run: printablePayload,
		Args: []Arg{OptionalInt("width", maxFrameSide), OptionalInt("height", maxFrameSide)},
		Doc: "The same for a printer: a picture is dithered, and becomes a job of PCL raster graphics. With `width` and `height`, " +
			"the job has that many dots, and the picture is scaled to fit them.",
	},
	{
		Name: "plottable_payload", Doc: "The same for a plotter: a picture is dithered to 160×115 dots, and becomes strokes in HP-GL.",
		Run: func(s *Script, _ Args) (any, error) { return s.ownFile(picture.Plottable) },
	},
}

func param(s *Script, a Args) (any, error) {
	lookUp := s.program.dialect.Inputs.Param
	if lookUp == nil {
		return nil, errNoBench
	}
	value, err := lookUp(string(a[0].Data))
	switch value := value.(type) {
	case float64:
		return starlark.Float(value), err
	case string:
		return starlark.String(value), err
	case bool:
		return starlark.Bool(value), err
	}
	return value, err
}

func (s *Script) readFile(name string) ([]byte, error) {
	lookUp := s.program.dialect.Inputs.File
	if lookUp == nil {
		return nil, errNoBench
	}
	data, err := lookUp(name)
	s.thread.Steps += uint64(len(data) / fileBytesPerStep)
	if size, notPicture := picture.Size(data); notPicture == nil {
		s.thread.Steps += uint64(size.X * size.Y / pixelsPerStep)
	}
	return data, err
}

func readPicture(s *Script, a Args) (any, error) {
	name, width, height, bits := string(a[0].Data), a[1].Int, a[2].Int, a[3].Int
	if width == 0 || height == 0 {
		return nil, errors.New("a width or height is at least 1")
	}
	if bits != -1 && bits != 1 && bits != 8 {
		return nil, fmt.Errorf("bits is 1 or 8, and not %d", bits)
	}
	file, err := s.readFile(name)
	if err != nil {
		return nil, err
	}
	grey, err := picture.Read(file, image.Pt(int(max(width, 0)), int(max(height, 0))))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	s.thread.Steps += uint64(len(grey.Pix) / pixelsPerStep)
	data := grey.Pix
	if bits == 1 {
		data = picture.Dither(grey)
	}
	return starlarkstruct.FromStringDict(starlark.String("picture"), starlark.StringDict{
		"width": starlark.MakeInt(grey.Rect.Dx()), "height": starlark.MakeInt(grey.Rect.Dy()), "data": starlark.Bytes(data),
	}), nil
}

func payload(s *Script, _ Args) (any, error) {
	return s.ownFile(func(file []byte) ([]byte, error) {
		data, _, err := picture.Payload(file)
		return data, err
	})
}

func printablePayload(s *Script, a Args) (any, error) {
	frame := image.Pt(int(max(a[0].Int, 0)), int(max(a[1].Int, 0)))
	if given := a[0].Int >= 0 || a[1].Int >= 0; given && frame.X*frame.Y == 0 {
		return nil, errors.New("give both a width and a height of at least 1, or neither")
	}
	s.thread.Steps += uint64(frame.X * frame.Y / pixelsPerStep)
	return s.ownFile(func(file []byte) ([]byte, error) {
		job, err := picture.Printable(file, frame)
		return job.Bytes, err
	})
}

// ownFile is the file in the part's file setting, converted for sending, or None.
func (s *Script) ownFile(convert func(file []byte) ([]byte, error)) (any, error) {
	name := s.program.dialect.Inputs.OwnFile
	if name == "" {
		return starlark.None, nil
	}
	file, err := s.readFile(name)
	if err != nil {
		return nil, err
	}
	data, err := convert(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return starlark.Bytes(data), nil
}
