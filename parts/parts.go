// Package parts is the catalogue. Each part has a folder below, with its model and its drawing.
package parts

import (
	"maps"

	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/cd1283"
	"github.com/strobe/strobe/parts/centronics"
	"github.com/strobe/strobe/parts/controller"
	"github.com/strobe/strobe/parts/ecpport"
	"github.com/strobe/strobe/parts/eppdevice"
	"github.com/strobe/strobe/parts/mcu"
	"github.com/strobe/strobe/parts/multimeter"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/pc"
	"github.com/strobe/strobe/parts/pins"
	"github.com/strobe/strobe/parts/plotter"
	"github.com/strobe/strobe/parts/printer"
	"github.com/strobe/strobe/parts/scanner"
	"github.com/strobe/strobe/parts/w91284pic"
	"github.com/strobe/strobe/parts/wd9914"
)

// Catalogue is every type of part, in the palette's order.
var Catalogue = []*part.Type{
	pc.Type,
	mcu.Type,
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
	pins.Type,
}

// Find looks up a type by name, in any letter case. Its error offers the nearest.
func Find(name string) (*part.Type, error) {
	i, err := spell.Find("type", name, spell.Names(Catalogue, func(t *part.Type) string { return t.Name }))
	if err != nil {
		return nil, err
	}
	return Catalogue[i], nil
}

var constants = func() map[string]map[string]int64 {
	all := map[string]map[string]int64{}
	for _, t := range Catalogue {
		if len(t.Registers) > 0 {
			all[t.Name] = t.Constants()
		}
	}
	return all
}()

// libraries is the source of every driver library that the catalogue's types declare, by file name.
var libraries = func() map[string]string {
	all := map[string]string{}
	for _, t := range Catalogue {
		maps.Copy(all, t.LibrarySources())
	}
	return all
}()

// Dialect is what the scripts of a type can call and load.
func Dialect(t *part.Type) firmware.Dialect {
	return firmware.Dialect{Part: t.Name, Functions: t.Functions, Chips: constants, Libraries: libraries}
}
