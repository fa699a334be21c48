package part

import "cmp"

// Icon is how the palette shows a type of part.
type Icon struct {
	Label string `json:"label"` // Up to ten letters, for the folded palette.
	Path  string `json:"path"`  // SVG path data in a square of 24, drawn as lines.
}

// Outlines for a type that declares no icon.
const (
	chipOutline = "M3 8h18v8H3zM7 8V5M12 8V5M17 8V5M7 16v3M12 16v3M17 16v3"
	boxOutline  = "M3 6h18v12H3zM6 14h6M17 14h.01"
)

// PaletteIcon is the type's Icon. A missing label is the title, and a missing path is a plain chip or box.
func (t *Type) PaletteIcon() Icon {
	outline := boxOutline
	if t.Group == Chips {
		outline = chipOutline
	}
	return Icon{Label: cmp.Or(t.Icon.Label, t.Title, t.Name), Path: cmp.Or(t.Icon.Path, outline)}
}
