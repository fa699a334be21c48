// Package parts is the catalogue. Each part has a folder below, with its model and its drawing.
package parts

import (
	"github.com/strobe/strobe/parts/cd1283"
	"github.com/strobe/strobe/parts/centronics"
	"github.com/strobe/strobe/parts/controller"
	"github.com/strobe/strobe/parts/custom"
	"github.com/strobe/strobe/parts/ecpport"
	"github.com/strobe/strobe/parts/eppdevice"
	"github.com/strobe/strobe/parts/mcu"
	"github.com/strobe/strobe/parts/multimeter"
	"github.com/strobe/strobe/parts/panel"
	"github.com/strobe/strobe/parts/pc"
	"github.com/strobe/strobe/parts/pins"
	"github.com/strobe/strobe/parts/plotter"
	"github.com/strobe/strobe/parts/printer"
	"github.com/strobe/strobe/parts/scanner"
	"github.com/strobe/strobe/parts/uno"
	"github.com/strobe/strobe/parts/w91284pic"
	"github.com/strobe/strobe/parts/wd9914"
)

// Builtin is the types of part that come with Strobe.
var Builtin = Catalogue{
	pc.Type,
	mcu.Type,
	uno.Type,
	ecpport.Type,
	cd1283.Type,
	w91284pic.Type,
	wd9914.Type,
	printer.Type,
	centronics.Type,
	scanner.Type,
	eppdevice.Type,
	controller.Type,
	multimeter.Type,
	plotter.Type,
	custom.Type,
	pins.Type,
	panel.Lamp,
	panel.Button,
}
