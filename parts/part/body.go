package part

// Body is the kind of thing that a part is drawn as, round its face.
type Body uint8

// Bodies.
const (
	UsualBody Body = iota // A chip or an instrument, if the type's group is of those, and otherwise a plain box.
	ChipBody
	CardBody
	BoardBody
	ComputerBody
	PrinterBody
	ScannerBody
	InstrumentBody
)

// BodyShape is the type's Body, or else that of its group.
func (t *Type) BodyShape() Body {
	switch {
	case t.Body != UsualBody:
		return t.Body
	case t.Group == Chips:
		return ChipBody
	case t.Group == GPIB:
		return InstrumentBody
	}
	return UsualBody
}
