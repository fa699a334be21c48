package draw

import "image/color"

// Color is a role in the picture, with a transparency in its high byte. A [Theme] gives roles their hues.
type Color uint16

// Roles. Each hue has one meaning everywhere.
const (
	Background Color = iota
	Board            // A processor or a device.
	Package          // A chip.
	Well             // A sunken area on either.
	Edge
	Metal // Connectors, leads and idle wires.
	Ink
	Muted
	Host       // What the host drives.
	Peripheral // What the peripheral drives.
	DMA
	Interrupt // And errors.
	Count     // Run-length coding, and warnings.
	Paper
	Print
	roles
)

// Faded returns c with the given opacity, from 0 to 1.
func (c Color) Faded(opacity float32) Color { return c&0xFF | Color(255*(1-opacity))<<8 }

// Theme holds each role's hue as 0xRRGGBB.
type Theme [roles]uint32

// Dark is the theme for a dark page. The style sheet repeats the hues of both.
var Dark = Theme{
	Background: 0x0E1218, Board: 0x1B222D, Package: 0x0A0D12, Well: 0x10151C, Edge: 0x2C3644, Metal: 0x4A5668,
	Ink: 0xE4EAF2, Muted: 0x8E9AAB, Host: 0x5AA7FF, Peripheral: 0x4FD1A5, DMA: 0xB794F6, Interrupt: 0xFF7A8A,
	Count: 0xF6BB4C, Paper: 0xF4F0E6, Print: 0x16181C,
}

// Light is the theme for a light page, and for print.
var Light = Theme{
	Background: 0xF6F8FB, Board: 0xFFFFFF, Package: 0xE9EDF4, Well: 0xFBFCFE, Edge: 0xD0D7E2, Metal: 0xA3AEBF,
	Ink: 0x18202B, Muted: 0x525E70, Host: 0x0B5CC4, Peripheral: 0x087454, DMA: 0x7340D0, Interrupt: 0xBD1F3A,
	Count: 0x945A00, Paper: 0xF7F1E1, Print: 0x16181C,
}

// Themes holds the themes by name.
var Themes = map[string]*Theme{"dark": &Dark, "light": &Light}

// Resolve gives a colour its hue.
func (t *Theme) Resolve(c Color) color.NRGBA {
	hue := t[c&0xFF]
	return color.NRGBA{R: uint8(hue >> 16), G: uint8(hue >> 8), B: uint8(hue), A: 255 - uint8(c>>8)}
}
